using DpUnfairnessSql.Files.Scripts;

namespace DpUnfairnessSql.Files.Labelling;

/// <summary>
/// Finds what the owner's SQL needs of a file. A type changes no label, so SQL that only calls
/// measures needs types just for its bins, ranges, weights and amounts. Any other SQL gets every type.
/// </summary>
internal static class SqlNeeds
{
    private static readonly string[] LabelArguments =
        ["source", "protected", "outcome", "admissible", "criteria", "columns", "decision", "truth"];

    // The first needs the rows' order. The others name columns whose values seldom repeat.
    private static readonly string[] RowByRowOptions = ["chunk_size", "person", "weight", "bins", "max_value"];

    public static ColumnNeeds Of(SqlScript script)
    {
        SqlCall[] calls = [.. script.Calls];
        Func<string, bool> Binned(bool byPeriod) => calls
            .SelectMany(call => call.Bins)
            .Where(bins => bins.IsByPeriod == byPeriod)
            .Select(bins => bins.Column)
            .ToHashSet(SqlText.NameComparer).Contains;

        Func<string, bool> hasBinsOfNumbers = Binned(false);
        bool IsNumber(string column) =>
            hasBinsOfNumbers(column) || calls.Any(call => SqlText.NameComparer.Equals(call.AmountColumn, column));

        var needs = new ColumnNeeds(IsRead: _ => true, NeedsType: _ => true, IsNumber, Binned(true));
        if (script.Tree is not SqlNode tree || tree.All.Any(ReadsTable) || !tree.TableFunctions.All(IsLiteralMeasure))
        {
            return needs;
        }

        // A range does not name its column, so any column of its call may be the one.
        IEnumerable<SqlNode> typed = calls
            .SelectMany(call => NodesOf(call, except: HasRange(call) || call.HasAmount ? [] : LabelArguments));
        string?[] sources = [.. calls.Select(call => call.TextOf("source")).Distinct()];
        bool allowsGrouping = !RowByRowOptions.Any(script.Gives) && !calls.Any(HasRange);
        bool hasOffset = calls.SelectMany(call => NodesOf(call, LabelArguments))
            .Any(node => DateFormat.HasOffset(node.Text ?? ""));
        static bool BinsByPeriod(SqlCall call, string column) =>
            call.Bins.Any(bins => bins.IsByPeriod && SqlText.NameComparer.Equals(bins.Column, column));

        return needs with
        {
            IsRead = MentionedIn(calls.SelectMany(call => NodesOf(call))),
            NeedsType = MentionedIn(typed),
            HidesDates = column => !hasOffset && calls.All(call => BinsByPeriod(call, column)),
            GroupableSource = sources is [string only] && allowsGrouping ? only : null,
        };
    }

    /// <summary>A number, a date or a truth value names a column too, and then no text mentions it.</summary>
    public static bool MayBeNamedWithoutText(string column) =>
        column.TrimStart('-') is [(>= '0' and <= '9') or '.', ..] || bool.TryParse(column, out _);

    private static bool ReadsTable(SqlNode node) => node["type"] is "BASE_TABLE" or "SHOW_REF";

    private static bool IsLiteralMeasure(SqlNode call) =>
        SqlFunctions.Names.Contains(call.Function) && call.Children.SelectMany(argument => argument.All).All(IsLiteral);

    private static bool IsLiteral(SqlNode node) =>
        node["class"] is "" or "CONSTANT" or "CAST" || node.Function is "list_value" or "struct_pack";

    private static bool HasRange(SqlCall call) =>
        NodesOf(call).Any(node => node.Alias.ToUpperInvariant() is "FROM" or "BELOW");

    private static IEnumerable<SqlNode> NodesOf(SqlCall call, params string[] except) => call.Arguments
        .ExceptBy(except, argument => argument.Key, SqlText.NameComparer)
        .SelectMany(argument => argument.SelectMany(value => value.All));

    // A column may be named within a longer text, such as a criterion, and there in quotes.
    private static Func<string, bool> MentionedIn(IEnumerable<SqlNode> nodes)
    {
        string words = WordsOf(string.Join(' ', nodes.Select(node => $"{node.Alias} {node.Text}")));
        return column => words.Contains(WordsOf(column), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>With a space for each mark and one at each end, so that only whole words match.</summary>
    private static string WordsOf(string text)
    {
        static char OrSpace(char letter) => char.IsLetterOrDigit(letter) || letter == '_' ? letter : ' ';

        return $" {string.Concat(text.Replace("\"", "").Select(OrSpace))} ";
    }
}

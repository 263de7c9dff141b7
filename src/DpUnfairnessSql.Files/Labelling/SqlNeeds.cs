using System.Text.Json;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Files.Labelling;

/// <summary>
/// Finds what the owner's SQL needs of a file. A type changes no label, so SQL that only calls
/// measures needs types just for its bins, ranges and weights. Any other SQL gets every type.
/// </summary>
internal static partial class SqlNeeds
{
    private const string Quoted = """'(?:[^']|'')*'|"(?:[^"]|"")*" """;

    // No function takes bins or a weight among its first arguments.
    private const int LabelArguments = 5;

    // Nor chunk_size, and a gate's threshold is the last of these.
    private const int OrderlessArguments = 6;

    // The first needs the rows' order. The others name columns whose values seldom repeat.
    private static readonly string[] RowByRowOptions = ["chunk_size", "person", "weight", "bins"];

    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    public static ColumnNeeds Of(Database database, string sql)
    {
        HashSet<string> binned = BinnedIn(sql, byPeriod: false);
        HashSet<string> dated = BinnedIn(sql, byPeriod: true);
        string serialize = $"SELECT CAST(json_serialize_sql({SqlText.Literal(sql)}) AS VARCHAR)";
        using var parse = JsonDocument.Parse($"{database.Rows(serialize)[0][0]}", AnyDepth);
        JsonElement[] nodes = [.. NodesOf(parse.RootElement)];
        bool isParsed = !parse.RootElement.GetProperty("error").GetBoolean();
        JsonElement[] calls =
        [
            .. nodes
                .Where(node => Text(node, "type") == "TABLE_FUNCTION")
                .Select(node => node.GetProperty("function")),
        ];
        bool readsTable = nodes.Any(node => Text(node, "type") is "BASE_TABLE" or "SHOW_REF");
        if (!isParsed || readsTable || !calls.All(IsLiteralMeasure))
        {
            return new(IsRead: _ => true, NeedsType: _ => true, binned.Contains, dated.Contains);
        }

        // A range does not name its column, so any column of its call may be the one.
        IEnumerable<JsonElement> typed = calls.SelectMany(call => HasRange(call) ? [call] : OptionsOf(call));
        string[] sources = [.. calls.Select(SourceOf).Distinct()];
        return new(MentionedIn(calls), MentionedIn(typed), binned.Contains, dated.Contains)
        {
            GroupableSource = sources is [string only] && calls.All(AllowsGrouping) ? only : null,
        };
    }

    /// <summary>A number, a date or a truth value names a column too, and then no text mentions it.</summary>
    public static bool MayBeNamedWithoutText(string column) => LikeConstant().IsMatch(column);

    [GeneratedRegex(@"^(-?[0-9.]|(true|false)$)", RegexOptions.IgnoreCase)]
    private static partial Regex LikeConstant();

    private static string SourceOf(JsonElement call)
    {
        static bool IsUnnamedText(JsonElement argument) =>
            Text(argument, "class") == "CONSTANT" && Text(argument, "alias").Length == 0;

        IEnumerable<JsonElement> first = call.GetProperty("children").EnumerateArray().Take(1).Where(IsUnnamedText);
        return string.Concat(first.SelectMany(NodesOf).Select(node => Text(node, "value")));
    }

    private static bool AllowsGrouping(JsonElement call)
    {
        string[] names = [.. call.GetProperty("children").EnumerateArray().Select(argument => Text(argument, "alias"))];
        return names.Count(name => name.Length == 0) <= OrderlessArguments
            && !names.Intersect(RowByRowOptions, SqlText.NameComparer).Any()
            && !HasRange(call);
    }

    // DuckDB shows its parse only of SELECT statements, and bins must mean the same in all.
    // Comments and texts are matched so that they are passed over.
    [GeneratedRegex(
        $$"""--[^\n]* | /\*.*?\*/ | {{Quoted}} | \bbins \s* (?::=|=>) \s* (?:map\s*)? \{ """ +
        $$"""(?: (?<column>{{Quoted}}|\w+) \s* : \s* (?<word>'\w+'|) | [^{}] )*? \}""",
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex BinsArgument();

    private static HashSet<string> BinnedIn(string sql, bool byPeriod) => BinsArgument().Matches(sql)
        .SelectMany(match => match.Groups["column"].Captures.Zip(match.Groups["word"].Captures))
        .Where(bins => IsPeriod(bins.Second.Value) == byPeriod)
        .Select(bins => Unquoted(bins.First.Value))
        .ToHashSet(SqlText.NameComparer);

    private static bool IsPeriod(string literal) => DateBins.PeriodNamed(literal.Trim('\'')) is not null;

    private static string Unquoted(string key)
    {
        char quote = key[0];
        return quote is '\'' or '"' ? key[1..^1].Replace($"{quote}{quote}", $"{quote}") : key;
    }

    private static bool IsLiteralMeasure(JsonElement call)
    {
        bool isOurs = SqlFunctions.Names.Contains(Text(call, "function_name"), SqlText.NameComparer);
        return isOurs && NodesOf(call.GetProperty("children")).All(IsLiteral);
    }

    private static bool IsLiteral(JsonElement node) =>
        Text(node, "class") is "" or "CONSTANT" or "CAST"
        || Text(node, "function_name") is "list_value" or "struct_pack";

    private static bool HasRange(JsonElement call) =>
        NodesOf(call).Any(node => Text(node, "alias").ToUpperInvariant() is "FROM" or "BELOW");

    private static IEnumerable<JsonElement> OptionsOf(JsonElement call) => call
        .GetProperty("children")
        .EnumerateArray()
        .Where((argument, place) => place >= LabelArguments || Text(argument, "alias").Length > 0);

    // A column may be named within a longer text, such as a criterion, and there in quotes.
    private static Func<string, bool> MentionedIn(IEnumerable<JsonElement> expressions)
    {
        IEnumerable<JsonElement> nodes = expressions.SelectMany(NodesOf);
        string[] texts = [.. nodes.Select(node => $"{Text(node, "alias")} {Text(node, "value")}")];
        string words = string.Join(' ', texts).Replace("\"", "");
        return column =>
        {
            string name = Regex.Escape(column.Replace("\"", ""));
            string word = $@"(?<!\w){name}(?!\w)";
            return Regex.IsMatch(words, word, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        };
    }

    private static IEnumerable<JsonElement> NodesOf(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Array => element.EnumerateArray().SelectMany(NodesOf),
        JsonValueKind.Object => element.EnumerateObject().SelectMany(part => NodesOf(part.Value)).Prepend(element),
        _ => [],
    };

    private static string Text(JsonElement node, string property)
    {
        bool isText = node.TryGetProperty(property, out JsonElement value)
            && value.ValueKind == JsonValueKind.String;
        return isText ? $"{value}" : "";
    }
}

using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Counting;

/// <summary>What stands after FROM for a source. A CSV file gives all its rows, or an error.</summary>
/// <param name="Sql">Reads the rows.</param>
/// <param name="Typed">The same with the types that DuckDB guesses, for a look at the schema.</param>
/// <param name="IsUntyped">Whether <paramref name="Sql"/> gives every column as text.</param>
internal sealed partial record DuckDbRelation(string Sql, string Typed, bool IsUntyped)
{
    // Left to guess these, DuckDB takes an id such as #7 for a comment, skips the rows before a change of width,
    // and lets one apostrophe swallow the rows up to the next.
    private const string EveryRow =
        "comment = '', skip = 0, quote = '\"', strict_mode = true, null_padding = false, ignore_errors = false";

    /// <summary>Whether its columns' types are the source's own, and not a guess from the rows.</summary>
    public bool DeclaresTypes => !IsUntyped && !GuessedEnding().IsMatch(Sql.Replace("\"", ""));

    public static DuckDbRelation OfTable(SourceName table) => Of(table.Quoted);

    public static DuckDbRelation For(SourceName source)
    {
        string path = string.Join('.', source.Parts);
        if (!CsvEnding().IsMatch(path))
        {
            return OfTable(source);
        }

        bool isQuoted = source.Text.Contains('"') && path != source.Text;
        bool isPath = File.Exists(path) || path.AsSpan().ContainsAny(@"/\*?") || (!isQuoted && source.Parts.Count == 1);
        if (!isPath)
        {
            // A table may have such a name. Only a search path could make DuckDB find a file for it.
            string cause = $"source: '{path}' may be a file on file_search_path. Give its full path";
            return Of(Unless("current_setting('file_search_path') <> ''", cause, source.Quoted));
        }

        // One odd value would change a guessed type, and with it the labels of all the other rows.
        string typed = $"read_csv({SqlText.Literal(path)}, {EveryRow})";
        string text = $"read_csv({SqlText.Literal(path)}, {EveryRow}, all_varchar = true)";
        return new(isQuoted ? UnlessAlsoATable(path, text) : text, typed, IsUntyped: true);
    }

    /// <summary>A text field as a label: 1.50 is 1.5 and TRUE is true, whatever the other rows hold.</summary>
    public static string AsLabel(string text) => $"""
        CASE
            WHEN suffix({text}, '0') AND contains({text}, '.') AND regexp_full_match({text}, '-?\d+\.\d+')
                THEN rtrim(rtrim({text}, '0'), '.')
            WHEN {text} IN ('TRUE', 'True', 'FALSE', 'False') THEN lower({text})
            ELSE {text}
        END
        """;

    /// <summary>A text field as the number or the moment that its column must hold.</summary>
    /// <param name="text">The field.</param>
    /// <param name="column">Says which.</param>
    /// <param name="plan">Unless it is an analyst's, any other text is an error. Otherwise it is NULL.</param>
    public static string AsQuantity(string text, CountedColumn column, CountPlan plan)
    {
        string value =
            column.MustBeNumeric ? $"TRY_CAST({text} AS DOUBLE)" : DuckDbTimes.ClockTimeOfText(text, plan.Zone);
        string cause = column.MustBeNumeric
            ? $"{column.NumericFor}: column '{column.Name}' is not numeric"
            : $"{column.DatesFor}: column '{column.Name}' does not hold dates";

        // An error that one row raises would tell an analyst of that row.
        return plan.IsForAnalyst ? value : $"""
            CASE
                WHEN {text} IS NULL THEN NULL
                ELSE coalesce({value}, error({SqlText.Literal($"{cause}; it holds ")} || {text}))
            END
            """;
    }

    private static DuckDbRelation Of(string sql) => new(sql, sql, IsUntyped: false);

    private static string UnlessAlsoATable(string path, string relation) => Unless(
        $"EXISTS (FROM information_schema.tables WHERE table_name = {SqlText.Literal(path)})",
        $"source: '{path}' is both a table and a file. Qualify the table's name, or write the path without quotes",
        relation);

    private static string Unless(string condition, string cause, string relation) =>
        $"(FROM {relation} WHERE CASE WHEN {condition} THEN error({SqlText.Literal(cause)}) ELSE true END)";

    [GeneratedRegex(@"\.[ct]sv(\.gz|\.zst)?(\?.*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex CsvEnding();

    [GeneratedRegex(@"\.((nd)?jsonl?|xlsx)(\.gz|\.zst)?(\?.*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex GuessedEnding();
}

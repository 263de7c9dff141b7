using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Drafting;

/// <summary>Counts one column's labels for its owner. Nothing is released, so nothing is charged.</summary>
/// <param name="database">Where the source is.</param>
/// <param name="source">The table.</param>
/// <param name="column">The column, and its type.</param>
/// <param name="countColumn">The table's counts, if it was grouped as it was read.</param>
internal sealed class ColumnSurvey(
    Database database, string source, (string Name, string Type) column, string? countColumn)
{
    private const int MostUnbinned = 20;

    private readonly string _values = $"""
        SELECT {SqlText.Identifier(column.Name)} AS held, sum({countColumn ?? "1"}) AS people
        FROM {SqlText.Table(source)}
        GROUP BY 1
        """;

    private bool IsNumeric => DuckDbValues.IsNumeric(column.Type);

    private bool IsDate => DuckDbValues.IsDate(column.Type);

    /// <param name="favorable">The good values as the source spells them, if the column is split by them.</param>
    public SurveyedColumn Run(ValueMatch? favorable)
    {
        Bins? bins = favorable is null && (IsNumeric || IsDate) ? ChooseBins() : null;
        string isFavorable = favorable is null
            ? "false"
            : new DuckDbComparison("held", column.Name, "favorable", Zone.Utc).Matches(favorable);

        // Both kinds of outcome are listed, however rare one of them is.
        IReadOnlyList<object?[]> rows = database.Rows($"""
            SELECT
                {LabelSql(bins)} AS label,
                CAST(sum(people) AS BIGINT) AS size,
                coalesce({isFavorable}, false) AS is_favorable,
                count(*) OVER ()
            FROM ({_values})
            GROUP BY label, is_favorable
            QUALIFY row_number() OVER (PARTITION BY is_favorable ORDER BY size DESC, label)
                <= {SurveyedColumn.MostSuggested + 1}
            ORDER BY size DESC, label
            """);
        LabelCount[] counts = [.. rows.Select(row => new LabelCount(row[0] as string, (long)row[1]!, row[2] is true))];
        return new(column.Name, bins, counts, rows.Count == 0 ? 0 : (long)rows[0][3]!)
        {
            IsSplit = favorable is not null,
        };
    }

    // The outer twentieths are left to the open-ended bins, so that a stray value sets no edge.
    private Bins? ChooseBins()
    {
        string number = IsDate ? "epoch(held) / 86400" : "CAST(held AS DOUBLE)";
        object?[] spread = database.Rows($"""
            SELECT
                count(*),
                min(number) FILTER (share >= 0.05),
                min(number) FILTER (share >= 0.95),
                min(number),
                max(number)
            FROM (
                SELECT {number} AS number, sum(people) OVER (ORDER BY held) / sum(people) OVER () AS share
                FROM ({_values})
                WHERE isfinite({number}))
            """)[0];
        if (spread is not [long and > MostUnbinned, double low, double high, double least, double greatest])
        {
            return null;
        }

        return IsDate
            ? RoundBins.ForDays(high - low)
            : RoundBins.Between(low, high) ?? RoundBins.Between(least, greatest);
    }

    private string LabelSql(Bins? bins)
    {
        if (bins is null)
        {
            // A policy writes a whole number without its point.
            return IsNumeric ? @"regexp_replace(CAST(held AS VARCHAR), '\.0$', '')" : "CAST(held AS VARCHAR)";
        }

        if (bins.Period is not null)
        {
            return $"CAST(CAST(date_trunc('{bins}', held) AS DATE) AS VARCHAR)";
        }

        IEnumerable<string> below =
            bins.Edges.Select((edge, bin) => $"WHEN held < {Sql.Double(edge)} THEN {SqlText.Literal(bins.Label(bin))}");
        string last = SqlText.Literal(bins.Label(bins.Edges.Count));
        return $"CASE {string.Join(' ', below)} WHEN held IS NOT NULL THEN {last} END";
    }
}

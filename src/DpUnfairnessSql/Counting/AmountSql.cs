using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Counting;

/// <summary>
/// Counts an outcome that is an amount. One GROUP BY on the other columns sums a group's units and the favored part of
/// them, and the two outcomes' cells follow from those. The parts are whole doubles, whose sums are exact up to 2^53.
/// </summary>
internal static class AmountSql
{
    private const long Units = People.UnitsOfDividedPerson;

    /// <summary>The favored part of a whole person's units.</summary>
    /// <param name="clamped">The amount, from <see cref="ValueSql.Tiny"/> to the cap.</param>
    /// <param name="cap">The largest amount.</param>
    /// <remarks>The factor is rounded up, so that an exact share, such as the cap's, does not lose a unit.</remarks>
    public static string Share(string clamped, double cap) =>
        $"floor({clamped} * {Sql.Double(Math.BitIncrement(Units / cap))})";

    /// <summary>The same for any amount. DuckDB runs this faster than <c>least</c> and <c>greatest</c>.</summary>
    public static string ShareByCases(string amount, double cap) => $"""
        CASE
            WHEN {amount} >= {Sql.Double(cap)} THEN {Units}
            WHEN {amount} >= {Sql.Double(ValueSql.Tiny)} THEN {Share(amount, cap)}
            ELSE 0
        END
        """;

    /// <summary>The favored part of a weighed row's units, and never more than they are.</summary>
    public static string PartOf(string units, string share, People people) => people.MaxWeight is null
        ? $"({units}) / {Units} * {share}"
        : $"floor(({units}) * {share} / {Units})";

    /// <summary>Two cells for each group. A count that stands for a bad or huge weight stays whole.</summary>
    /// <param name="groups">Has the other columns, <c>people</c> and <c>favored</c>.</param>
    /// <param name="columns">What to select beside the people.</param>
    /// <param name="key">The name to give the outcome's key.</param>
    public static string Split(string groups, IEnumerable<string> columns, string key) => $"""
        SELECT
            {Sql.List(columns)},
            CASE
                WHEN people NOT BETWEEN 0 AND {CellList.MaxRows} THEN people
                WHEN {key} = {Recoding.FavorableKey} THEN CAST(favored AS BIGINT)
                ELSE people - CAST(favored AS BIGINT)
            END AS people
        FROM ({groups}) AS sums
        CROSS JOIN (VALUES (0), (1)) AS outcomes ({key})
        """;
}

using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// One query, whose lines hold an occupied cell's keys, its people, and the count that <see cref="ClickHouseAnswer"/>
/// checks. Its first GROUP BY stands directly on the table: over a subquery, a Distributed one would ship its rows.
/// </summary>
internal sealed record ClickHouseGrouping(string[] Keys, RowWeight Weight, long MaxLines)
{
    public bool ReadsRows { get; init; } = true;

    /// <summary>The other tallies' keys. A person is divided over these too, so that all tallies round alike.</summary>
    public string[] OtherKeys { get; init; } = [];

    public People People { get; init; } = People.OnePerRow;

    /// <summary>The key that is an amount's share, or -1. A line has the sum of favored units there.</summary>
    public int AmountPlace { get; init; } = -1;

    private string CountOfRows => Weight.Kept is null ? "count()" : $"sum({Weight.Kept})";

    public string ToSql(string table, ClickHouseSettings settings)
    {
        string rows = ReadsRows ? table : $"{table} WHERE 0";
        if (Weight.Person is null)
        {
            string unitsOfRows = People.HasAmounts ? $"{People.Units} * {CountOfRows}" : CountOfRows;
            string people = Weight.KeptUnits is string units ? SumOfWeights(units) : $"toInt64({unitsOfRows})";
            return Cells(Summing(Keys, SumOfFavored), people, rows, settings);
        }

        // A cell's tuple starts with its rows, and tuples count from 1.
        string[] keys = [.. Keys.Select((_, position) => $"tupleElement(__dpfair_cell, {position + 2})")];
        string share = $"intDiv({People.UnitsOfDividedPerson} * tupleElement(__dpfair_cell, 1), __dpfair_all_rows)";
        string cellsOfPeople = $"({EachPerson(rows, settings)}) ARRAY JOIN __dpfair_cells AS __dpfair_cell";
        keys = Summing(keys, shares => $"sum(intDiv({shares}, __dpfair_all_rows))");
        return Cells(keys, $"toInt64(sum({share}))", cellsOfPeople, settings);
    }

    // An integer sum wraps in silence, so a float sum tells first whether it would.
    private static string SumOfWeights(string weight) => $"""
        multiIf(
            min({weight}) < 0, toInt64(-1),
            sum({weight}) > 1e18, toInt64({ValueSql.TooManyRows}),
            sum(toInt64({weight}))
        )
        """;

    private static string[] Aliases(string[] values, string stem) =>
        [.. values.Select((_, position) => $"__dpfair_{stem}{position}")];

    private static string Named(string[] values, string[] aliases) =>
        Sql.List(values.Zip(aliases, (value, alias) => $"{value} AS {alias}"));

    private string SumOfFavored(string share) => Weight.KeptUnits is string units
        ? $"sum(toInt64({AmountSql.PartOf(units, share, People)}))"
        : $"sum(toInt64({share} * {Weight.Kept}))";

    private string[] Summing(string[] keys, Func<string, string> sum) =>
        [.. keys.Select((key, place) => place == AmountPlace ? sum(key) : key)];

    private string Grouping(string[] aliases) => Sql.List(aliases.Where((_, place) => place != AmountPlace));

    // The settings make the totals cover just the lines that HAVING keeps.
    private string Cells(string[] keys, string people, string from, ClickHouseSettings settings)
    {
        string[] aliases = Aliases(keys, "key");
        return $"""
            SELECT {Named(keys, aliases)}, {people} AS __dpfair_people, count()
            FROM {from}
            GROUP BY {Grouping(aliases)} WITH TOTALS
            HAVING __dpfair_people != 0
            LIMIT {MaxLines}
            {settings.Clause}
            """;
    }

    /// <summary>
    /// Each person's cells in an array, since old servers have no windows and a join would read the table twice. The
    /// shards' groups are merged first. Rows whose id is all NULL are as many people of one row.
    /// </summary>
    private string EachPerson(string rows, ClickHouseSettings settings)
    {
        string[] keys = [.. Summing(Keys, SumOfFavored), .. OtherKeys];
        string[] aliases = Aliases(keys, "own_key");
        string[] id = Aliases(Weight.Person!, "person");
        string hasNoId = string.Join(" AND ", id.Select(part => $"isNull({part})"));
        return $"""
            SELECT
                groupArray(tuple(__dpfair_own_rows, {Sql.List(aliases[..Keys.Length])})) AS __dpfair_cells,
                if({hasNoId}, 1, greatest(sum(__dpfair_own_rows), 1)) AS __dpfair_all_rows
            FROM (
                SELECT {Named(Weight.Person!, id)}, {Named(keys, aliases)}, {CountOfRows} AS __dpfair_own_rows
                FROM {rows}
                GROUP BY {Sql.List(id)}, {Grouping(aliases)}
                {settings.Clause}
            )
            GROUP BY {Sql.List(id)}
            """;
    }
}

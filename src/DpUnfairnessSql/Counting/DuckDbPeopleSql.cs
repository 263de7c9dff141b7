using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Counting;

/// <summary>Writes DuckDB's query that spreads each person's units over their rows.</summary>
internal static class DuckDbPeopleSql
{
    /// <summary>
    /// Gives the keys and a weight. Where a person's rows divide the units evenly, nothing is rounded, so all such
    /// people with as many rows share a group. Only the others need groups of their own.
    /// </summary>
    /// <param name="rows">The recoded rows. They are read once, since both steps must see the same ones.</param>
    /// <param name="id">The columns that tell people apart.</param>
    /// <param name="keys">The columns of a cell.</param>
    /// <param name="grouping">What to group by for a cell.</param>
    /// <param name="countOfRows">The aggregate that counts the rows that pass the filter.</param>
    /// <param name="sumOfShares">For an amount: the aggregate of those rows' shares, to give as favored.</param>
    public static string Weigh(
        string rows, string[] id, string[] keys, string[] grouping, string countOfRows, string? sumOfShares)
    {
        const long Units = People.UnitsOfDividedPerson;
        IEnumerable<string> known = id.Select(part => $"{part} IS NOT NULL");
        IEnumerable<string> same = id.Select(part => $"own.{part} IS NOT DISTINCT FROM person.{part}");
        string isRounded = sumOfShares is null ? $"{Units} % own_rows <> 0" : "own_rows > 1";
        IEnumerable<string> uneven = id.Select(part => $"CASE WHEN {isRounded} THEN {part} END");
        string favored = sumOfShares is null ? "" : $", CAST({sumOfShares} AS BIGINT) // own_rows AS favored";

        // An id that is all NULL joins nobody, and so is a person of one row.
        return $"""
            WITH __dpfair_person_rows AS MATERIALIZED ({rows}),
            __dpfair_people AS (
                SELECT {Sql.List(id)}, {countOfRows} AS all_rows
                FROM __dpfair_person_rows
                WHERE {string.Join(" OR ", known)}
                GROUP BY {Sql.List(id)}
            )
            SELECT {Sql.List(keys)}, CAST({Units} * {countOfRows} // own_rows AS BIGINT) AS weight{favored}
            FROM (
                SELECT own.*, greatest(person.all_rows, 1) AS own_rows
                FROM __dpfair_person_rows AS own
                LEFT JOIN __dpfair_people AS person ON {string.Join(" AND ", same)}
            )
            GROUP BY {Sql.List(grouping)}, own_rows, {Sql.List(uneven)}
            """;
    }
}

using DpUnfairnessSql.Counting;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Writes the queries of a census. They compare values by the measures' own SQL, and so match alike.</summary>
internal sealed class CensusSql(string table, CountPlan plan)
{
    private const int MostValues = 2000;

    private string WeightSql => plan.People.Weight is string weight
        ? $"TRY_CAST({SqlText.Identifier(weight)} AS DOUBLE)"
        : "1e0";

    private string IsKeptSql => string.Join(" AND ", plan.Filter
        .Select(each => Matches(SqlText.Identifier(each.Key), new("filter", each.Key, each.Value), each.Value))
        .DefaultIfEmpty("true"));

    /// <summary>Reads the source once. Each row has a column's position, its totals and one of its values.</summary>
    public string Of(IReadOnlyList<Census> columns)
    {
        IEnumerable<string> keys = columns.Select((column, at) => $"{SqlText.Identifier(column.Name)} AS key_{at}");

        // A survey's row is one person. A weight that is no count is left for the measure to refuse.
        string sums = plan.People switch
        {
            { MaxWeight: double cap } => $"""
                count(*) AS people,
                sum(least(weight, {Sql.Double(cap)})) AS weight,
                count(*) FILTER (weight > {Sql.Double(cap)}) AS capped
                """,
            { Weight: null } => "count(*) AS people, 0 AS weight, 0 AS capped",
            _ => "sum(if(weight >= 0, weight, 1)) AS people, 0 AS weight, 0 AS capped",
        };
        return $"""
            WITH __dpfair_cells AS MATERIALIZED (
                SELECT * EXCLUDE (weight), {sums}
                FROM (
                    SELECT
                        {Sql.List(keys)},
                        {IsKeptSql} AS is_kept,
                        {WeightSql} AS weight
                    FROM {table})
                WHERE weight IS DISTINCT FROM 0
                GROUP BY ALL)
            FROM ({Sql.UnionAll(columns.Select(OfColumn))})
            ORDER BY position, everyone DESC, text
            """;
    }

    /// <summary>The shares of the amounts that are cut and that are negative, and of the rows with none.</summary>
    public string OfAmounts(string column)
    {
        string stored = SqlText.Identifier(column);
        return $"""
            SELECT
                sum(weight) FILTER (amount > {Sql.Double(plan.RecodingOf(column).MaxValue!.Value)}) / sum(known),
                sum(weight) FILTER (amount < 0) / sum(known),
                1 - sum(known) / sum(weight)
            FROM (
                SELECT *, if(amount IS NULL, 0, weight) AS known
                FROM (
                    SELECT nullif(TRY_CAST({stored} AS DOUBLE), 'NaN') AS amount, {WeightSql} AS weight
                    FROM {table}
                    WHERE {IsKeptSql} AND {DuckDbValues.HasNumericType(stored)}))
            WHERE weight > 0
            """;
    }

    /// <summary>One row that says, for each text, whether the source has it.</summary>
    public string IsHeld(Listing listing, IEnumerable<string> texts) => $"""
        SELECT {Sql.List(texts.Select(text => $"bool_or({Matches("held", listing, text)})"))}
        FROM (
            SELECT DISTINCT {SqlText.Identifier(listing.Column)} AS held
            FROM {table}
            WHERE {WeightSql} IS DISTINCT FROM 0)
        """;

    private string Matches(string value, Listing listing, ValueMatch match) =>
        $"coalesce({new DuckDbComparison(value, listing.Column, listing.Argument, plan.Zone).Matches(match)}, false)";

    // GROUP BY follows a column's collation, as the measures do.
    private string OfColumn(Census column, int position)
    {
        Listing[] listings = Listing.Of(plan, column.Name);
        IEnumerable<int> places = Enumerable.Range(0, listings.Length);
        IEnumerable<string> isListed = listings.Select(listing => Matches("held", listing, listing.Listed));
        IEnumerable<string> isNamed = places.Where(at => !listings[at].Match.IsRange).Select(at => $"listed[{at + 1}]");
        IEnumerable<string> turnouts = places.Select(at => $"count(*) FILTER (listed[{at + 1}])");
        string number = column.IsNumeric ? "CAST(held AS DOUBLE)" : "CAST(NULL AS DOUBLE)";
        string time = column.Type == "TIMESTAMP WITH TIME ZONE" ? DuckDbTimes.ClockTime("held", plan.Zone) : "held";
        string day = column.HasDateType ? $"TRY_CAST({time} AS DATE)" : "NULL";
        string isCode = $"number IN ({Sql.List(Spellings.Codes.Select(Sql.Double))})";
        string isNeeded = string.Join(" OR ", [.. isNamed, "held IS NULL", isCode]);
        return $"""
            FROM (
                WITH __dpfair_values AS MATERIALIZED (
                    SELECT *, {number} AS number, CAST([{Sql.List(isListed)}] AS BOOLEAN[]) AS listed
                    FROM (
                        SELECT
                            key_{position} AS held,
                            sum(people) AS everyone,
                            CAST(sum(if(is_kept, people, 0)) AS DOUBLE) AS people,
                            CAST(sum(if(is_kept, weight, 0)) AS DOUBLE) AS weight,
                            CAST(sum(if(is_kept, capped, 0)) AS DOUBLE) AS capped
                        FROM __dpfair_cells
                        GROUP BY 1))
                SELECT
                    {position} AS position,
                    totals.*,
                    decode({DuckDbValues.ExactText("held")}) AS text,
                    people,
                    weight,
                    array_to_string(listed, ',') AS listed,
                    everyone
                FROM (
                    SELECT
                        count(*) AS values_in_source,
                        array_to_string([{Sql.List(turnouts)}], ',') AS turnouts,
                        sum(people) AS all_people,
                        sum(if(held IS NULL, people, 0)) AS missing,
                        sum(capped) AS capped,
                        count(held) FILTER (people > 0) AS labels,
                        min(number) FILTER (people > 0) AS least,
                        max(number) FILTER (people > 0) AS greatest,
                        min(number) FILTER (people > 0 AND NOT {isCode}) AS least_ordinary,
                        max(number) FILTER (people > 0 AND NOT {isCode}) AS greatest_ordinary,
                        CAST(min({day}) FILTER (people > 0) AS VARCHAR) AS first_day,
                        CAST(max({day}) FILTER (people > 0) AS VARCHAR) AS last_day
                    FROM __dpfair_values
                ) AS totals, (
                    FROM __dpfair_values
                    ORDER BY ({isNeeded}) IS TRUE DESC, everyone DESC
                    LIMIT {MostValues}))
            """;
    }
}

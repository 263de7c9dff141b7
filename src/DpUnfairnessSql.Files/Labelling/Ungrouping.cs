namespace DpUnfairnessSql.Files.Labelling;

/// <summary>
/// The SQL that repeats each counted row as often as the file had it, in no particular order. DuckDB treats a run of
/// equal rows as one value, so the repeats cost a measure almost nothing.
/// </summary>
internal static class Ungrouping
{
    // DuckDB builds each list whole, so a large count is first cut into runs.
    private const int RunLength = 2048;

    /// <param name="counted">A query for some of the columns, and the count.</param>
    /// <param name="header">All of the file's columns, which a message about a misspelt name lists.</param>
    /// <param name="isCounted">Whether the query has a column.</param>
    public static string Sql(string counted, IEnumerable<string> header, Func<string, bool> isCounted)
    {
        IEnumerable<string> columns = header.Select(name => isCounted(name) ? SqlText.Identifier(name) : Unread(name));
        return $"""
            SELECT {string.Join(", ", columns)}
            FROM (
                SELECT *, unnest(range(least(__dpfair_remaining, {RunLength})))
                FROM (
                    SELECT *, unnest(range({LabelledView.CountColumn}, 0, -{RunLength})) AS __dpfair_remaining
                    FROM ({counted})))
            """;
    }

    // An error, because a column of NULLs would look perfectly fair.
    private static string Unread(string name)
    {
        string message = SqlText.Literal($"column '{name}' was not read. Name it in a plain text");
        return $"CAST(error({message}) AS VARCHAR) AS {SqlText.Identifier(name)}";
    }
}

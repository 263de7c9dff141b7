namespace DpUnfairnessSql.Counting;

/// <summary>Judges from a source's first rows whether one GROUP BY on all of a set's columns beats one for each criterion.</summary>
internal static class JointScanProbe
{
    private const int Rows = 32_768;
    private const int MaxCombinations = Rows * 3 / 4;

    /// <summary>One row, with the boolean <c>together</c>.</summary>
    public static string Sql(IReadOnlyList<string> keys, string relation)
    {
        // DuckDB groups integers by direct indexing while their ranges fit its threshold, several times faster than
        // by hashing. So integers go together only if they still fit. The sum is NULL if any key is of another type.
        static string IfInteger(string key) => $"CASE WHEN regexp_full_match(typeof({key}), 'U?(TINYINT|SMALLINT|INTEGER|BIGINT)') THEN TRY_CAST({key} AS DOUBLE) END";
        string bits = string.Join(" + ", keys.Select(IfInteger).Select(value => $"ceil(log2(max({value}) - min({value}) + 3))"));
        string columns = string.Join(", ", keys);
        return $"SELECT coalesce({bits} <= current_setting('perfect_ht_threshold'), count(*) <= {MaxCombinations}) AS together " +
            $"FROM (SELECT DISTINCT {columns} FROM (SELECT {columns} FROM {relation} LIMIT {Rows}))";
    }
}

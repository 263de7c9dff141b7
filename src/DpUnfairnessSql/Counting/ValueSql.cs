using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Counting;

/// <summary>
/// Bins and weights as SQL over a double, in a form that DuckDB and every server evaluate alike.
/// No value makes one of these raise an error, since that error would depend on a private row.
/// </summary>
internal static class ValueSql
{
    /// <summary>Stands for every sum of weights that is too large.</summary>
    public static readonly string TooManyRows = (CellList.MaxRows + 1).Spell();

    public static string Literal(string text) => $"'{text.Replace("'", "''")}'";

    /// <summary>In DuckDB: 1, not 1.0, so that a label does not show whether another row made its column fractional.</summary>
    public static string DoubleAsText(string value) => $@"regexp_replace(CAST({value} AS VARCHAR), '\.0$', '')";

    /// <summary>The bin's number, as <see cref="Bins.Label"/> reads it. NULL stays NULL.</summary>
    public static string Bin(string value, Bins bins, string isNaN)
    {
        if (bins.Width is not double width)
        {
            string below = string.Concat(bins.Edges.Select((edge, index) => $" WHEN {value} < {Real(edge)} THEN {index}"));
            return $"CASE WHEN {value} IS NULL THEN NULL WHEN {isNaN} THEN -1{below} ELSE {bins.Edges.Count} END";
        }

        // Adding zero turns -0.0 into 0.0.
        var exact = ExactDecimal.Of(width);
        if (exact.Denominator.IsOne)
        {
            return $"(floor({value} / {Real(width)}) + 0e0)";
        }

        // 0.3 / 0.1 is just under 3 in doubles, so the value is compared with the nearest edge itself.
        string nearest = $"floor({value} / {Real(width)} + 5e-1)";
        return $"({nearest} - CASE WHEN {value} < {nearest} * {Real((double)exact.Numerator)} / {Real((double)exact.Denominator)} THEN 1 ELSE 0 END)";
    }

    /// <summary>The weight, or -1 if it is not a count.</summary>
    public static string Weight(string value) =>
        $"CASE WHEN {value} >= 0 AND {value} < {Real(CellList.MaxRows)} AND {value} = floor({value}) THEN {value} ELSE -1 END";

    /// <summary>A cell's count from exact whole weights, or -1 if one of them was.</summary>
    public static string SumOfWeights(string weight) =>
        $"CAST(CASE WHEN min({weight}) < 0 THEN -1 WHEN sum({weight}) > {TooManyRows} THEN {TooManyRows} ELSE sum({weight}) END AS BIGINT)";

    // An exponent makes a literal a double, not a decimal.
    private static string Real(double value) => value.Spell() is string text && text.Contains('E') ? $"({text})" : $"({value.Spell()}e0)";
}

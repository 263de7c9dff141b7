using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Counting;

/// <summary>
/// Bins, weights and matches as SQL, in a form that DuckDB and every server evaluate alike.
/// No value makes one of these raise an error, since that error would depend on a private row.
/// </summary>
internal static class ValueSql
{
    /// <summary>Stands for every sum of weights that is too large.</summary>
    public static readonly string TooManyRows = (CellList.MaxRows + 1).ToText();

    // Between these sizes, no step of binning by any allowed width leaves the range of a double.
    public const double Tiny = 1e-200;
    private const double Huge = 1e200;

    /// <summary>The bin's number, as <see cref="Bins.Label"/> reads it. NULL stays NULL.</summary>
    /// <remarks>An engine that raises on overflow needs <see cref="BinWithoutOverflow"/> for a width.</remarks>
    public static string Bin(string value, Bins bins, string isNaN) =>
        bins.Width is double width ? BinByWidth(value, width) : BinByEdges(value, bins.Edges, isNaN);

    /// <summary>The same number as <see cref="Bin"/> gives, by steps that neither overflow nor underflow.</summary>
    /// <remarks>A huge quotient is whole already. The last branch is for NaN and NULL.</remarks>
    public static string BinWithoutOverflow(string value, double width, string infinity) => $"""
        CASE
            WHEN abs({value}) < {Sql.Double(Tiny)} THEN CASE WHEN {value} < 0 THEN -1 ELSE 0 END
            WHEN abs({value}) < {Sql.Double(Huge)} THEN {BinOfOrdinaryValue(value, width)}
            WHEN abs({value}) <= {Sql.Double(LargestDividend(width))} THEN {value} / {Sql.Double(width)}
            WHEN abs({value}) <= {infinity} THEN sign({value}) * {infinity}
            ELSE {value}
        END
        """;

    /// <summary>True where a value matches, and false or NULL elsewhere.</summary>
    /// <param name="match">Says what becomes of NULL, and whether to negate.</param>
    /// <param name="value">The column.</param>
    /// <param name="test">Compares a value that is not NULL with the match's texts. Null if it has none.</param>
    public static string Matches(ValueMatch match, string value, string? test)
    {
        if (test is null)
        {
            return match.IsNegated ? $"({value} IS NOT NULL)" : $"({value} IS NULL)";
        }

        string ofValues = match.IsNegated ? $"NOT ({test})" : test;
        bool takesNull = match.Values.Contains(null) != match.IsNegated;
        return takesNull ? $"({ofValues} OR {value} IS NULL)" : $"({ofValues})";
    }

    /// <summary>For DuckDB and PostgreSQL: the nearest date in the years 1 to 9999. NULL stays NULL.</summary>
    public static string OrdinaryDate(string date) => $"""
        CASE
            WHEN {date} < DATE '0001-01-01' THEN DATE '0001-01-01'
            WHEN {date} > DATE '9999-12-31' THEN DATE '9999-12-31'
            ELSE {date}
        END
        """;

    public static string InRange(string value, ValueMatch range, Func<string, string> constant)
    {
        string?[] ends =
        [
            range.From is null ? null : $"{value} >= {constant(range.From)}",
            range.Below is null ? null : $"{value} < {constant(range.Below)}",
        ];
        return $"({string.Join(" AND ", ends.OfType<string>())})";
    }

    /// <summary>The number of a combination of public labels, from its columns' keys.</summary>
    public static string NumberOf(Combinations combinations, IEnumerable<string> keys)
    {
        IEnumerable<string> terms =
            keys.Zip(combinations.Strides, (key, stride) => $"CAST({key} AS INTEGER) * {stride}");
        return string.Join(" + ", terms.DefaultIfEmpty("0"));
    }

    /// <summary>A row's units from its weight, as a whole double, or -1 if the weight is not allowed.</summary>
    /// <remarks>An engine may put NaN above infinity, so it comes first. A tiny quotient could underflow.</remarks>
    public static string Units(string value, People people, string isNaN)
    {
        if (people.MaxWeight is not double most)
        {
            return people.HasAmounts ? DividedWeight(value) : Weight(value);
        }

        return $"""
            CASE
                WHEN {value} IS NULL OR {isNaN} OR {value} < 0 THEN -1
                WHEN {value} >= {Sql.Double(most)} THEN {people.Units}
                WHEN {value} < {Sql.Double(Tiny)} THEN 0
                ELSE floor({people.Units} * {value} / {Sql.Double(most)})
            END
            """;
    }

    /// <summary>The weight, or -1 if it is not a count.</summary>
    public static string Weight(string value) => $"""
        CASE
            WHEN {value} >= 0 AND {value} < {Sql.Double(CellList.MaxRows)} AND {value} = floor({value}) THEN {value}
            ELSE -1
        END
        """;

    /// <summary>A cell's count from exact whole weights, or -1 if one of them was.</summary>
    public static string SumOfWeights(string weight) => $"""
        CAST(CASE
            WHEN min({weight}) < 0 THEN -1
            WHEN sum({weight}) > {TooManyRows} THEN {TooManyRows}
            ELSE sum({weight})
        END AS BIGINT)
        """;

    /// <summary>A count of people in their units. One that is too large stays so, without overflowing.</summary>
    private static string DividedWeight(string value) => $"""
        CASE
            WHEN {value} >= 0 AND {value} <= {People.MostDivided} AND {value} = floor({value})
                THEN {value} * {People.UnitsOfDividedPerson}
            WHEN {value} > {People.MostDivided} AND {value} < {Sql.Double(CellList.MaxRows)}
                THEN {Sql.Double((People.MostDivided + 1) * People.UnitsOfDividedPerson)}
            ELSE -1
        END
        """;

    private static string BinByEdges(string value, IReadOnlyList<double> edges, string isNaN) => $"""
        CASE
            WHEN {value} IS NULL THEN NULL
            WHEN {isNaN} THEN -1
            ELSE {SearchEdges(value, edges, firstBin: 0, lastBin: edges.Count)}
        END
        """;

    /// <summary>
    /// Finds a value's bin in a tree of comparisons. In a chain of a thousand, one row that leaves early slows every
    /// later step for its whole vector, enough for an analyst to time. SQL Server nests CASE only ten deep.
    /// </summary>
    private static string SearchEdges(string value, IReadOnlyList<double> edges, int firstBin, int lastBin)
    {
        const int Branches = 4;
        if (firstBin == lastBin)
        {
            return $"{firstBin}";
        }

        int binsInBranch = ((lastBin - firstBin) / Branches) + 1;
        List<string> branches = [];
        int start = firstBin;
        for (; start + binsInBranch <= lastBin; start += binsInBranch)
        {
            int end = start + binsInBranch - 1;
            branches.Add($"WHEN {value} < {Sql.Double(edges[end])} THEN {SearchEdges(value, edges, start, end)}");
        }

        return $"CASE {string.Join(' ', branches)} ELSE {SearchEdges(value, edges, start, lastBin)} END";
    }

    /// <summary>The largest double whose quotient by this width is finite.</summary>
    private static double LargestDividend(double width)
    {
        double dividend = Math.BitIncrement(double.MaxValue * width);
        while (double.IsInfinity(dividend / width))
        {
            dividend = Math.BitDecrement(dividend);
        }

        return dividend;
    }

    private static string BinByWidth(string value, double width)
    {
        string bin = BinOfOrdinaryValue(value, width);
        if (!double.IsInteger(width) || width == 1)
        {
            return bin;
        }

        // The quotient of a tiny negative value underflows to zero, which is the bin above its own.
        return $"CASE WHEN {value} < 0 AND {value} > {Sql.Double(-Tiny)} THEN -1e0 ELSE {bin} END";
    }

    private static string BinOfOrdinaryValue(string value, double width)
    {
        string quotient = $"{value} / {Sql.Double(width)}";
        var exact = ExactDecimal.Of(width);
        if (exact.Denominator.IsOne)
        {
            // Adding zero turns -0.0 into 0.0.
            return $"(floor({quotient}) + 0e0)";
        }

        // 0.3 / 0.1 is just under 3 in doubles, so the value is compared with the nearest edge itself.
        string nearest = $"floor({quotient} + 5e-1)";
        string edge = $"{nearest} * {Sql.Double((double)exact.Numerator)} / {Sql.Double((double)exact.Denominator)}";
        return $"({nearest} - CASE WHEN {value} < {edge} THEN 1 ELSE 0 END)";
    }
}

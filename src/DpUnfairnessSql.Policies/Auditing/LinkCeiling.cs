using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>The distance from independence that two columns would have if one of them determined the other.</summary>
/// <remarks>
/// In a stratum of m rows, a column whose labels have the totals c is at g = m − Σc²/m rows from being independent of
/// a copy of itself, and no further from any other column. The statistic sums the lesser g of the two columns.
/// Adding a row to a label of c rows raises g by 1 − (2c + 1)/(m + 1) + Σc²/(m(m + 1)). Since c² ≤ Σc² ≤ m², that is
/// from 0 to under 2, and so is the rise of the lesser g. Neighbours are one table plus either of two rows, so they
/// differ by under 2.
/// </remarks>
internal sealed class LinkCeiling() : Measure("ceiling", "pooled")
{
    public override BigInteger Statistic(CountTable counts, long k, Deadline deadline)
    {
        UInt128 sum = 0;
        foreach (Stratum stratum in counts)
        {
            UInt128 ofProtected = UnlikePairs(stratum.RowTotals, stratum.Total);
            UInt128 ofColumn = UnlikePairs(stratum.ColumnTotals, stratum.Total);
            sum += Grid.Ceiling(UInt128.Min(ofProtected, ofColumn), stratum.Total);
        }

        return sum;
    }

    // With a step of rounding for each of the two strata that can change.
    public override BigInteger Sensitivity(PublicFacts facts) => Grid.Rows(2) + 2;

    // An added row changes one stratum's rounding.
    public override BigInteger? SensitivityToAdding(long rows, PublicFacts facts) => 2 * rows * (Grid.Rows(2) + 1);

    public override double Maximum(PublicFacts facts) => 1;

    /// <summary>m·g: the ordered pairs of rows whose labels differ.</summary>
    private static UInt128 UnlikePairs(ReadOnlySpan<long> totals, long rows)
    {
        Int128 pairs = 0;
        foreach (long total in totals)
        {
            pairs += Math.BigMul(total, rows - total);
        }

        return (UInt128)pairs;
    }
}

using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Statistics;

namespace DpUnfairnessSql.Measures;

/// <summary>
/// C, the mean of U = Σ|R|/2 when outcomes are shuffled within each stratum: what chance alone gives.
/// </summary>
/// <remarks>
/// <para>
/// One added row moves C by −1 to +3, so a replacement moves it by at most 4. To shuffle a stratum of
/// m + 1 rows, shuffle the first m, and let the new row (p, o) trade outcomes with a row (p′, o′) drawn
/// from all m + 1. The residuals R then gain λA from the row and lose B to the trade, where
/// λ = m/(m + 1), A = (eₚ − r/m)(eₒ − s/m)ᵀ and B = (eₚ − eₚ′)(eₒ − eₒ′)ᵀ.
/// </para>
/// <para>
/// Upward: λA − B = λ(A − B) − (1 − λ)B. Multiplied out, A − B has no eₚeₒᵀ, and its other terms pair
/// into three differences of distributions, so ‖A − B‖₁ ≤ 6. As ‖B‖₁ ≤ 4, U gains at most 3.
/// Downward: averaged over the trade, the new residuals are λR. A norm is convex, so on average U
/// keeps at least λU, and loses at most U/(m + 1), which is under 1.
/// </para>
/// </remarks>
internal static class ShuffledMean
{
    /// <summary>C, in grid steps.</summary>
    public static BigInteger Statistic(CountTable counts, CancellationToken cancellation)
    {
        var rows = new DistinctTotals();
        var columns = new DistinctTotals();

        // Summed in integers, so that the order of the cells cannot matter.
        Int128 sum = 0;
        foreach (Stratum stratum in counts)
        {
            List<(long, long)> columnTotals = columns.Descending(stratum.ColumnTotals);
            foreach ((long rowTotal, long groups) in rows.Descending(stratum.RowTotals))
            {
                cancellation.ThrowIfCancellationRequested();
                foreach ((long columnTotal, long outcomes) in columnTotals)
                {
                    double cells = (double)groups * outcomes;
                    sum += Grid.Steps(cells * Hypergeometric.MeanExcess(rowTotal, columnTotal, stratum.Total));
                }
            }
        }

        return sum;
    }

    /// <summary>The most that <see cref="Statistic"/> is off by, in grid steps: 1/32 row at 2^40 rows.</summary>
    // No term is negative, and each is off by under 202·2^-53 of itself, so the sum is off by under
    // 2^-45 of C. C is under n, and comes near it when labels are nearly unique. Each term then loses
    // under four steps to the grid, and m rows have under √(2m) distinct totals each way: 2m terms.
    public static BigInteger RoundingError(long mostRows)
    {
        BigInteger floatingPoint = Grid.Rows(mostRows) >> 45;
        BigInteger gridRounding = 8 * (BigInteger)mostRows;
        return floatingPoint + gridRounding;
    }
}

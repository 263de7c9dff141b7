using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Experiments;

/// <summary>
/// The score F of PrivBayes (Zhang, Cormode, Procopiuc, Srivastava and Xiao, 2014): minus the distance to the nearest
/// table in which the group settles an evenly split outcome. It is for comparison only, and is never released.
/// </summary>
internal static class PrivBayes
{
    /// <summary>Null unless the outcome has two labels. With admissible columns, the mean over rows of their stratum's score.</summary>
    public static double? Score(CellList counts)
    {
        int[] outcomes = [.. counts.Cells.Select(cell => cell.Outcome).Distinct()];
        return outcomes.Length != 2 ? null
            : counts.Cells.GroupBy(cell => cell.Stratum).Sum(stratum => -Distance(stratum, outcomes[0])) / counts.Cells.Sum(cell => cell.Count);
    }

    // Each group keeps one of its two cells, and each outcome is then filled up to half of the rows.
    private static double Distance(IEnumerable<Cell> cells, int first)
    {
        IEnumerable<(long First, long Second)> kept = [(0, 0)];
        foreach (var group in cells.GroupBy(cell => cell.Protected))
        {
            long withFirst = group.Where(cell => cell.Outcome == first).Sum(cell => cell.Count), withSecond = group.Sum(cell => cell.Count) - withFirst;
            kept = kept.SelectMany(sums => new[] { (sums.First + withFirst, sums.Second), (sums.First, sums.Second + withSecond) }).ToHashSet();
        }

        double half = cells.Sum(cell => cell.Count) / 2.0;
        return kept.Min(sums => Math.Max(0, half - sums.First) + Math.Max(0, half - sums.Second));
    }
}

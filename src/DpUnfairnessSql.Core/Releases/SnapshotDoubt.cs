using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Releases;

/// <summary>How far a snapshot's sums may be from the cells of its table, in units.</summary>
internal static class SnapshotDoubt
{
    // How often noise alone may make empty rows look occupied.
    private const double FalselyOccupied = 1e-4;

    /// <summary>A bound on the sum of the sizes of the noises in a tally's cells.</summary>
    public static long InAllCells(SnapshotSums sums, Tally tally, double miss)
    {
        double scale = CountNoise.Of(sums.Snapshot).Noise.Scale;
        int[] draws = [.. sums.Of(tally).Select(cell => cell.Draws)];

        // Each draw is within a unit of a continuous one.
        return Whole(scale == 0 ? 0 : draws.Sum() + (scale * LaplaceSum.BoundOnSizes(draws, miss)));
    }

    /// <summary>The most units that some rows with this sum hold, or 0 unless they clearly hold some.</summary>
    public static long ClearlyHeld(Snapshot snapshot, double units, int draws)
    {
        double ofNoise = CountNoise.Of(snapshot).Noise.CloseBoundOnSum(draws, FalselyOccupied);
        return units > ofNoise ? Whole(units + ofNoise) : 0;
    }

    /// <summary>Those whom discovery may have pooled as (other) in a column whose labels the call left open.</summary>
    public static long Pooled(PrivateCounts counts, Criterion criterion)
    {
        Snapshot snapshot = counts.Sums!.Snapshot;
        Func<int, bool> IsPooledIn(IReadOnlyList<string> columns)
        {
            Combinations labels = counts.Plan.CombinationsOf(columns)!;
            bool[] isOpen = [.. columns.Select(column => counts.Plan.RecodingOf(column).Labels is null)];
            return number => labels.PartsOf(number).Where((_, place) => isOpen[place]).Contains(Label.Other);
        }

        Func<int, bool> stratum = IsPooledIn(criterion.Admissible);
        Func<int, bool> group = IsPooledIn(criterion.Protected);
        Func<int, bool> outcome = IsPooledIn(criterion.Outcome);
        bool IsPooled(Cell cell) => stratum(cell.Stratum) || group(cell.Protected) || outcome(cell.Outcome);
        SummedCell[] pooled =
            snapshot.Hidden > 0 ? [.. counts.Sums.Of(new(criterion)).Where(sum => IsPooled(sum.Cell))] : [];
        return ClearlyHeld(snapshot, pooled.Sum(sum => (double)sum.Cell.Count), pooled.Sum(sum => sum.Draws));
    }

    private static long Whole(double units) => (long)Math.Min(Math.Ceiling(units), CellList.MaxRows);
}

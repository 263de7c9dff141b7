using DpUnfairnessSql.Measures;

namespace DpUnfairnessSql.MaxSat;

/// <summary>
/// Tries every target count for every outcome. A higher copy number never gains more than a lower one, so the best
/// columns of an outcome are its first few. Given the columns, the best rectangle takes each row that gains.
/// </summary>
internal static class TargetEnumeration
{
    public static double Steps(RectangleProblem problem) =>
        problem.FirstColumns.Zip(problem.FirstColumns.Skip(1)).Aggregate((double)problem.Rows, (steps, span) => steps * (span.Second - span.First + 1));

    public static long BestGain(RectangleProblem problem, Deadline deadline)
    {
        long[][] columns = [.. Enumerable.Range(0, problem.Columns).Select(column => ColumnOf(problem, column))];
        int[] first = problem.FirstColumns;
        int[] end = first[..^1];
        int[] direction = [.. end.Select(_ => 1)];
        long[] rowGains = new long[problem.Rows];
        long checkEvery = Math.Max(1, 1_000_000 / problem.Rows);
        long best = 0;

        // Each target sweeps up and down in turn, so that each choice differs from the last in one column.
        for (long step = 1, nextCheck = checkEvery; ; step++)
        {
            int outcome = 0;
            while (end[outcome] == first[direction[outcome] > 0 ? outcome + 1 : outcome])
            {
                direction[outcome] = -direction[outcome];
                if (++outcome == end.Length)
                {
                    return best;
                }
            }

            int changed = direction[outcome] > 0 ? end[outcome]++ : --end[outcome];
            best = Math.Max(best, PositiveSum.AfterAdding(rowGains, columns[changed], direction[outcome]));
            if (step == nextCheck)
            {
                deadline.ThrowIfPassed();
                nextCheck += checkEvery;
            }
        }
    }

    private static long[] ColumnOf(RectangleProblem problem, int column) =>
        [.. Enumerable.Range(0, problem.Rows).Select(row => problem.GainsOf(row)[column])];
}

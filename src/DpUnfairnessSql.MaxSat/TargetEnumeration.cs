using DpUnfairnessSql.Measures;

namespace DpUnfairnessSql.MaxSat;

/// <summary>
/// Tries every target count for every outcome. A higher copy number never gains more than a lower
/// one, so the best columns of an outcome are its first few. Given the columns, the best rectangle
/// takes each row that gains.
/// </summary>
internal static class TargetEnumeration
{
    public static double Steps(RectangleProblem problem)
    {
        int[] first = problem.FirstColumns;
        double steps = problem.Rows;
        for (int outcome = 0; outcome < first.Length - 1; outcome++)
        {
            int targets = first[outcome + 1] - first[outcome] + 1;
            steps *= targets;
        }

        return steps;
    }

    public static long BestGain(RectangleProblem problem, Deadline deadline)
    {
        long[][] columns = [.. Enumerable.Range(0, problem.Columns).Select(each => GainsOfColumn(problem, each))];
        int[] first = problem.FirstColumns;
        int[] end = first[..^1];
        int[] direction = [.. end.Select(_ => 1)];
        var rows = new RunningGains(problem.Rows, deadline);

        // Each target sweeps up and down in turn, so that each choice differs from the last in one column.
        while (true)
        {
            // Turn round each target that is at the end of its sweep, and move the first that is not.
            int outcome = 0;
            while (end[outcome] == SweepEnd(first, outcome, direction[outcome]))
            {
                direction[outcome] = -direction[outcome];
                outcome++;
                if (outcome == end.Length)
                {
                    return rows.Best;
                }
            }

            int sign = direction[outcome];
            int changed = sign > 0 ? end[outcome] : end[outcome] - 1;
            end[outcome] += sign;
            rows.Add(columns[changed], sign);
        }
    }

    private static int SweepEnd(int[] firstColumns, int outcome, int direction) =>
        firstColumns[direction > 0 ? outcome + 1 : outcome];

    private static long[] GainsOfColumn(RectangleProblem problem, int column) =>
        [.. Enumerable.Range(0, problem.Rows).Select(row => problem.GainsOf(row)[column])];
}

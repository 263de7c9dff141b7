using System.Numerics;
using DpUnfairnessSql.Measures;

namespace DpUnfairnessSql.MaxSat;

/// <summary>
/// Tries every set of rows. Given the rows, the best rectangle takes each column that gains.
/// </summary>
internal static class RowEnumeration
{
    public static double Steps(RectangleProblem problem) =>
        Math.ScaleB(problem.Columns, problem.Rows);

    public static long BestGain(RectangleProblem problem, Deadline deadline)
    {
        var columns = new RunningGains(problem.Columns, deadline);

        // In Gray-code order, each set differs from the last in one row.
        for (long step = 1; step < 1L << problem.Rows; step++)
        {
            int row = BitOperations.TrailingZeroCount(step);
            long chosenRows = step ^ (step >> 1);
            long isChosen = (chosenRows >> row) & 1;
            columns.Add(problem.GainsOf(row), sign: isChosen == 1 ? 1 : -1);
        }

        return columns.Best;
    }
}

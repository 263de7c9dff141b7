using DpUnfairnessSql.Measures;

namespace DpUnfairnessSql.MaxSat;

/// <summary>
/// The general solver: one selector for each row and column, and one weighted soft clause for each cell.
/// </summary>
internal static class Z3Solver
{
    private const int MaxClauses = 1_000_000;

    public static long BestGain(RectangleProblem problem, Deadline deadline)
    {
        if ((long)problem.Rows * problem.Columns > MaxClauses)
        {
            throw RectangleProblem.TooLarge();
        }

        using var z3 = new Z3Optimizer();
        nint[] rows = Selectors(z3, problem.Rows);
        nint[] columns = Selectors(z3, problem.Columns);
        for (int row = 0; row < problem.Rows; row++)
        {
            deadline.ThrowIfPassed();
            for (int column = 0; column < problem.Columns; column++)
            {
                long gain = problem.GainsOf(row)[column];
                nint rowLeftOut = z3.Not(rows[row]);
                nint columnLeftOut = z3.Not(columns[column]);
                nint outside = z3.Or(rowLeftOut, columnLeftOut);
                nint preferred = gain > 0 ? z3.Not(outside) : outside;
                z3.Prefer(preferred, Math.Abs(gain));
            }
        }

        bool[] chosen = z3.Solve([.. rows, .. columns], deadline);
        int[] keptRows = Places(chosen[..problem.Rows]);
        int[] keptColumns = Places(chosen[problem.Rows..]);
        return keptRows.Sum(row => keptColumns.Sum(column => problem.GainsOf(row)[column]));
    }

    private static nint[] Selectors(Z3Optimizer z3, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => z3.Variable())];

    private static int[] Places(bool[] isChosen) =>
        [.. Enumerable.Range(0, isChosen.Length).Where(place => isChosen[place])];
}

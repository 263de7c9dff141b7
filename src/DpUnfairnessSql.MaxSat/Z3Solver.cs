using DpUnfairnessSql.Measures;

namespace DpUnfairnessSql.MaxSat;

/// <summary>The general solver: one selector for each row and column, and one weighted soft clause for each cell.</summary>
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
        nint[] selectors = [.. Enumerable.Range(0, problem.Rows + problem.Columns).Select(_ => z3.Variable())];
        for (int row = 0; row < problem.Rows; row++)
        {
            deadline.ThrowIfPassed();
            for (int column = 0; column < problem.Columns; column++)
            {
                long gain = problem.GainsOf(row)[column];
                nint outside = z3.Or(z3.Not(selectors[row]), z3.Not(selectors[problem.Rows + column]));
                z3.Prefer(gain > 0 ? z3.Not(outside) : outside, Math.Abs(gain));
            }
        }

        bool[] chosen = z3.Solve(selectors, deadline);
        return Enumerable.Range(0, problem.Rows).Where(row => chosen[row]).Sum(row =>
            Enumerable.Range(0, problem.Columns).Where(column => chosen[problem.Rows + column]).Sum(column => problem.GainsOf(row)[column]));
    }
}

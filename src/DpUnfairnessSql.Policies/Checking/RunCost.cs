using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>What a policy's checks cost together, in words and against a budget.</summary>
internal static class RunCost
{
    public static string Of(PolicyFile policy) => CheckWords.Amounts(policy.Epsilon, policy.Delta);

    public static string Left(BudgetStatus budget) =>
        CheckWords.Amounts(budget.EpsilonRemaining, budget.DeltaRemaining);

    /// <summary>Why the run does not fit the budget, or null if it does.</summary>
    public static string? Shortfall(IReadOnlyList<PolicyCheck> unpaid, BudgetStatus budget) => Shortfall(
        Budgeting.Total(unpaid.Select(check => check.Epsilon)),
        Budgeting.Total(unpaid.Select(check => check.Delta)),
        budget);

    public static string? Shortfall(double epsilon, double delta, BudgetStatus budget)
    {
        if (double.IsPositiveInfinity(epsilon))
        {
            return "epsilon 'inf' is refused under a privacy budget, because the exact value is not private";
        }

        string needed = CheckWords.Amounts(epsilon, delta);
        string shortfall = $"privacy budget exceeded: the run needs {needed}, and only {Left(budget)} remain";
        if (epsilon > budget.EpsilonRemaining)
        {
            return shortfall;
        }

        return delta > budget.DeltaRemaining ? $"{shortfall}. Declared labels need no delta" : null;
    }
}

namespace DpUnfairnessSql.Budget;

/// <summary>The most that may be spent.</summary>
internal readonly record struct Caps(ExactDecimal Epsilon, ExactDecimal Delta)
{
    public static Caps Of(double epsilon, double delta)
    {
        if (epsilon is not (>= 0 and < double.PositiveInfinity))
        {
            throw UnfairnessException.InArgument("budget", $"must be a finite number of zero or more, not {epsilon.Spell()}");
        }

        return delta is >= 0 and < 1
            ? new(ExactDecimal.Of(epsilon), ExactDecimal.Of(delta))
            : throw UnfairnessException.InArgument("budget-delta", $"must be at least 0 and below 1, not {delta.Spell()}");
    }

    public LedgerEntry At(DateTime when) => new() { When = when, Function = "set_budget", Epsilon = Epsilon.ToDouble(), Delta = Delta.ToDouble() };
}

/// <summary>The rule of every budget: epsilons add, deltas add, and neither sum may pass its cap. A null sum is infinite.</summary>
internal sealed record Balance(Caps? Caps, ExactDecimal? EpsilonSpent, ExactDecimal DeltaSpent)
{
    public BudgetStatus Status => new()
    {
        EpsilonTotal = Caps?.Epsilon.ToDouble() ?? double.PositiveInfinity,
        EpsilonSpent = EpsilonSpent?.ToDouble() ?? double.PositiveInfinity,
        EpsilonRemaining = Remaining(Caps?.Epsilon, EpsilonSpent),
        DeltaTotal = Caps?.Delta.ToDouble() ?? double.PositiveInfinity,
        DeltaSpent = DeltaSpent.ToDouble(),
        DeltaRemaining = Remaining(Caps?.Delta, DeltaSpent),
    };

    public Balance After(Charge charge)
    {
        if (Caps is { } caps)
        {
            if (charge.Epsilon is not { } epsilon)
            {
                throw new BudgetExceededException("epsilon: 'inf' is refused under a privacy budget, because the exact value is not private");
            }

            Require("epsilon", epsilon, EpsilonSpent, caps.Epsilon);
            Require("delta", charge.Delta, DeltaSpent, caps.Delta);
        }

        return this with { EpsilonSpent = EpsilonSpent + charge.Epsilon, DeltaSpent = DeltaSpent + charge.Delta };
    }

    private static void Require(string name, ExactDecimal cost, ExactDecimal? spent, ExactDecimal cap)
    {
        if (cost > ExactDecimal.Zero && (spent is null || spent + cost > cap))
        {
            throw new BudgetExceededException(
                $"privacy budget exceeded: this call needs {name} {cost.ToDouble().Spell()}, and only {Remaining(cap, spent).Spell()} remains. Nothing was charged");
        }
    }

    private static double Remaining(ExactDecimal? cap, ExactDecimal? spent) =>
        cap is null ? double.PositiveInfinity : Math.Max(0, (cap - spent)?.ToDoubleAtMost() ?? 0);
}

namespace DpUnfairnessSql.Budget;

/// <summary>The most that may be spent.</summary>
internal readonly record struct Caps(ExactDecimal Epsilon, ExactDecimal Delta)
{
    public static Caps Of(double epsilon, double delta)
    {
        if (!double.IsFinite(epsilon) || epsilon < 0)
        {
            throw UnfairnessException.InArgument(
                "budget", $"must be a finite number of zero or more, not {epsilon.ToText()}");
        }

        if (double.IsNaN(delta) || delta < 0 || delta >= 1)
        {
            throw UnfairnessException.InArgument(
                "budget_delta", $"must be at least 0 and below 1, not {delta.ToText()}");
        }

        return new(ExactDecimal.Of(epsilon), ExactDecimal.Of(delta));
    }

    public LedgerEntry At(DateTime when) => new()
    {
        When = when,
        Function = "set_budget",
        Epsilon = Epsilon.ToDouble(),
        Delta = Delta.ToDouble(),
    };
}

/// <summary>
/// The rule of every budget: epsilons add, deltas add, and neither sum may pass its cap. A null
/// sum is infinite.
/// </summary>
internal sealed record Balance(Caps? Caps, ExactDecimal? EpsilonSpent, ExactDecimal DeltaSpent)
{
    private static Phrase NoDelta =>
        $"Declared labels need no delta: give {new Mention("labels")} for each column of the criterion, " +
        $"or {new Mention("favorable")} for its outcome";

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
        if (Caps is Caps caps)
        {
            if (charge.Epsilon is not ExactDecimal epsilon)
            {
                throw new BudgetExceededException(
                    "epsilon: 'inf' is refused under a privacy budget, " +
                    "because the exact value is not private");
            }

            Require("epsilon", epsilon, EpsilonSpent, caps.Epsilon);
            Require("delta", charge.Delta, DeltaSpent, caps.Delta);
        }

        return this with
        {
            EpsilonSpent = EpsilonSpent + charge.Epsilon,
            DeltaSpent = DeltaSpent + charge.Delta,
        };
    }

    public Balance AfterAll(IEnumerable<PendingCharge> charges) =>
        charges.Aggregate(this, (balance, pending) => balance.After(pending.Charge));

    private static void Require(
        string name, ExactDecimal cost, ExactDecimal? spent, ExactDecimal cap)
    {
        bool passesCap = spent is null || spent + cost > cap;
        if (cost > ExactDecimal.Zero && passesCap)
        {
            string needed = cost.ToDouble().ToText();
            string remaining = Remaining(cap, spent).ToText();
            throw new BudgetExceededException(
                $"privacy budget exceeded: this call needs {name} {needed}, " +
                $"and only {remaining} remains. This call was not charged. " +
                "Earlier calls stay charged, even in the same statement",
                name == "delta" ? NoDelta : null);
        }
    }

    private static double Remaining(ExactDecimal? cap, ExactDecimal? spent)
    {
        if (cap is null)
        {
            return double.PositiveInfinity;
        }

        if (spent is null)
        {
            return 0;
        }

        ExactDecimal remaining = cap.Value - spent.Value;
        return Math.Max(0, remaining.ToDoubleAtMost());
    }
}

using System.ComponentModel;
using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql;

/// <summary>
/// Plans several calls within one budget. It adds as a ledger does, in exact decimals, where
/// dividing doubles can give shares that add up to more than their total.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Budgeting
{
    /// <summary>Refuses an epsilon that no function would take. Infinity passes.</summary>
    /// <exception cref="UnfairnessException">It is not a number of at least 1e-12.</exception>
    public static void CheckEpsilon(double epsilon) => _ = Epsilon.Of(epsilon);

    /// <summary>One of that many equal shares, which together never pass the total.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The total is not zero or more, or there are no shares.
    /// </exception>
    public static double Share(double total, int shares)
    {
        RequireZeroOrMore(total, nameof(total));
        ArgumentOutOfRangeException.ThrowIfLessThan(shares, 1);
        if (double.IsPositiveInfinity(total))
        {
            return total;
        }

        double share = total / shares;
        while (Times(share, shares) > ExactDecimal.Of(total))
        {
            share = Math.BitDecrement(share);
        }

        return share;
    }

    /// <summary>The most that can still be spent of a total, after that many shares.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// An argument is not zero or more, or the shares pass the total.
    /// </exception>
    public static double Remainder(double total, double share, int shares)
    {
        RequireZeroOrMore(total, nameof(total));
        RequireZeroOrMore(share, nameof(share));
        ArgumentOutOfRangeException.ThrowIfNegative(shares);
        if (double.IsPositiveInfinity(total))
        {
            return total;
        }

        if (double.IsPositiveInfinity(share) || Times(share, shares) > ExactDecimal.Of(total))
        {
            throw new ArgumentOutOfRangeException(nameof(share), "The shares pass the total.");
        }

        ExactDecimal remainder = ExactDecimal.Of(total) - Times(share, shares);
        return remainder.ToDoubleAtMost();
    }

    /// <summary>The least total that covers all of these costs.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A cost is not zero or more.</exception>
    public static double Total(IEnumerable<double> costs)
    {
        ExactDecimal sum = ExactDecimal.Zero;
        foreach (double cost in costs)
        {
            RequireZeroOrMore(cost, nameof(costs));
            if (double.IsPositiveInfinity(cost))
            {
                return cost;
            }

            sum += ExactDecimal.Of(cost);
        }

        double total = sum.ToDouble();
        return double.IsFinite(total) && sum > ExactDecimal.Of(total) ? Math.BitIncrement(total) : total;
    }

    /// <summary>Refuses a cost that does not fit what remains. It reserves nothing.</summary>
    /// <exception cref="BudgetExceededException">The cost does not fit.</exception>
    /// <exception cref="UnfairnessException">The epsilon or the delta is out of range.</exception>
    public static void RequireRoom(BudgetStatus budget, double epsilon, double delta = 0)
    {
        ExactDecimal? exactEpsilon = Epsilon.Of(epsilon).Whole;
        if (delta is not (>= 0 and < 1))
        {
            throw UnfairnessException.InArgument("delta", "must be at least 0 and below 1");
        }

        if (double.IsPositiveInfinity(budget.EpsilonTotal))
        {
            return;
        }

        var remaining = Caps.Of(budget.EpsilonRemaining, budget.DeltaRemaining);
        var balance = new Balance(remaining, ExactDecimal.Zero, ExactDecimal.Zero);
        var cost = new Charge("", "", "", exactEpsilon, ExactDecimal.Of(delta));
        balance.After(cost);
    }

    private static ExactDecimal Times(double share, int shares) =>
        ExactDecimal.Of(share) * ExactDecimal.Of(shares);

    private static void RequireZeroOrMore(double value, string parameter)
    {
        if (value is not >= 0)
        {
            throw new ArgumentOutOfRangeException(parameter, value, "It must be zero or more.");
        }
    }
}

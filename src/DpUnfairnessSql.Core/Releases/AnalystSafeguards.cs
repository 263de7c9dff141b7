using System.Numerics;
using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Releases;

/// <summary>For an analyst: nothing that they can steer may depend on the rows, except through paid noise.</summary>
/// <param name="budget">Has the caps.</param>
/// <param name="minimumCharge">The least epsilon that a call is charged. Null is a thousandth of the cap.</param>
internal sealed class AnalystSafeguards(IBudget budget, double? minimumCharge) : Safeguards
{
    // The test of the cell limit takes one of this many parts of a call's epsilon.
    private const int Parts = 100;

    // How often, at most, the noise refuses a table that is within the limit.
    private const double FalseRefusals = 1e-9;

    // Stands for a size that is private: more people than there are.
    private const long EveryoneAlive = 10_000_000_000;

    /// <summary>
    /// The delta to set a threshold for. Each of n people with a label of their own is shown with a chance of this,
    /// so a whole budget of such calls shows at most <see cref="Safeguards.FewPeople"/> of them on average.
    /// </summary>
    public static double ThresholdDelta(double delta, long rowCount, double deltaCap) =>
        delta * Math.Min(1, FewPeople / (rowCount * deltaCap));

    public static Epsilon AfterCellLimit(Epsilon epsilon) => epsilon.Part(Parts - 1, Parts);

    /// <summary>Time is not paid for with noise, so the number of calls must be finite.</summary>
    public override PrivacyCost Price(PrivacyCost asked)
    {
        double least = minimumCharge ?? Thousandth(budget.Status().EpsilonTotal);
        return asked with { Epsilon = asked.Epsilon.ChargedAtLeast(least) };
    }

    public override (PrivateCounts Counts, Allowance Left) Count(Request request, Counter count, Allowance paid)
    {
        // An engine stops only past the higher of the two limits, where the table is refused on either path below.
        int limit = request.Plan.MaxCells;
        int noisyLimit = NoisyLimit(request.Plan, paid);
        CountPlan plan = request.Plan with { MaxCells = Math.Max(limit, noisyLimit), IsForAnalyst = true };
        long? mostPeople = plan.HasPrivateSize ? request.PublicSize() ?? EveryoneAlive : null;
        IReadOnlyList<CellList> tallies = count(plan);
        if (tallies.Any(tally => tally.Cells.Count > plan.MaxCells))
        {
            throw CellList.TooManyCells(limit);
        }

        // The noisy limit must stay secret, so no later error may name it or turn on it.
        var counts = new PrivateCounts(plan with { MaxCells = limit }, tallies, request.Source, plan.MaxCells);

        // A table has no more cells than its rows can be in, so a public n can settle it.
        long rows = mostPeople ?? counts.TrueUnits;
        Allowance left = paid;
        if (rows * plan.People.CellsOfRow > limit)
        {
            if (counts.MostCells > noisyLimit)
            {
                throw CellList.TooManyCells(limit);
            }

            left = left with { Epsilon = AfterCellLimit(paid.Epsilon) };
        }

        if (paid.Delta > 0)
        {
            left = left with { Delta = ThresholdDelta(paid.Delta, rows, budget.Status().DeltaTotal) };
        }

        return (counts, left);
    }

    private static double Thousandth(double cap) => (ExactDecimal.Of(cap) * ExactDecimal.Of(0.001)).ToDoubleAtMost();

    /// <summary>
    /// A changed person moves each tally's number of cells, and so the largest of them, by at most the cells that one
    /// can be in. Comparing that with a noisy limit is the Laplace mechanism. The margin and the clamp are public.
    /// </summary>
    private static int NoisyLimit(CountPlan plan, Allowance paid)
    {
        long mostCells = Math.Max(plan.People.MostCells, plan.People.CellsOfRow);
        DiscreteLaplace noise = paid.Epsilon.Part(1, Parts).NoiseFor(mostCells);
        BigInteger noisy = plan.MaxCells + noise.Radius(FalseRefusals) + noise.Sample(paid.Random);
        return (int)BigInteger.Clamp(noisy, 0, int.MaxValue - 1);
    }
}

using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Cells;

/// <summary>Releases cells with their labels.</summary>
/// <remarks>
/// The noise covers the cells that both neighbours have, which is all of them if the labels are public. Otherwise a
/// cell that only one has holds one person, and delta covers its reaching the threshold. Each spelling of a label is
/// a cell of its own, so it must earn its own release.
/// </remarks>
internal sealed class CellMechanism(Criterion criterion, long mostRows) : Mechanism
{
    // A changed person's units leave some cells and enter others.
    private const int Sensitivity = 2;

    public override IReadOnlyList<Criterion> Criteria => [criterion];

    /// <summary>The least noisy count that is shown. One person reaches it with a chance of at most delta.</summary>
    public static BigInteger Threshold(Epsilon epsilon, double delta, People people) =>
        people.Units + NoiseFor(epsilon, people).TailStart(delta / people.MostCells);

    public override bool UsesThreshold(CountPlan plan) => !plan.HasPublicLabels(criterion.Columns);

    public override double DeclaredCells(CountPlan plan) =>
        UsesThreshold(plan) ? 0 : plan.CountOfCombinations(criterion.Columns);

    public override bool NeedsLabels(CountPlan plan) => UsesThreshold(plan);

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        DiscreteLaplace noise = NoiseFor(allowance.Epsilon, counts.Plan.People);
        BigInteger Noisy(long count)
        {
            allowance.Cancellation.ThrowIfCancellationRequested();
            return count + noise.Sample(allowance.Random);
        }

        List<LabelledCell> released;
        HiddenPeople hidden = HiddenPeople.None;
        if (UsesThreshold(counts.Plan))
        {
            BigInteger threshold = Threshold(allowance.Epsilon, allowance.Delta, counts.Plan.People);
            released = [.. AboveThreshold(counts, Noisy, threshold)];
            int? outcomes = counts.Plan.CombinationsOf(criterion.Outcome)?.Count;
            hidden = HiddenPeople.Beside(released, counts.Size, threshold, noise, outcomes);
        }
        else
        {
            released = [.. EveryCombination(counts, Noisy)];
        }

        IEnumerable<CellResult> rows = new CellSummary(released, counts.Size, hidden).MostDeviantFirst();
        return [.. rows.Take((int)Math.Min(mostRows, int.MaxValue))];
    }

    private static Cell Observed(Cell cell, BigInteger noisy, PrivateCounts counts) =>
        cell with { Count = (long)BigInteger.Clamp(noisy, 0, counts.MostUnits) };

    private static DiscreteLaplace NoiseFor(Epsilon epsilon, People people) =>
        epsilon.NoiseFor(Sensitivity * people.Units);

    private IEnumerable<LabelledCell> AboveThreshold(
        PrivateCounts counts, Func<long, BigInteger> addNoise, BigInteger threshold)
    {
        CellList cells = counts.CellsOf(new(criterion));
        foreach ((Cell cell, string?[] spelling) in cells.Cells.Zip(cells.Spellings))
        {
            BigInteger noisy = addNoise(cell.Count);
            if (noisy >= threshold)
            {
                yield return LabelledCell.Of(Observed(cell, noisy, counts), spelling, criterion, counts.Plan);
            }
        }
    }

    private IEnumerable<LabelledCell> EveryCombination(PrivateCounts counts, Func<long, BigInteger> addNoise)
    {
        Combinations strata = counts.Plan.CombinationsOf(criterion.Admissible)!;
        Combinations groups = counts.Plan.CombinationsOf(criterion.Protected)!;
        Combinations outcomes = counts.Plan.CombinationsOf(criterion.Outcome)!;
        Dictionary<Cell, long> occupied = counts.CellsOf(new(criterion)).Cells
            .ToDictionary(cell => cell with { Count = 0 }, cell => cell.Count);
        return
            from stratum in Enumerable.Range(0, strata.Count)
            from @protected in Enumerable.Range(0, groups.Count)
            from outcome in Enumerable.Range(0, outcomes.Count)
            let cell = new Cell(stratum, @protected, outcome, Count: 0)
            let observed = Observed(cell, addNoise(occupied.GetValueOrDefault(cell)), counts)
            select new LabelledCell(observed, groups.Label(@protected), outcomes.Label(outcome), strata.Label(stratum));
    }
}

using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Cells;

/// <summary>Releases cells with their labels. <see cref="NoisyHistogram"/> has the proof.</summary>
internal abstract class CellHistogram(Criterion criterion) : Mechanism
{
    public override IReadOnlyList<Criterion> Criteria => [criterion];

    public override bool UsesThreshold(CountPlan plan) => !plan.HasPublicLabels(criterion.Columns);

    public override double DeclaredCells(CountPlan plan) =>
        UsesThreshold(plan) ? 0 : plan.CountOfCombinations(criterion.Columns);

    public override bool NeedsLabels(CountPlan plan) => UsesThreshold(plan);

    public sealed override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        CountPlan plan = counts.Plan;
        CellList cells = counts.CellsOf(new(criterion));
        var histogram = new NoisyHistogram(allowance, plan.People, hasPublicLabels: !UsesThreshold(plan));
        Cell Observed<TKey>(Cell cell, Bar<TKey> noisy) =>
            cell with { Count = (long)BigInteger.Clamp(noisy.Total, 0, counts.MostUnits) };

        LabelledCell Spelt(Bar<int> bar) =>
            LabelledCell.Of(Observed(cells.Cells[bar.Key], bar), cells.Spellings[bar.Key], criterion, plan);

        LabelledCell Declared(Bar<LabelledCell> bar) => bar.Key with { Cell = Observed(bar.Key.Cell, bar) };

        IEnumerable<LabelledCell> released = UsesThreshold(plan)
            ? histogram.Release(cells.Cells.Select((cell, place) => new Bar<int>(place, cell.Count))).Select(Spelt)
            : histogram.Release(EveryCombination(cells, plan)).Select(Declared);
        return [.. RowsOf([.. released], histogram, counts.Size, plan)];
    }

    /// <summary>Sees nothing private, so whatever it makes of the cells costs nothing more.</summary>
    protected abstract IEnumerable<IResultRow> RowsOf(
        IReadOnlyList<LabelledCell> released, NoisyHistogram histogram, TableSize size, CountPlan plan);

    private IEnumerable<Bar<LabelledCell>> EveryCombination(CellList cells, CountPlan plan)
    {
        Combinations strata = plan.CombinationsOf(criterion.Admissible)!;
        Combinations groups = plan.CombinationsOf(criterion.Protected)!;
        Combinations outcomes = plan.CombinationsOf(criterion.Outcome)!;
        Dictionary<Cell, long> occupied = cells.Cells.ToDictionary(cell => cell with { Count = 0 }, cell => cell.Count);
        return
            from stratum in Enumerable.Range(0, strata.Count)
            from @protected in Enumerable.Range(0, groups.Count)
            from outcome in Enumerable.Range(0, outcomes.Count)
            let cell = new Cell(stratum, @protected, outcome, Count: 0)
            let labelled =
                new LabelledCell(cell, groups.LabelOf(@protected), outcomes.LabelOf(outcome), strata.LabelOf(stratum))
            select new Bar<LabelledCell>(labelled, occupied.GetValueOrDefault(cell));
    }
}

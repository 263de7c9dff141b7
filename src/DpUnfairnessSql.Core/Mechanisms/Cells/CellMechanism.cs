using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Cells;

/// <summary>Gives the released cells that are furthest from independence.</summary>
internal sealed class CellMechanism(Criterion criterion, long mostRows) : CellHistogram(criterion)
{
    protected override IEnumerable<IResultRow> RowsOf(
        IReadOnlyList<LabelledCell> released, NoisyHistogram histogram, TableSize size, CountPlan plan)
    {
        var summary = new CellSummary(released, size, histogram, plan.CombinationsOf(Criteria[0].Outcome)?.Count);
        return summary.MostDeviantFirst().Take((int)Math.Min(mostRows, int.MaxValue));
    }
}

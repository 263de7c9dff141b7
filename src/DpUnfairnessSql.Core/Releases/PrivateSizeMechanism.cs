using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Releases;

/// <summary>Where the size is private: releases each segment's size, then runs a mechanism on each.</summary>
/// <remarks>
/// A changed person may leave, enter or move, so any change is a removal and an addition, and each must cost half of
/// epsilon. A person's units are shared out among the segments, so one addition moves the sizes by that many units in
/// all, and the segments together cost no more than one.
/// Without segments, the size and the statistic each take noise for the whole of epsilon. If a person's weight goes
/// from w to w′, the size loses |w − w′|·ε/2 and the statistic (w + w′)·ε/2, which is at most ε together.
/// </remarks>
internal sealed class PrivateSizeMechanism(Mechanism inner, bool hasSegments) : WrappingMechanism(inner)
{
    // With segments, the sizes take one of this many parts of epsilon.
    private const int Parts = 5;

    // An empty segment still takes its draws and its row, for about the time of this many cells.
    private const int CellsInCostOfSegment = 10;

    public override int Passes => base.Passes + (hasSegments ? 2 : 0);

    public override bool UsesThreshold(CountPlan plan) =>
        base.UsesThreshold(plan) || !plan.HasPublicLabels(plan.Segments);

    public override double DeclaredCells(CountPlan plan) =>
        plan.CountOfCombinations(plan.Segments) * Math.Max(CellsInCostOfSegment, base.DeclaredCells(plan));

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        CountPlan plan = counts.Plan;
        bool hasTwoThresholds = Inner.UsesThreshold(plan) && !plan.HasPublicLabels(plan.Segments);
        (int parts, int ofStatistics) = hasSegments ? (Parts, Parts - 1) : (1, 1);
        Allowance forSizes = allowance with
        {
            Epsilon = allowance.Epsilon.Part(1, parts),
            Delta = allowance.Delta / (hasTwoThresholds ? 2 : 1),
        };
        Allowance forStatistics = forSizes with { Epsilon = allowance.Epsilon.Part(ofStatistics, parts) };

        var cells = new SegmentCells(counts);
        ShownSegment[] shown = [.. new SegmentRelease(cells, plan, forSizes).Release()];
        RequireFew(shown.Length, plan);
        List<IResultRow> rows = [];
        foreach (ShownSegment segment in shown)
        {
            allowance.Cancellation.ThrowIfCancellationRequested();
            PrivateCounts own = cells.CountsOf(segment.Parts, segment.Size);
            IReadOnlyList<IResultRow> released = Inner.Release(own, forStatistics);
            rows.AddRange(released.Cast<ISegmentRow>().Select(row => row.InSegment(segment.Label)));
        }

        return rows;
    }

    private static void RequireFew(int shown, CountPlan plan)
    {
        double declaredCells = plan.Criteria.Max(criterion => plan.CountOfCombinations(criterion.Columns));
        if (shown > CountPlan.MaxSegments || shown * declaredCells > plan.MaxCells)
        {
            throw UnfairnessException.Of(
                ProblemCode.LimitExceeded,
                "per",
                column: null,
                $"{shown} segments would be shown, and a call may have {CountPlan.MaxSegments}, " +
                $"with {plan.MaxCells} declared cells in all",
                "Use bins, fewer columns or a filter");
        }
    }
}

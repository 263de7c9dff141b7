using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>Derives rates from a snapshot: the one that it is given, or one that it takes and does not show.</summary>
internal abstract class DerivedRates(RateSettings settings) : SnapshotMechanism(settings.Criterion)
{
    public override bool CoversProcess => settings.CoversProcess;

    public override string? UnfitForSnapshot => null;

    // A group's intervals take longer than its draws.
    public override int Passes => base.Passes + 24;

    protected RateSettings Settings => settings;

    public override void RequireFits(CountPlan plan)
    {
        base.RequireFits(plan);
        new RateMechanism(settings).RequireFits(plan);
    }

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        PrivateCounts summed = counts.Sums is null ? Summed(Take(counts, allowance), counts.Plan) : counts;
        return [.. Derive(summed.Sums!.Of(Tallies[0]), summed, allowance.Cancellation)];
    }

    protected abstract IEnumerable<GroupRateResult> Derive(
        IReadOnlyList<SummedCell> cells, PrivateCounts counts, CancellationToken cancellation);

    // The filter and the recodings went into the snapshot, whose labels are in the order of their keys.
    private static PrivateCounts Summed(Snapshot snapshot, CountPlan plan)
    {
        var asTaken = new CountPlan(plan.Tallies);
        return new SnapshotQuestion(snapshot, asTaken, new("snapshot")).Segments().Single().Counts;
    }
}

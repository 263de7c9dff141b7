using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>A row for each shown group.</summary>
internal sealed class RateMechanism(RateSettings settings) : Mechanism
{
    public RateSettings Settings => settings;

    public override IReadOnlyList<Criterion> Criteria => [settings.Criterion];

    public override bool CoversProcess => settings.CoversProcess;

    // A group takes two draws, though it may have one cell, and its intervals take about as long again.
    public override int Passes => 4;

    public override string? UnfitForSnapshot => settings.MaxValue is null ? null : "max_value";

    public override bool UsesThreshold(CountPlan plan) => !settings.HasPublicGroups(plan);

    public override double DeclaredCells(CountPlan plan) =>
        UsesThreshold(plan) ? 0 : plan.CountOfCombinations(settings.Criterion.Columns);

    public override bool NeedsLabels(CountPlan plan) => UsesThreshold(plan);

    public override void RequireFits(CountPlan plan)
    {
        if (CoversProcess && plan.People.MaxWeight is not null)
        {
            throw ReleaseParameters.Sampling.Invalid("takes people as equal draws, so it cannot go with max_weight");
        }
    }

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        RateTable rates = ReleaseStrata(counts, allowance);
        return [.. rates.Groups.Select(rates.RowOf)];
    }

    public RateTable ReleaseStrata(PrivateCounts counts, Allowance allowance) =>
        new GroupRelease(settings, counts, allowance).Release();
}

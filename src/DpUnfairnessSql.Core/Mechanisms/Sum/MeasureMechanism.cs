using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Sum;

/// <summary>A mechanism that releases measures, and so needs what they need.</summary>
internal abstract class MeasureMechanism(IReadOnlyList<Criterion> criteria, MeasureSettings settings) : Mechanism
{
    public override IReadOnlyList<Criterion> Criteria => criteria;

    public override IReadOnlyList<Tally> Tallies => settings.TalliesFor(criteria);

    public override IEnumerable<ResultColumn> ExtraColumns => CoversProcess ? [MeasureResult.ChanceColumn] : [];

    public override IEnumerable<string> Caveats => settings.Caveats;

    public override bool UsesSolver => settings.UsesSolver;

    public override bool CoversProcess => settings.CoversProcess;

    public override int Passes => criteria.Count * (settings.Measures.Count + (CoversProcess ? 1 : 0));

    public override string? UnfitForSnapshot => settings switch
    {
        { UsesSolver: true } => "MaxSAT",
        { NeedingPublicSize: Measure measure } => $"the method '{measure.Method}'",
        _ => CoversProcess ? "sampling for tvd" : null,
    };

    public MeasureSettings Settings => settings;

    public override void RequireFits(CountPlan plan) => settings.RequireFits(plan);
}

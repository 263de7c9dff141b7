using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate on the worst ratio or gap.</summary>
internal sealed class RateGate(RateMechanism judged, RateMeasure measure, GateSettings gate)
    : GateMechanism(judged, gate)
{
    public override IEnumerable<ResultColumn> ExtraColumns => [.. base.ExtraColumns, GateResult.MinPeopleColumn];

    protected override GateResult Judge(PrivateCounts counts, Allowance allowance)
    {
        People people = counts.Plan.People;
        return VerdictRule.Judge(judged.ReleaseStrata(counts, allowance), measure, Threshold) with
        {
            Criterion = CriterionText.Format(Criteria),
            Epsilon = allowance.Epsilon.Value,
            Sensitivity = people.FromUnits(NoisyHistogram.Sensitivity * people.Units),
        };
    }
}

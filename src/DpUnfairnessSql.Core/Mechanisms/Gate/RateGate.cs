using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate on the worst ratio or gap, over the compared groups that have a compared peer.</summary>
internal sealed class RateGate(RateMechanism judged, RateMeasure measure, GateSettings gate)
    : GateMechanism(judged, gate)
{
    public override IEnumerable<ResultColumn> ExtraColumns => [.. base.ExtraColumns, GateResult.MinPeopleColumn];

    protected override GateResult Judge(PrivateCounts counts, Allowance allowance)
    {
        RateTable rates = judged.ReleaseStrata(counts, allowance);
        RatedGroup[] groups = [.. rates.Strata.SelectMany(ComparedWithPeer)];
        People people = counts.Plan.People;
        double share = groups.Sum(group => group.People) / people.FromUnits(counts.Size.Divisor);
        bool speaksForTable = share >= 0.5;
        Estimate worst = measure.Worst(groups);

        // A misspelt favorable would look like equal rates. Only an owner of a whole source gets an error for it.
        bool isUntested = counts.Plan.IsForAnalyst || counts.Plan.HasPrivateSize;
        bool mayBeMisspelt = isUntested && groups.All(group => group.Rate.Low.IsZero);
        worst = speaksForTable && !mayBeMisspelt ? worst : measure.StretchedToUnfairEnd(worst);
        var result = new GateResult
        {
            Measure = measure.Name,
            Method = RateMeasure.Method,
            Criterion = CriterionText.Format(Criteria),
            Value = worst.Value.ToDoubleBeside(Threshold),
            CiLow = worst.Low.ToDoubleBeside(Threshold),
            CiHigh = worst.High.ToDoubleBeside(Threshold),
            Epsilon = allowance.Epsilon.Value,
            Sensitivity = people.FromUnits(GroupRelease.Sensitivity * people.Units),
            RowCount = counts.Size.RowCount,
            Threshold = Threshold,
            MinPeople = rates.MinPeople,
        };

        var reason = new GateReason(result, judged, counts.Plan);
        return result with { Reason = reason.OfRates(groups, share, speaksForTable) };
    }

    private static RatedGroup[] ComparedWithPeer(IEnumerable<RatedGroup> stratum)
    {
        RatedGroup[] compared = [.. stratum.Where(group => group.IsCompared)];
        return compared.Length > 1 ? compared : [];
    }
}

using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Margin;

/// <summary>The margin of a ratio or a gap: the lesser of its worst pair's, and of its evidence.</summary>
/// <param name="settings">What is compared.</param>
/// <param name="measure">The ratio or the gap.</param>
/// <param name="gate">The threshold.</param>
/// <param name="isExact">Whether epsilon is infinite, so that the rates give the verdict.</param>
internal sealed class RateMargin(RateSettings settings, RateMeasure measure, GateSettings gate, bool isExact)
    : MarginGate(gate, settings.Confidence)
{
    private readonly RateGate _ofRates = new(new(settings), measure, gate with { MustPass = false });

    public override IReadOnlyList<Criterion> Criteria => [settings.Criterion];

    public override IEnumerable<ResultColumn> ExtraColumns => [.. base.ExtraColumns, GateResult.MinPeopleColumn];

    public override bool JoinsSpellings => true;

    // The search goes through the groups up to 75 times, each far quicker than a measure's pass.
    public override int Passes => 8;

    public override IEnumerable<Problem> Warnings(CountPlan plan) => _ofRates.Warnings(plan);

    public override bool NeedsLabels(CountPlan plan) =>
        _ofRates.NeedsLabels(plan) && (isExact || Gate.IsStrict || settings.Apart.Matches.Any());

    // A margin is at most this size, so that must stand well clear of the noise.
    public override long? MinPeople(People people, Epsilon epsilon)
    {
        DiscreteLaplace noise = epsilon.NoiseFor(StepsInPerson);
        double steps = Gate.Monitor?.Alarm == Alarm.Doubt ? 100 * noise.Scale : 3 * (double)noise.BoundOnSum(1, Miss);

        // Under one person, a group that nobody has would be large enough.
        double least = Math.Ceiling(Math.Round(InPeople(new(Math.Max(steps, StepsInPerson)), people), 6));
        return (long)Math.Clamp(least, settings.MinPeople, 1e15);
    }

    public override BigInteger MarginOf(PrivateCounts counts, Allowance allowance)
    {
        CountPlan plan = counts.Plan;
        long stepsInUnit = StepsInPerson / plan.People.Units;
        double persons = MinPeople(plan.People, allowance.Epsilon)!.Value / (plan.People.MaxWeight ?? 1);
        var leastSize = (Int128)Math.Ceiling(Math.Clamp(persons, 1, 1e15) * StepsInPerson);
        bool hasReference = settings.Apart.Reference is not null;
        double range = measure.IsBetterWhenHigher ? 1 : settings.MaxValue ?? 1;
        Fraction threshold = Fraction.Of(Gate.Threshold) / Fraction.Of(range);
        var pairs = new PairMargin(measure.IsBetterWhenHigher, threshold, leastSize, stepsInUnit)
        {
            LowerIsReference = hasReference && settings.IsAdverse,
            HigherIsReference = hasReference && !settings.IsAdverse,
        };
        var sorter = new MarginStrata(settings, Gate.IsStrict, plan);
        IReadOnlyList<MarginStratum> strata = sorter.Of(counts.CellsOf(Tallies[0]));
        Int128 evidence = new Evidence(leastSize, stepsInUnit, hasReference).Of(strata, sorter.Listed, Gate.IsStrict);
        return Int128.Min(pairs.Least([.. strata.Select(stratum => stratum.Groups)], counts.MostUnits), evidence);
    }

    // Without noise a margin of zero can be settled too.
    protected override GateResult Judge(PrivateCounts counts, Allowance allowance)
    {
        GateResult result = base.Judge(counts, allowance);
        return isExact ? result with { Verdict = ExactVerdict(counts, allowance) } : result;
    }

    private Verdict ExactVerdict(PrivateCounts counts, Allowance allowance)
    {
        CountPlan plan = counts.Plan;
        Mechanism rates = plan.HasPrivateSize ? new PrivateSizeMechanism(_ofRates, plan.Segments.Count > 0) : _ofRates;
        Allowance withDelta = allowance with { Delta = ReleaseParameters.Delta.Read(null) };
        IReadOnlyList<IResultRow> rows = rates.Conclude(rates.Release(counts, withDelta), plan, allowance.Epsilon);
        return VerdictRule.Overall(rows.Cast<GateResult>().Select(row => row.Verdict));
    }
}

using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Margin;

/// <summary>For a monitor: how far a statistic is under its threshold, over its sensitivity.</summary>
internal sealed class MeasureMargin(Criterion criterion, MeasureSettings settings, GateSettings gate)
    : MarginGate(gate, settings.Confidence)
{
    public override IReadOnlyList<Criterion> Criteria => [criterion];

    public override IReadOnlyList<Tally> Tallies => settings.TalliesFor(Criteria);

    public override IEnumerable<Problem> Warnings(CountPlan plan) =>
        new MeasureGate(new(Criteria, settings), Gate).Warnings(plan);

    public override void RequireFits(CountPlan plan)
    {
        if (plan.HasPrivateSize)
        {
            throw MonitorSettings.Name.Invalid(
                $"with {Gate.Measure} needs a public size, so no filter, per, person, max_weight or private_size",
                "Monitor 'impact_ratio' or 'parity_gap'");
        }
    }

    public override BigInteger MarginOf(PrivateCounts counts, Allowance allowance)
    {
        Measure measure = settings.Measures[0];
        var deadline = new Deadline(settings.TimeoutSeconds, allowance.Cancellation, allowance.Start);
        BigInteger statistic = measure.Statistic(counts.TableOf(Tallies[0]), settings.K, deadline);
        BigInteger sensitivity = measure.SensitivityFor(settings.FactsOf(criterion, counts));
        BigInteger scaled = (Allowed(measure, counts.Size.Units) - statistic) * StepsInPerson;
        (BigInteger quotient, BigInteger rest) = BigInteger.DivRem(scaled, sensitivity);
        BigInteger variety = MeasureGate.Variety(counts.CellsOf(Tallies[0]).Cells) * (BigInteger)StepsInPerson;
        return BigInteger.Min(rest < 0 ? quotient - 1 : quotient, variety);
    }

    /// <summary>The largest statistic that meets the threshold, from the public size alone.</summary>
    private BigInteger Allowed(Measure measure, double rows)
    {
        double threshold = Math.Min(Gate.Threshold, CellList.MaxRows);
        bool IsOver(double value) => measure.Transform!(Fraction.Of(value)).ToDouble() > threshold;

        double untransformed = measure.Transform is null ? threshold : Bisection.Least(IsOver, high: 1);
        return new(untransformed * (measure.IsShareOfRows ? rows : 1) * (double)Grid.Rows(1));
    }
}

using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate's own options.</summary>
internal sealed record GateSettings(string Measure, double Threshold, bool MustPass, bool Explains);

/// <summary>
/// Judges another mechanism's release. The verdict, its reason and the error come from that release alone, so they
/// cost nothing more.
/// </summary>
internal abstract class GateMechanism(Mechanism judged, GateSettings gate) : WrappingMechanism(judged)
{
    public override IEnumerable<ResultColumn> ExtraColumns =>
        gate.Explains ? [.. base.ExtraColumns, GateResult.ReasonColumn] : base.ExtraColumns;

    protected double Threshold => gate.Threshold;

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        GateResult result = Judge(counts, allowance);
        return [result with { Reason = new GateReason(result, Inner, counts.Plan).Text() }];
    }

    public override void Conclude(IReadOnlyList<IResultRow> rows, Allowance allowance)
    {
        var outcome = new GateOutcome([.. rows.Cast<GateResult>()]);
        if (gate.MustPass && outcome.Verdict != Verdict.Pass)
        {
            throw new GateException(outcome.Deciding.FirstOrDefault() ?? NothingShown(allowance), outcome);
        }
    }

    protected abstract GateResult Judge(PrivateCounts counts, Allowance allowance);

    private GateResult NothingShown(Allowance allowance) => new()
    {
        Measure = gate.Measure,
        Criterion = CriterionText.Format(Criteria),
        Value = double.NaN,
        CiHigh = double.PositiveInfinity,
        Epsilon = allowance.Epsilon.Value,
        Threshold = Threshold,
        Reason = VerdictWords.NoSegment,
    };
}

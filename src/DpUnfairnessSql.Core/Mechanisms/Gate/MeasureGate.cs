using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate on tvd, repair, topk or mi.</summary>
internal sealed class MeasureGate(SumMechanism judged, GateSettings gate) : GateMechanism(judged, gate)
{
    protected override GateResult Judge(PrivateCounts counts, Allowance allowance) =>
        VerdictRule.Judge(judged.ReleaseSum(counts, allowance), counts.Size, Threshold);
}

using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Sum;

/// <summary>
/// One measure, summed over criteria, for the whole epsilon. <see cref="MeasureRelease"/> has the proof.
/// </summary>
internal sealed class SumMechanism(IReadOnlyList<Criterion> criteria, MeasureSettings settings)
    : MeasureMechanism(criteria, settings)
{
    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance) =>
        [ReleaseSum(counts, allowance)];

    public MeasureResult ReleaseSum(PrivateCounts counts, Allowance allowance)
    {
        var release = new MeasureRelease(Settings, counts, allowance);
        return release.Sum(Settings.Measures[0], Criteria, allowance.Epsilon);
    }
}

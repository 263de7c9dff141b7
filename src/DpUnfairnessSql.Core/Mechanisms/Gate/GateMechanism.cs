using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate's own options.</summary>
internal sealed record GateSettings(string Measure, double Threshold, bool MustPass, bool Explains)
{
    public bool IsStrict { get; init; }

    public MonitorSettings? Monitor { get; init; }

    /// <summary>Whether the caller chose the measure, and so knows what the threshold is of.</summary>
    public bool NamesMeasure { get; init; }
}

/// <summary>
/// Judges another mechanism's release. The verdict, its reason and the error come from that release alone, so they
/// cost nothing more.
/// </summary>
internal abstract class GateMechanism(Mechanism judged, GateSettings gate) : WrappingMechanism(judged)
{
    public override IEnumerable<ResultColumn> ExtraColumns =>
        gate.Explains ? [.. base.ExtraColumns, GateResult.ReasonColumn] : base.ExtraColumns;

    protected GateSettings Gate => gate;

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        GateResult result = Judge(counts, allowance);
        Judgement judgement = result.Judgement! with { IsOfExactSnapshot = counts.Sums?.Snapshot.Noise is 0 };
        return [Explained(result with { Judgement = judgement }, counts.Plan)];
    }

    public override IReadOnlyList<IResultRow> Conclude(
        IReadOnlyList<IResultRow> rows, CountPlan plan, Epsilon epsilon)
    {
        GateResult[] shown = [.. rows.Cast<GateResult>()];
        GateResult blank = Blank(epsilon);
        GateResult[] all = [.. RequireStrata(shown, blank, plan), .. SegmentsNotShown(shown, blank, plan)];
        RaiseVerdict(all, epsilon);
        return all;
    }

    public override void RaiseVerdict(IReadOnlyList<IResultRow> rows, Epsilon epsilon)
    {
        var outcome = new GateOutcome([.. rows.Cast<GateResult>()]);
        if (gate.MustPass && outcome.Verdict != Verdict.Pass)
        {
            throw new GateException(outcome.Deciding.FirstOrDefault() ?? Blank(epsilon), outcome);
        }
    }

    /// <summary>Each label that the caller listed for one of these columns, and that none of these has.</summary>
    protected static IEnumerable<(int Column, string? Label)> ListedButAbsent(
        IReadOnlyList<string> columns, IReadOnlyList<Label> present, Func<string, IEnumerable<string?>> listed) =>
        from column in columns.Index()
        from label in listed(column.Item).Except(present.Select(each => each.Parts[column.Index]))
        select (column.Index, label);

    protected static GateResult InSegment(GateResult result, IEnumerable<string?> parts) =>
        (GateResult)((ISegmentRow)result).InSegment(new([.. parts]));

    protected abstract GateResult Judge(PrivateCounts counts, Allowance allowance);

    /// <summary>Keeps the rows from passing if a stratum that must be judged is judged in none of them.</summary>
    protected virtual IEnumerable<GateResult> RequireStrata(GateResult[] shown, GateResult blank, CountPlan plan) =>
        shown;

    protected GateResult Explained(GateResult result, CountPlan plan) =>
        result.Because(new GateReason(result, Inner, plan).Text());

    private IEnumerable<GateResult> SegmentsNotShown(GateResult[] shown, GateResult blank, CountPlan plan)
    {
        Label[] segments = [.. shown.Select(row => row.SegmentLabel.Value).OfType<Label>()];
        GateResult unseen = Explained(VerdictRule.Unproven(blank, Obstacle.SegmentNotShown), plan);
        return
            from absent in ListedButAbsent(plan.Segments, segments, column => plan.RecodingOf(column).Labels ?? [])
            let parts = plan.Segments.Select((_, place) => place == absent.Column ? absent.Label : Label.Any)
            select InSegment(unseen, parts);
    }

    private GateResult Blank(Epsilon epsilon) => new()
    {
        Measure = gate.Measure,
        Criterion = CriterionText.Format(Criteria),
        Value = double.NaN,
        CiHigh = RateMeasure.Find(gate.Measure) is null ? double.PositiveInfinity : 1,
        Epsilon = epsilon.Value,
        Threshold = gate.Threshold,
        Reason = VerdictWords.NoSegment,
    };
}

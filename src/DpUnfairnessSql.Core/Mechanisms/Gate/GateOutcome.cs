namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate's rows together: one, or one for each segment that is shown.</summary>
internal sealed record GateOutcome(IReadOnlyList<GateResult> Results)
{
    public Verdict Verdict => VerdictRule.Overall(Results.Select(result => result.Verdict));

    /// <summary>The rows that gave the gate its verdict.</summary>
    public IEnumerable<GateResult> Deciding => With(Verdict);

    /// <summary>Only a gate with segments can have no row.</summary>
    public bool HasSegments { get; init; } = Results.All(result => result.SegmentLabel.Value?.Parts.Count > 0);

    public IEnumerable<GateResult> With(Verdict verdict) => Results.Where(result => result.Verdict == verdict);
}

using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>A released group, and where the gate's rule puts it against the line.</summary>
/// <param name="Gate">The verdict on its segment.</param>
/// <param name="Row">Its figures.</param>
/// <param name="Rated">The same, with the intervals that a verdict goes by.</param>
/// <param name="Words">The measure and the line.</param>
internal sealed record GroupReading(GateResult Gate, GroupRateResult Row, RatedGroup Rated, RateWords Words)
{
    /// <summary>What its own ratio or gap comes to, even if it is too small to count in the verdict.</summary>
    public GateResult Own { get; } = Words.Measure.ResultOf(Words.Measure.OfGroup(Rated), Words.Line);

    /// <summary>Whether it is beyond the line in this table, but no further than chance could put it.</summary>
    public bool MayBeLuck { get; init; }

    /// <summary>Whether it is beyond the line, and the release cannot tell how much of that is chance.</summary>
    public bool HasUnknownLuck { get; init; }

    public Standing Standing => this switch
    {
        { Rated.IsUnknown: true } => Standing.Unknown,
        { Rated.IsCompared: false } => Standing.TooSmall,
        { Rated.IsJudged: false } => Standing.Alone,
        { Own.Verdict: Verdict.Fail } => Standing.Beyond,
        { Own.Verdict: Verdict.Pass } => Standing.Within,
        _ => Standing.Unsure,
    };

    public Verdict Verdict => Standing switch
    {
        Standing.Beyond when !MayBeLuck => Verdict.Fail,
        Standing.Within => Verdict.Pass,
        _ => Verdict.Inconclusive,
    };

    public string Name => Words.Prose.Show(Words.Criterion.Protected, Rated.Group.ProtectedLabel.Parts);

    /// <summary>Empty, or its stratum in words, as in: job “Sales”.</summary>
    public string Stratum => Words.Prose.Named(Words.Criterion.Admissible, Rated.Group.AdmissibleLabel);

    /// <summary>Empty, or its segment in words, as in: in March 2025.</summary>
    public string InSegment => Segment == "" ? "" : $" in {Segment}";

    public string Where => (Stratum == "" ? "" : $" with {Stratum}") + InSegment;

    private string Segment => Words.Prose.Named(Words.Prose.SegmentColumns, Gate.SegmentLabel.Value ?? Label.None);

    // Noise decides a small group's figures, so only their intervals are given.
    public Interval Rate => new(HasSoundRate ? Row.Rate : double.NaN, Row.RateLow, Row.RateHigh);

    /// <summary>Its ratio or gap. Null if there is nobody to set it beside, or noise decides it.</summary>
    public Interval? Score =>
        Rated.IsJudged || (IsExact && Rated.Peer is not null && Row.People > 0) ? Interval.Of(Own) : null;

    public string Reading => Standing switch
    {
        Standing.Beyond => MayBeLuck ? $"{Words.Beyond}, may be chance" : Words.Beyond,
        Standing.Unsure => "unclear",
        Standing.TooSmall => "too few people",
        Standing.Alone => "no other group",
        Standing.Unknown => "group unknown",
        _ when Rated.Peer is null => "reference group",
        _ => Words.Within,
    };

    private bool IsExact => Row.RateLow == Row.RateHigh;

    private bool HasSoundRate => IsExact || Row.Compared || (Rated.IsUnknown && Row.People >= Row.MinPeople);
}

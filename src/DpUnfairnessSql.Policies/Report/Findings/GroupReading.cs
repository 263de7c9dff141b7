using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>A released group, and where the gate's rule puts it against the line.</summary>
internal sealed record GroupReading(GroupRateResult Row, RatedGroup Rated, double Line)
{
    /// <summary>What its own ratio comes to, even if it is too small to count in the verdict.</summary>
    public Verdict Verdict { get; } = RateMeasure.Ratio.ResultOf(Rated.Ratio, Line).Verdict;

    /// <summary>Whether it is under the line in this table, but no further than chance could put it.</summary>
    public bool MayBeLuck { get; init; }

    public Standing Standing => this switch
    {
        { Rated.IsUnknown: true } => Standing.Unknown,
        { Rated.IsCompared: false } => Standing.TooSmall,
        { Rated.IsJudged: false } => Standing.Alone,
        { Verdict: Verdict.Fail } => Standing.Under,
        { Verdict: Verdict.Pass } => Standing.Over,
        _ => Standing.Unsure,
    };

    public bool HasRatio => Rated.IsJudged;

    // Noise decides a small group's figures, so only their intervals are given.
    public Interval Rate => new(HasSoundRate ? Row.Rate : double.NaN, Row.RateLow, Row.RateHigh);

    public Interval Ratio =>
        new(Row.Compared ? Row.Ratio : double.NaN, Rated.Ratio.Low.ToDouble(), Rated.Ratio.High.ToDouble());

    public string Reading => Standing switch
    {
        Standing.Under => $"UNDER {Line.ToText()}",
        Standing.Unsure => "unsure",
        Standing.TooSmall => "too small",
        Standing.Alone => "alone",
        Standing.Unknown => "not compared",
        _ when Rated.Peer is null => "reference",
        _ => "not under",
    };

    private bool HasSoundRate => Row.Compared || (Rated.IsUnknown && Row.People >= Row.MinPeople);
}

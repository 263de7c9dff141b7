namespace DpUnfairnessSql.Cli.Report.Findings;

/// <summary>A released group beside the best-treated other group of its stratum, if one is compared.</summary>
internal sealed record RatedGroup(GroupRateResult Row, GroupRateResult? BestOther)
{
    public const double FourFifths = 0.8;

    public Standing Standing => this switch
    {
        { BestOther: not null, Row.RatioHigh: < FourFifths } => Standing.Under,
        { Row.Compared: false } => Standing.TooSmall,
        { BestOther: null } => Standing.Alone,
        { Row.RatioLow: >= FourFifths } => Standing.Over,
        _ => Standing.Unsure,
    };

    public bool HasRatio => Standing is not (Standing.TooSmall or Standing.Alone);

    // Noise decides a small group's figures, so only their intervals are given.
    public Interval Rate => new(Row.Compared ? Row.Rate : double.NaN, Row.RateLow, Row.RateHigh);

    public Interval Ratio => new(Row.Compared ? Row.Ratio : double.NaN, Row.RatioLow, Row.RatioHigh);

    public string Reading => Standing switch
    {
        Standing.Under => "UNDER 0.8",
        Standing.Unsure => "unsure",
        Standing.TooSmall => "too small",
        Standing.Alone => "alone",
        _ => "not under",
    };
}

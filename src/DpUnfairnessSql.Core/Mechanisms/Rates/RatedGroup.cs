namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>A shown group's figures, exact until they become a row.</summary>
internal sealed record RatedGroup(Group Group, Estimate Rate)
{
    public Estimate Ratio { get; init; }

    public Estimate Gap { get; init; }

    public required double People { get; init; }

    public required double Favored { get; init; }

    public required bool IsCompared { get; init; }

    public required bool IsUnknown { get; init; }

    /// <summary>The group that it is set beside: the reference, or the best compared one of its stratum.</summary>
    public RatedGroup? Peer { get; init; }

    /// <summary>Whether it counts in a verdict.</summary>
    public bool IsJudged { get; init; }

    /// <summary>Declared labels always bring an (other), which is mostly empty.</summary>
    public bool IsLeftover => !IsCompared && (Group.ProtectedLabel.HasOther || Group.AdmissibleLabel.HasOther);

    public GroupRateResult ToRow(long minPeople) => new()
    {
        Protected = Group.ProtectedLabel.Text,
        Admissible = Group.AdmissibleLabel.Text,
        People = People,
        Favored = Favored,
        Rate = Rate.Value.ToDouble(),
        RateLow = Rate.Low.ToDouble(),
        RateHigh = Rate.High.ToDouble(),
        Ratio = Ratio.Value.ToDouble(),
        RatioLow = Ratio.Low.ToDouble(),
        RatioHigh = Ratio.High.ToDouble(),
        Gap = Gap.Value.ToDouble(),
        GapLow = Gap.Low.ToDouble(),
        GapHigh = Gap.High.ToDouble(),
        Compared = IsCompared,
        MinPeople = minPeople,
    };
}

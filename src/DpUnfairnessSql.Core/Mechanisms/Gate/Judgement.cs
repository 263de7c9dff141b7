using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql;

/// <summary>What a verdict rests on, and what it leaves out. All of it comes from released figures.</summary>
public sealed record Judgement
{
    internal Judgement()
    {
    }

    /// <summary>What kept the gate from passing, other than its interval.</summary>
    public Obstacle Obstacle { get; internal init; }

    /// <summary>For a ratio or a gap: the worst-treated group that was judged.</summary>
    public GroupRateResult? Worst { get; internal init; }

    /// <summary>The group that <see cref="Worst"/> is compared with.</summary>
    public GroupRateResult? ComparedWith { get; internal init; }

    /// <summary>The shown groups that were too small to compare, or had nobody to be compared with.</summary>
    public IReadOnlyList<GroupRateResult> NotJudged { get; internal init; } = [];

    /// <summary>About what share of the people were judged.</summary>
    public double ShareJudged { get; internal init; } = 1;

    /// <summary>The shown or listed strata in which no two groups were compared.</summary>
    public IReadOnlyList<string?> StrataNotJudged { get; internal init; } = [];

    /// <summary>About how many people were set apart as <c>unknown</c>. The share judged is of the rest.</summary>
    public double PeopleUnknown { get; internal init; }

    internal bool IsOfExactSnapshot { get; init; }

    /// <summary>For a ratio or a gap: the whole release.</summary>
    internal RateTable? Rates { get; init; }

    internal RateSettings? Settings => Rates?.Settings;

    internal IReadOnlyList<Label> StrataJudged { get; init; } = [];
}

/// <summary>The reasons why a gate cannot pass, whatever its figure.</summary>
public enum Obstacle
{
    /// <summary>The interval alone decides.</summary>
    None,

    /// <summary>There may be no people at all.</summary>
    NoPeople,

    /// <summary>No two groups of one stratum were large enough to compare.</summary>
    NothingCompared,

    /// <summary>The groups that were compared hold under half of the people.</summary>
    TooFewCompared,

    /// <summary>Everybody may have the same outcome, as after a misspelt <c>favorable</c>.</summary>
    OneOutcome,

    /// <summary>Nearly everybody may be in one group, or have one outcome.</summary>
    NoVariety,

    /// <summary>A label that was listed for a segment is in no segment that is shown.</summary>
    SegmentNotShown,

    /// <summary>The gate is strict, and a stratum was not judged.</summary>
    StratumNotJudged,
}

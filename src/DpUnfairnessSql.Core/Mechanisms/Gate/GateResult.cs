using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>Where a gate's interval lies against its threshold.</summary>
public enum Verdict
{
    /// <summary>The interval holds the threshold, or there was nothing to compare.</summary>
    Inconclusive,

    /// <summary>The whole interval is at the threshold or on its fair side.</summary>
    Pass,

    /// <summary>The whole interval is on the unfair side of the threshold.</summary>
    Fail,
}

/// <summary>A released measure, judged against a threshold.</summary>
public sealed record GateResult : MeasureResult, IResultRow
{
    private readonly Aside<Judgement> _judgement;

    /// <summary>An empty result, for mappers to fill.</summary>
    public GateResult()
    {
    }

    internal GateResult(MeasureResult measure, double threshold)
        : base(measure) => Threshold = threshold;

    /// <summary>The most unfairness that the gate allows, or for <c>impact_ratio</c> the least ratio.</summary>
    public double Threshold { get; init; }

    /// <summary>For a ratio or a gap: the size from which a group was surely compared.</summary>
    public long? MinPeople { get; init; }

    /// <summary>Why the verdict is what it is and, if it is inconclusive, what would help.</summary>
    public string? Reason { get; init; }

    /// <summary>The decision, made on the interval and not on the value.</summary>
    public Verdict Verdict => VerdictRule.Of(this);

    /// <summary>What the verdict rests on. It is null in a result that was mapped from SQL.</summary>
    public Judgement? Judgement
    {
        get => _judgement.Value;
        internal init => _judgement = new(value);
    }

    internal Aside<Phrase> ReasonPhrase { get; private init; }

    /// <summary>Whether the verdict is <see cref="Verdict.Pass"/>.</summary>
    public bool Passed => Verdict == Verdict.Pass;

    internal static ResultColumn MinPeopleColumn { get; } = ResultColumn.Whole("min_people").Optional();

    internal static ResultColumn ReasonColumn { get; } = ResultColumn.Text("reason").Optional();

    internal static new ResultShape Shape { get; } = new("gate",
    [
        .. MeasureColumns,
        ResultColumn.Real("threshold"),
        ResultColumn.Text("verdict"),
        ResultColumn.Flag("passed"),
        ChanceColumn,
        MinPeopleColumn,
        ReasonColumn,
    ])
    {
        Read = ReadGate,
    };

    internal bool IsBetterWhenHigher => RateMeasure.Find(Measure)?.IsBetterWhenHigher ?? false;

    /// <summary>
    /// Such an interval rules nothing out, and is what a gate on too few people has. So it passes at no threshold.
    /// </summary>
    internal bool ReachesUnfairEnd => RateMeasure.Find(Measure)?.ReachesUnfairEnd(CiLow, CiHigh) ?? false;

    internal string VerdictText => VerdictWords.Of(Verdict);

    private static GateResult ReadGate(StoredRow row)
    {
        var gate = new GateResult(Read(row), row.Real("threshold"))
        {
            MinPeople = row.Has("min_people") ? row.Whole("min_people") : null,
        };
        return row.Has("reason") ? gate.Because($"{new Flattened(row.Text("reason")!)}") : gate;
    }

    internal GateResult Because(Phrase reason) => this with { Reason = $"{reason}", ReasonPhrase = new(reason) };

    object?[] IResultRow.Values() => [.. MeasureValues(), Threshold, VerdictText, Passed, Chance, MinPeople, Reason];
}

using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Noise;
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

    /// <summary>A monitor that alarms on unfairness found none that is clear. That is not a pass.</summary>
    Quiet,
}

/// <summary>A released measure, judged against a threshold.</summary>
public sealed record GateResult : MeasureResult, IResultRow
{
    private readonly Aside<Judgement> _judgement;
    private readonly Aside<Decision> _decided;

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
    public Verdict Verdict
    {
        get => _decided.Value?.Verdict ?? VerdictRule.Of(this);
        internal init => _decided = new(new(value));
    }

    /// <summary>
    /// With the method <c>margin</c>: about how many people would have to change for the table not to pass, or if it
    /// is negative, not to fail. A monitor that goes on shows none.
    /// </summary>
    public double? Margin { get; init; }

    /// <summary>The low end of the margin's interval. A pass needs it to be over zero.</summary>
    public double? MarginLow { get; init; }

    /// <summary>The high end of the margin's interval. A fail needs it to be under zero.</summary>
    public double? MarginHigh { get; init; }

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

    internal static IReadOnlyList<ResultColumn> MarginColumns { get; } =
        [.. new[] { "margin", "margin_low", "margin_high" }.Select(name => ResultColumn.Real(name).Optional())];

    internal static new ResultShape Shape { get; } = new("gate",
    [
        .. MeasureColumns,
        ResultColumn.Real("threshold"),
        ResultColumn.Text("verdict"),
        ResultColumn.Flag("passed"),
        ChanceColumn,
        MinPeopleColumn,
        ReasonColumn,
        .. MarginColumns,
    ])
    {
        Read = ReadGate,
    };

    internal bool IsByMargin => Method == "margin";

    internal bool HasNoise => double.IsFinite(Epsilon) && Judgement is not { IsOfExactSnapshot: true };

    internal bool IsBetterWhenHigher => RateMeasure.Find(Measure)?.IsBetterWhenHigher ?? false;

    /// <summary>
    /// Such an interval rules nothing out, and is what a gate on too few people has. So it passes at no threshold.
    /// </summary>
    internal bool ReachesUnfairEnd => RateMeasure.Find(Measure)?.ReachesUnfairEnd(CiLow, CiHigh) ?? false;

    internal string VerdictText => VerdictWords.Of(Verdict);

    private static GateResult ReadGate(StoredRow row)
    {
        double? RealIfAny(string column) => row.Has(column) ? row.Real(column) : null;

        var gate = new GateResult(Read(row), row.Real("threshold"))
        {
            MinPeople = row.Has("min_people") ? row.Whole("min_people") : null,
            Verdict = Enum.Parse<Verdict>(row.Text("verdict")!, ignoreCase: true),
            Margin = RealIfAny("margin"),
            MarginLow = RealIfAny("margin_low"),
            MarginHigh = RealIfAny("margin_high"),
        };
        return row.Has("reason") ? gate.Because($"{new Flattened(row.Text("reason")!)}") : gate;
    }

    internal GateResult Because(Phrase reason) => this with { Reason = $"{reason}", ReasonPhrase = new(reason) };

    object?[] IResultRow.Values()
    {
        object?[] ofMeasure = IsByMargin
            ? [Segment, Measure, Method, Criterion, null, null, null, Epsilon, Sensitivity, null]
            : MeasureValues();
        return [.. ofMeasure, Threshold, VerdictText, Passed, Chance, MinPeople, Reason, Margin, MarginLow, MarginHigh];
    }

    /// <summary>A verdict that the figures alone do not give, as a monitor's.</summary>
    private sealed record Decision(Verdict Verdict);
}

using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The words that depend on what is compared, a good, a harm or an amount, and on the limit.</summary>
internal sealed class RateWords(MeasureCall call, Criterion criterion, RateMeasure measure, double line)
{
    private readonly MeasureOptions _options = call.Options;

    public MeasureCall Call => call;

    public Criterion Criterion => criterion;

    public RateMeasure Measure => measure;

    /// <summary>The ratio under which, or the gap over which, a group is flagged.</summary>
    public double Line => line;

    public Prose Prose { get; } = new(call.Options);

    public bool IsAmount => _options.MaxValue is not null;

    public bool IsAdverse => _options.Adverse is not null;

    public bool IsRatio => measure == RateMeasure.Ratio;

    /// <summary>Whether the score is a gap between rates, which is written in percentage points.</summary>
    public bool IsInPoints => !IsRatio && !IsAmount;

    /// <summary>Whether the outcome is the truth, among those who got the favorable decision.</summary>
    public bool IsOfPrecision => call.Rule?.Name == FairnessRule.PredictiveParity.Name;

    public string Unit => Population.Unit(_options);

    /// <summary>Empty, or whom the figures are of. Leaving out a blank truth goes without saying.</summary>
    public string Filter => call.Rule is { Truth: string truth } rule && rule.Name == FairnessRule.EqualizedOdds.Name
        ? Prose.FilterWithout(truth)
        : Prose.Filter;

    /// <summary>The outcome in words, as in: income “high”.</summary>
    public string Outcome => (_options.Favorable ?? _options.Adverse) is ValueMatch match
        ? Prose.Outcome(criterion.Outcome[0], match)
        : criterion.Outcome[0];

    /// <summary>What a group's own figure is called.</summary>
    public string Figure => call.Rule?.Truth is null ? Choose("selection rate", "rate", $"mean {Outcome}") : "rate";

    /// <summary>What the figure that is set against the line is called.</summary>
    public string Score => IsRatio ? "impact ratio" : "gap";

    public string ScoreWithUnit => IsInPoints ? "gap in points" : Score;

    /// <summary>What a worse-treated group gets.</summary>
    public string Less => Choose($"{Outcome} less often", $"{Outcome} more often", $"less {Outcome} on average");

    public string Peer => _options.Reference is null ? "the best-treated group" : "the reference group";

    public string Limit => IsInPoints ? $"{line * 100:0.########} points" : $"{line:#,0.##########}";

    public string Beyond => IsRatio ? $"under {Limit}" : $"over {Limit}";

    public string Within => IsRatio ? $"{Limit} or more" : $"{Limit} or less";

    /// <summary>What a group beyond the line does.</summary>
    public string Breach => IsRatio
        ? Choose(
            $"gets {Outcome} at under {Limit} times the rate of {Peer}",
            $"gets {Outcome} at over {Math.Ceiling(Math.Round(100 / line, 9)) / 100:0.##} times the rate of {Peer}",
            $"has a mean {Outcome} more than {(1 - line) * 100:0.####}% below that of {Peer}")
        : Choose(
            $"gets {Outcome} less often than {Peer} by over {Limit}",
            $"gets {Outcome} more often than {Peer} by over {Limit}",
            $"has a mean {Outcome} more than {Limit} below that of {Peer}");

    /// <summary>How the score is worked out.</summary>
    public string Definition => (IsRatio, IsAdverse) switch
    {
        (true, true) => $"The impact ratio is the rate of {Peer}, divided by a group's own.",
        (true, _) => $"The impact ratio is a group's {Figure}, divided by that of {Peer}.",
        _ => $"The gap is how far a group's {Figure} is from that of {Peer}.",
    };

    /// <summary>An audit has no threshold of its own, so it goes by the usual rule for its outcome.</summary>
    public static RateWords ByUsualRule(MeasureCall call, Criterion criterion)
    {
        FairnessRule rule = call.Options.MaxValue is null ? FairnessRule.FourFifths : FairnessRule.PayGap;
        return new(call, criterion, RateMeasure.Ratio, rule.Threshold);
    }

    public Entry FigureOf(Interval rate) => IsAmount ? rate.AsAmount() : rate.AsPercent();

    public Entry ScoreOf(Interval score) => (IsRatio, IsAmount) switch
    {
        (true, _) => score.AsRatio(line),
        (_, true) => score.AsNumber(line),
        _ => score.AsPoints(line),
    };

    private string Choose(string ofGood, string ofHarm, string ofAmount) => (IsAmount, IsAdverse) switch
    {
        (true, _) => ofAmount,
        (_, true) => ofHarm,
        _ => ofGood,
    };
}

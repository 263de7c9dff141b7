using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The words that depend on what is compared: the rates of a good or of a harm, or mean amounts.</summary>
internal sealed class RateWords(Audit audit, Criterion criterion)
{
    private readonly MeasureOptions _options = audit.Call.Options;

    public bool IsAmount => _options.MaxValue is not null;

    public bool IsAdverse => _options.Adverse is not null;

    /// <summary>The rule whose threshold is the report's line.</summary>
    public FairnessRule Rule => IsAmount ? FairnessRule.PayGap : FairnessRule.FourFifths;

    /// <summary>The outcome in words, as in: hired “yes”.</summary>
    public string Outcome => IsAmount
        ? Labels.Columns(criterion.Outcome)
        : Labels.Named(criterion.Outcome, new([string.Join(", ", audit.Call.OutcomeTexts)]));

    /// <summary>What a group's own figure is called.</summary>
    public string Figure => Choose("selection rate", "adverse rate", $"mean {Outcome}");

    public string FigureNote => IsAmount
        ? $"Each group's mean, with amounts capped at {_options.MaxValue?.ToText()}."
        : $"The share of each group with {Outcome}.";

    /// <summary>What a worse-treated group gets.</summary>
    public string Less => Choose($"{Outcome} less often", $"{Outcome} more often", $"less {Outcome} on average");

    public string MuchLess =>
        Choose($"{Outcome} much less often", $"{Outcome} much more often", $"clearly less {Outcome} on average");

    /// <summary>What is divided by what.</summary>
    public string Ratio => _options.Reference is null
        ? Choose("one rate over the best rate", "the lowest rate over a group's own", "one mean over the highest mean")
        : Choose(
            "one rate over the reference group's",
            "the reference group's rate over a group's own",
            "one mean over the reference group's");

    public string LineNote => IsAmount
        ? $"Under {Rule.Threshold.ToText()} is a gap of over {1 - Rule.Threshold:0%}."
        : "Under 0.8, or four fifths, is a common warning sign.";

    private string Choose(string ofGood, string ofHarm, string ofAmount) => (IsAmount, IsAdverse) switch
    {
        (true, _) => ofAmount,
        (_, true) => ofHarm,
        _ => ofGood,
    };
}

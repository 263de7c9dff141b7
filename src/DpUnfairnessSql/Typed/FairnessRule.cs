using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql;

/// <summary>A named test of fairness. It sets a gate's measure and threshold, and whom it compares.</summary>
/// <remarks>Unless the options say otherwise, it is strict, and a missing protected value is unknown.</remarks>
public sealed record FairnessRule
{
    private const string RuleKey = "rule";
    private const string TruthKey = "truth";
    private const string TruthFavorableKey = "truth_favorable";

    private readonly Subject _subject;

    private FairnessRule(string name, RateMeasure measure, double threshold, Subject subject) =>
        (Name, Measure, Threshold, _subject) = (name, measure.Name, threshold, subject);

    private enum Subject
    {
        Decision,
        Amount,
        DecisionGivenTruth,
        DecisionIfTruthIsFavorable,
        TruthIfDecisionIsFavorable,
    }

    /// <summary>Each group's rate is at least 0.8 of the best one.</summary>
    public static FairnessRule FourFifths { get; } = new("four_fifths", RateMeasure.Ratio, 0.8, Subject.Decision);

    /// <summary>The groups' rates are within 5 points.</summary>
    public static FairnessRule DemographicParity { get; } =
        new("demographic_parity", RateMeasure.Gap, 0.05, Subject.Decision);

    /// <summary>True and false positive rates are each within 5 points. It needs <see cref="Truth"/>.</summary>
    public static FairnessRule EqualizedOdds { get; } =
        new("equalized_odds", RateMeasure.Gap, 0.05, Subject.DecisionGivenTruth);

    /// <summary>True positive rates are within 5 points. It needs <see cref="Truth"/>.</summary>
    public static FairnessRule EqualOpportunity { get; } =
        new("equal_opportunity", RateMeasure.Gap, 0.05, Subject.DecisionIfTruthIsFavorable);

    /// <summary>Favorable decisions prove right as often, within 5 points. It needs <see cref="Truth"/>.</summary>
    public static FairnessRule PredictiveParity { get; } =
        new("predictive_parity", RateMeasure.Gap, 0.05, Subject.TruthIfDecisionIsFavorable);

    /// <summary>Each mean is at least 0.95 of the highest. It needs <see cref="MeasureOptions.MaxValue"/>.</summary>
    public static FairnessRule PayGap { get; } = new("pay_gap", RateMeasure.Ratio, 0.95, Subject.Amount);

    /// <summary>What a policy and the command line call it.</summary>
    public string Name { get; }

    /// <summary>The least ratio, or the widest gap, that passes.</summary>
    public double Threshold { get; init; }

    /// <summary>The column of what really happened.</summary>
    public string? Truth { get; init; }

    /// <summary>That column's good values. The default is <see cref="MeasureOptions.Favorable"/>.</summary>
    public ValueMatch? TruthFavorable { get; init; }

    /// <summary>Every named rule.</summary>
    public static IReadOnlyList<FairnessRule> All { get; } =
        [FourFifths, DemographicParity, EqualizedOdds, EqualOpportunity, PredictiveParity, PayGap];

    internal string Measure { get; }

    internal bool NeedsTruth => _subject is not (Subject.Decision or Subject.Amount);

    internal bool IsOfAmounts => _subject is Subject.Amount;

    internal bool TakesAdverse => _subject is not (Subject.Amount or Subject.TruthIfDecisionIsFavorable);

    /// <summary>The rule of this name, such as <c>four_fifths</c>.</summary>
    /// <exception cref="UnfairnessException">There is none.</exception>
    public static FairnessRule Named(string name) =>
        Names.Find(name, All, rule => rule.Name, RuleKey, "rule", "among the named rules");

    /// <summary>The error for a truth that was given where no rule reads it.</summary>
    internal static UnfairnessException IdleTruth(string key) => UnfairnessException.InArgument(
        key, $"is only for the rules {Names.Listed(All.Where(rule => rule.NeedsTruth).Select(rule => rule.Name))}");

    /// <summary>What a verdict on this criterion is called.</summary>
    internal string Title(Criterion criterion) => $"{criterion} ({Name})";

    /// <summary>The criterion that the gate judges.</summary>
    internal Criterion Judged(Criterion asked)
    {
        RequireFitsTruth(asked);
        return _subject switch
        {
            Subject.DecisionGivenTruth => new(asked.Protected, asked.Outcome, [.. asked.Admissible, Truth!]),
            Subject.TruthIfDecisionIsFavorable => new(asked.Protected, [Truth!], asked.Admissible),
            _ => asked,
        };
    }

    /// <summary>The gate that this rule stands for.</summary>
    internal (Criterion Criterion, MeasureOptions Options) Gate(Criterion asked, MeasureOptions given)
    {
        Criterion judged = Judged(asked);
        RequireFits(given);
        MeasureOptions options = given with
        {
            Measure = Measure,
            Strict = given.Strict ?? true,
            Unknown = given.Unknown ?? ValueMatch.AnyOf(null),
        };
        return (judged, _subject switch
        {
            Subject.DecisionGivenTruth => WithBothTruths(options),
            Subject.DecisionIfTruthIsFavorable => Among(options, Truth!, GoodTruth(given)),
            Subject.TruthIfDecisionIsFavorable =>
                Among(options, asked.Outcome[0], given.Favorable!) with { Favorable = GoodTruth(given) },
            _ => options,
        });
    }

    /// <summary>A problem with the gate's arguments, laid to the argument that the caller wrote.</summary>
    internal Problem AsAsked(Problem problem)
    {
        bool isOfTruth = NeedsTruth && Names.Comparer.Equals(problem.Column, Truth);
        return problem switch
        {
            { Code: ProblemCode.UnknownName } when isOfTruth => new(problem) { Argument = TruthKey },
            { Argument: "filter" or "favorable" or "labels" } when isOfTruth =>
                new(problem) { Argument = TruthFavorableKey },
            _ => problem,
        };
    }

    private static Dictionary<string, T> With<T>(IReadOnlyDictionary<string, T>? byColumn, string column, T value) =>
        new(byColumn?.Where(each => !Names.Comparer.Equals(each.Key, column)) ?? []) { [column] = value };

    private static UnfairnessException Unfit(string argument, Phrase cause, Phrase? remedy = null) =>
        UnfairnessException.InArgument(argument, cause, remedy);

    private void RequireFitsTruth(Criterion asked)
    {
        if (!NeedsTruth && (Truth is not null || TruthFavorable is not null))
        {
            throw IdleTruth(Truth is null ? TruthFavorableKey : TruthKey);
        }

        if (NeedsTruth && string.IsNullOrEmpty(Truth))
        {
            throw Unfit(TruthKey, $"{Name} needs the column of what really happened");
        }

        if (NeedsTruth && asked.Columns.Contains(Truth!, Names.Comparer))
        {
            throw Unfit(TruthKey, $"'{Truth}' is also in the criterion", "Take it out there, since the rule adds it");
        }

        if (asked.Outcome.Count != 1)
        {
            throw Unfit("criterion", $"{Name} needs one outcome column");
        }
    }

    private void RequireFits(MeasureOptions given)
    {
        if (given.Measure is not null && !Names.Comparer.Equals(given.Measure, Measure))
        {
            throw Unfit("measure", $"the rule {Name} judges by {Measure}", "Give a rule or a measure, not both");
        }

        if (IsOfAmounts != given.MaxValue.HasValue)
        {
            throw IsOfAmounts
                ? Unfit("max_value", $"{Name} needs the highest amount that counts in full")
                : Unfit("max_value", $"{Name} compares rates", $"For amounts, the rule is {PayGap.Name}");
        }

        if (_subject is Subject.TruthIfDecisionIsFavorable && (given.Favorable is null || given.Adverse is not null))
        {
            throw Unfit("favorable", $"{Name} needs the good decision, and takes no {new Mention("adverse")}");
        }
    }

    private ValueMatch GoodTruth(MeasureOptions given) => TruthFavorable ?? given.Favorable ?? throw Unfit(
        given.Adverse is null ? "favorable" : TruthFavorableKey,
        $"{Name} needs to know which values are good, of the decision and of '{Truth}'");

    private MeasureOptions Among(MeasureOptions options, string column, ValueMatch match) =>
        Names.EntryOf(options.Filter, column) is null
            ? options with { Filter = With(options.Filter, column, match) }
            : throw Unfit("filter", $"{Name} picks the rows by '{column}' itself, so leave that column out");

    /// <summary>
    /// A strict gate must judge each listed stratum. Where one is listed under a negated filter, it must judge the rest
    /// as another. A missing truth is left out, since it could stand in for a stratum that has nobody.
    /// </summary>
    private MeasureOptions WithBothTruths(MeasureOptions options)
    {
        string truth = Truth!;
        IReadOnlyList<string?> labels = Names.EntryOf(options.Labels, truth) ?? GoodTruth(options) switch
        {
            { Values: [string only] } => [only],
            _ => throw Unfit(
                TruthFavorableKey,
                $"{Name} splits '{truth}' by one value",
                $"Name that value, or list all of the column's in {new Mention("labels")}"),
        };
        MeasureOptions listed = options with { Labels = With(options.Labels, truth, labels) };
        return labels.Count > 1 || Names.EntryOf(options.Filter, truth) is { IsNegated: true }
            ? listed
            : Among(listed, truth, ValueMatch.Not(ValueMatch.AnyOf(null)));
    }
}

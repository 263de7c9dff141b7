using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>The options of a call that compares groups' rates.</summary>
internal sealed record RateSettings(Criterion Criterion, double Confidence, long MinPeople, bool CoversProcess)
{
    public static Parameter<long> MinPeopleParameter { get; } =
        new("min_people", given => given.Count()) { Default = "30" };

    /// <summary>The parameters that only rates have, beside <see cref="MinPeopleParameter"/>.</summary>
    public static IReadOnlyList<Parameter> OfComparison { get; } =
    [
        SetApart.ReferenceParameter, SetApart.UnknownParameter, RecodingParameters.Adverse, RecodingParameters.MaxValue,
    ];

    public required SetApart Apart { get; init; }

    /// <summary>Whether the rates are of a harm, so that the lowest is the best.</summary>
    public bool IsAdverse { get; init; }

    /// <summary>If the outcome is an amount: its cap. A group's mean is its rate times this.</summary>
    public double? MaxValue { get; init; }

    /// <summary>
    /// Whether groups are only named, where their intervals show a harm. No pass rests on their sizes then, so noise
    /// need not raise the least size.
    /// </summary>
    public bool IsSearch { get; init; }

    public static RateSettings Read(Arguments arguments, Criterion? criterion = null)
    {
        var settings = new RateSettings(
            criterion ?? CallParameters.ReadCriterion(arguments),
            arguments.Get(MeasureParameters.Confidence),
            arguments.Get(MinPeopleParameter),
            arguments.Get(ReleaseParameters.Sampling))
        {
            Apart = SetApart.Read(arguments),
            IsAdverse = arguments.Get(RecodingParameters.Adverse) is not null,
            MaxValue = arguments.Get(RecodingParameters.MaxValue),
        };
        if (!RecodingParameters.Splits.Any(arguments.Has))
        {
            throw RecodingParameters.Favorable.Invalid(
                $"say which values of '{settings.Criterion.Outcome[0]}' are the good outcome, " +
                $"as in {new Mention("favorable", "'yes'")}",
                $"For a harm give {new Mention("adverse")}, and for an amount {new Mention("max_value")}");
        }

        return settings;
    }

    /// <summary>Whether the arguments alone say what the groups are, so that all are shown.</summary>
    public bool HasPublicGroups(CountPlan plan) => plan.HasPublicLabels(Criterion.Columns);
}

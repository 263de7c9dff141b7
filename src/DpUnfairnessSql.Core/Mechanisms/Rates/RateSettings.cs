using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>The options of a call that compares groups' rates.</summary>
internal sealed record RateSettings(Criterion Criterion, double Confidence, long MinPeople, bool CoversProcess)
{
    public static Parameter<long> MinPeopleParameter { get; } =
        new("min_people", given => given.Count()) { Default = "30" };

    public static RateSettings Read(Arguments arguments)
    {
        var settings = new RateSettings(
            CallParameters.ReadCriterion(arguments),
            arguments.Get(MeasureParameters.Confidence),
            arguments.Get(MinPeopleParameter),
            arguments.Get(ReleaseParameters.Sampling));
        if (!arguments.Has(RecodingParameters.Favorable))
        {
            throw RecodingParameters.Favorable.Invalid(
                $"say which values of '{settings.Criterion.Outcome[0]}' are the good outcome, " +
                $"as in {new Mention("favorable", "'yes'")}");
        }

        return settings;
    }

    /// <summary>Whether the arguments alone say what the groups are, so that all are shown.</summary>
    public bool HasPublicGroups(CountPlan plan) => plan.HasPublicLabels(Criterion.Columns);
}

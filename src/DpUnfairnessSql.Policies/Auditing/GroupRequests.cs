using DpUnfairnessSql.Mechanisms.Cells;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Typed;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>What an audit asks about each criterion's groups. Each request is for the call's epsilon.</summary>
internal static class GroupRequests
{
    /// <summary>The groups' rates or, if no outcome is favorable, their cells.</summary>
    public static Request[] Of(MeasureCall asked) =>
        [.. asked.Criteria.Distinct().Select(criterion => Of(asked, criterion))];

    /// <summary>A gate on each criterion's error rates. There is none without a rule.</summary>
    public static MeasureCall[] OfErrors(MeasureCall asked, FairnessRule? rule)
    {
        MeasureCall Gate(Criterion criterion)
        {
            MeasureOptions options = OptionsOf(asked.Options, rule!.Judged(criterion));
            return (asked with { Criteria = [criterion], Options = options }).Under(rule);
        }

        return rule is null ? [] : [.. asked.Criteria.Distinct().Select(Gate)];
    }

    private static Request Of(MeasureCall asked, Criterion criterion)
    {
        MeasureOptions options = OptionsOf(asked.Options, criterion);

        // Every released cell, since the outcome rates need them all.
        MeasureOptions ofCells =
            options with { K = int.MaxValue, Confidence = null, Sampling = null, MinPeople = null };
        return asked.ComparesGroups
            ? TypedCall.Of(RateFunction.GroupRates, asked.Source, criterion, asked.Epsilon, options).Request
            : TypedCall.Of(CellFunction.Cells, asked.Source, criterion, asked.Epsilon, ofCells).Request;
    }

    private static MeasureOptions OptionsOf(MeasureOptions given, Criterion criterion)
    {
        // An amount's bins are for the measures.
        bool IsAmount(string column) =>
            given.MaxValue is not null && criterion.Outcome.Contains(column, Names.Comparer);

        MeasureOptions own = given.WithoutMeasures().RecodingOnly(column => given.GroupsBy(criterion, column));
        return own with { Bins = own.Bins?.Where(bins => !IsAmount(bins.Key)).ToDictionary() };
    }
}

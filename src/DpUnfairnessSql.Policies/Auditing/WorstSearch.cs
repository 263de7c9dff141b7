using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Typed;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>Asks <c>worst_groups</c> about all of an audit's protected columns.</summary>
internal static class WorstSearch
{
    public static string[] ColumnsOf(MeasureCall call) =>
        [.. call.Criteria.SelectMany(criterion => criterion.Protected).Distinct(Names.Comparer)];

    public static Request Of(MeasureCall call, long most, double epsilon)
    {
        MeasureOptions given = call.Options;
        if (given.Unknown is not null)
        {
            throw SetApart.UnknownParameter.Invalid("cannot go with a search for the worst groups, which compares all");
        }

        string[] outcomes = [.. call.Criteria.SelectMany(criterion => criterion.Outcome).Distinct(Names.Comparer)];
        if (outcomes.Length > 1)
        {
            throw CallParameters.Criteria.Invalid(
                $"a search for the worst groups needs one outcome column, not {Names.Listed(outcomes)}");
        }

        var searched = new Criterion(ColumnsOf(call), outcomes);

        // A column that no criterion has stays, so that it is refused.
        bool IsKept(string column) =>
            given.GroupsBy(searched, column) || !call.Criteria.Any(each => given.GroupsBy(each, column));

        MeasureOptions options = given.OfCounting().RecodingOnly(IsKept) with
        {
            K = most,
            Depth = given.Depth,
            Confidence = given.Confidence,
            MinPeople = given.MinPeople,
            Sampling = given.Sampling,
        };
        return new TypedCall(
            SnapshotFunctions.Worst,
            [call.Source, ArgumentWriter.List(searched.Protected), outcomes[0], epsilon.ToText()],
            options).Request;
    }
}

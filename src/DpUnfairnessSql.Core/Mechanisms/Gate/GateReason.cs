using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>Says why a gate gave its verdict and what would help, from the release and the arguments alone.</summary>
internal sealed class GateReason(GateResult result, Mechanism judged, CountPlan plan)
{
    private bool HasNoise => double.IsFinite(result.Epsilon);

    private bool HasStrata => judged.Criteria[0].IsConditional;

    private bool AllowsAnything => result.ReachesUnfairEnd && result.Threshold == (result.IsBetterWhenHigher ? 0 : 1);

    public string Text()
    {
        Judgement judgement = result.Judgement!;
        string sizeNeeded = $"a group needs about {result.MinPeople} people";
        string groups = HasStrata ? "No stratum has two groups" : "There are not two groups";
        bool isUnsure = result.Verdict == Verdict.Inconclusive;
        return judgement.Obstacle switch
        {
            _ when isUnsure && double.IsPositiveInfinity(result.CiHigh) =>
                $"There may be no people here at all. {Try(WaysToNarrow())}",
            Obstacle.NothingCompared => $"{groups} large enough to compare: {sizeNeeded}. {Try(WaysToCompareMore())}",
            Obstacle.TooFewCompared when isUnsure =>
                $"The groups that could be compared hold only {Math.Floor(100 * judgement.ShareJudged).ToText()}% " +
                $"of the people, and a pass needs half: {sizeNeeded}. {Try(WaysToCompareMore())}",
            Obstacle.OneOutcome =>
                $"{OfInterval()} No group surely got the favorable outcome, so check how it is spelt.",
            _ => OfInterval(),
        };
    }

    private string OfInterval()
    {
        string low = result.CiLow.Beside(result.Threshold, digits: 3);
        string high = result.CiHigh.Beside(result.Threshold, digits: 3);
        string interval = result.CiLow == result.CiHigh
            ? $"{result.Measure} is {low}"
            : $"{result.Measure} is between {low} and {high}";
        string threshold = result.Threshold.ToText();
        return (result.Verdict, result.IsBetterWhenHigher) switch
        {
            (Verdict.Pass, true) => $"{interval}, so at least {threshold}.",
            (Verdict.Pass, false) => $"{interval}, so at most {threshold}.",
            (Verdict.Fail, true) => $"{interval}, so below {threshold}.",
            (Verdict.Fail, false) => $"{interval}, so above {threshold}.",
            _ when AllowsAnything => $"{interval}, which rules out no unfairness. Try a stricter threshold.",
            _ => $"{interval}, so it may be on either side of {threshold}. {Try(WaysToNarrow())}",
        };
    }

    private static string Try(IEnumerable<(bool Applies, string Way)> ways)
    {
        string[] helpful = [.. ways.Where(way => way.Applies).Select(way => way.Way)];
        string allButLast = string.Join(", ", helpful.SkipLast(1));
        return helpful.Length == 1 ? $"Try {helpful[0]}." : $"Try {allButLast} or {helpful[^1]}.";
    }

    private IEnumerable<(bool, string)> WaysToNarrow() =>
    [
        (HasNoise, "more epsilon"),
        (HasStrata && (judged.CoversProcess || result.MinPeople is not null), "coarser strata"),
        (result.MinPeople is not null, "a higher min_people"),
        (plan.Segments.Count > 0, "coarser segments"),
        (true, "more rows"),
    ];

    private IEnumerable<(bool, string)> WaysToCompareMore() =>
    [
        (HasNoise && judged.UsesThreshold(plan), "declared labels"),
        (HasNoise, "more epsilon"),
        (!HasNoise && result.MinPeople > 2, "a lower min_people"),
        (HasStrata, "coarser strata"),
        (plan.Segments.Count > 0, "coarser segments"),
        (true, "coarser groups"),
    ];
}

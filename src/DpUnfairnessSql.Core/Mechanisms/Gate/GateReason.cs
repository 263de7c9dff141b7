using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>Says why a gate gave its verdict and what would help, from the release and the arguments alone.</summary>
internal sealed class GateReason(GateResult result, Mechanism judged, CountPlan plan)
{
    private bool HasNoise => double.IsFinite(result.Epsilon);

    private bool HasStrata => judged.Criteria[0].IsConditional;

    private bool AllowsAnything => result.ReachesUnfairEnd && result.Threshold == (result.IsBetterWhenHigher ? 0 : 1);

    public string OfInterval()
    {
        if (double.IsPositiveInfinity(result.CiHigh) && result.Verdict == Verdict.Inconclusive)
        {
            return $"There may be no people here at all. {Try(WaysToNarrow())}";
        }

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

    /// <param name="compared">The groups that were judged.</param>
    /// <param name="share">Their share of the people.</param>
    /// <param name="speaksForTable">Whether that share is enough for a pass.</param>
    public string OfRates(IReadOnlyList<RatedGroup> compared, double share, bool speaksForTable)
    {
        string sizeNeeded = $"a group needs about {result.MinPeople} people";
        if (compared.Count == 0)
        {
            string groups = HasStrata ? "No stratum has two groups" : "There are not two groups";
            return $"{groups} large enough to compare: {sizeNeeded}. {Try(WaysToCompareMore())}";
        }

        if (!speaksForTable && result.Verdict == Verdict.Inconclusive)
        {
            string percent = Math.Floor(100 * share).ToText();
            return $"The groups that could be compared hold only {percent}% of the people, and a pass needs half: " +
                $"{sizeNeeded}. {Try(WaysToCompareMore())}";
        }

        bool mayFavorNobody = compared.All(group => group.Rate.Low.IsZero);
        return mayFavorNobody
            ? $"{OfInterval()} No group surely got the favorable outcome, so check how it is spelt."
            : OfInterval();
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

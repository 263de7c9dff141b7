using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>Says why a gate gave its verdict and what would help, from the release and the arguments alone.</summary>
internal sealed class GateReason(GateResult result, Mechanism judged, CountPlan plan)
{
    private bool HasNoise => result.HasNoise;

    private string MoreEpsilon =>
        result.Epsilon == 0 ? "a snapshot with fewer columns or more epsilon" : "more epsilon";

    private bool HasStrata => judged.Criteria[0].IsConditional;

    private bool AllowsAnything => result.ReachesUnfairEnd && result.Threshold == (result.IsBetterWhenHigher ? 0 : 1);

    /// <summary>Two equal groups whose rates differ by g have a tvd of g²/2.</summary>
    public static string GapAllowedByTvd(double threshold)
    {
        double gap = Math.Sqrt(2 * threshold);
        string allowed = gap >= 1 ? "any gap at all" : $"a gap of {(100 * gap).Beside(0, digits: 2)} points";
        return $"Between two equal groups with two outcomes, a tvd of {threshold.ToText()} allows {allowed}";
    }

    public Phrase Text()
    {
        Judgement judgement = result.Judgement!;
        var groups = new GroupWords(result, plan);
        IEnumerable<Phrase> sentences = (result.Verdict, judgement.Worst) switch
        {
            (Verdict.Inconclusive, _) => [OfDoubt(judgement), .. groups.LeftOut(), .. ToTheMargin(judgement)],
            (Verdict.Fail, null) => [OfInterval()],
            (Verdict.Fail, _) => [groups.Fail()],
            (_, null) => [OfInterval(), .. BlindSpotsOfMeasure()],
            _ => [groups.Pass(), groups.Coverage(), .. groups.LeftOut()],
        };
        return Phrase.Join(" ", sentences);
    }

    private string OfDoubt(Judgement judgement)
    {
        string sizeNeeded = $"a group needs about {result.MinPeople} people";
        string groups = HasStrata ? "No stratum has two groups" : "There are not two groups";
        Recoding split = plan.RecodingOf(judged.Criteria[0].Outcome[0]);
        string favorable = split.Favorable is null ? "" : $"Check how {split.MatchArgument} is spelt. ";
        return judgement.Obstacle switch
        {
            Obstacle.NothingCompared when judgement.Settings?.Apart.Reference is not null =>
                $"No group was compared with the reference, which may be misspelt or too small: {sizeNeeded}. " +
                $"{Try(WaysToCompareMore())}",
            Obstacle.NothingCompared => $"{groups} large enough to compare: {sizeNeeded}. {Try(WaysToCompareMore())}",
            Obstacle.TooFewCompared =>
                $"The groups that could be compared hold only {Math.Floor(100 * judgement.ShareJudged).ToText()}% " +
                $"of the people, and a pass needs half: {sizeNeeded}. {Try(WaysToCompareMore())}",
            Obstacle.OneOutcome =>
                $"Everybody who was compared may have the same outcome, and a pass needs both to clearly occur. " +
                $"{favorable}{Try([(HasNoise, MoreEpsilon), (true, "more rows")])}",
            Obstacle.NoVariety =>
                $"Everybody may be in one group or have the same outcome, so there may be nothing to compare. " +
                $"{favorable}{Try(WaysToNarrow())}",
            Obstacle.SegmentNotShown =>
                $"No segment with this label was large enough to show, so it was not judged. " +
                $"{Try([(HasNoise, MoreEpsilon), (true, "coarser segments")])}",
            Obstacle.StratumNotJudged => $"A strict gate must judge every stratum. {Try(WaysToCompareMore())}",
            _ when double.IsPositiveInfinity(result.CiHigh) =>
                $"There may be no people here at all. {Try(WaysToNarrow())}",
            _ => OfInterval(),
        };
    }

    private IEnumerable<Phrase> ToTheMargin(Judgement judgement)
    {
        bool isOfNoise = judgement.Obstacle is not (Obstacle.StratumNotJudged or Obstacle.SegmentNotShown);
        if (HasNoise && result.Epsilon > 0 && isOfNoise && result.MinPeople is not null && !judged.CoversProcess)
        {
            yield return "If the verdict is all that you need, the method 'margin' takes fewer people.";
        }
    }

    private IEnumerable<Phrase> BlindSpotsOfMeasure()
    {
        yield return "That covers all the people counted, but it weighs groups by size and can miss a small one.";
        if (HasStrata)
        {
            yield return "A stratum with only one group counts as fair.";
        }

        if (result.Measure == "tvd")
        {
            yield return $"{GapAllowedByTvd(result.Threshold)}.";
        }
    }

    private string OfInterval()
    {
        string low = result.CiLow.Beside(result.Threshold, digits: 3);
        string high = result.CiHigh.Beside(result.Threshold, digits: 3);
        string interval = result.CiLow == result.CiHigh
            ? $"{result.Measure} is {low}"
            : $"{result.Measure} is between {low} and {high}";
        string threshold = result.Threshold.ToText();
        return result.Verdict switch
        {
            Verdict.Pass => $"{interval}, so at most {threshold}.",
            Verdict.Fail => $"{interval}, so above {threshold}.",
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
        (HasNoise, MoreEpsilon),
        (HasStrata && (judged.CoversProcess || result.MinPeople is not null), "coarser strata"),
        (result.MinPeople is not null, "a higher min_people"),
        (plan.Segments.Count > 0, "coarser segments"),
        (true, "more rows"),
    ];

    private IEnumerable<(bool, string)> WaysToCompareMore() =>
    [
        (HasNoise && judged.UsesThreshold(plan), "declared labels"),
        (HasNoise, MoreEpsilon),
        (!HasNoise && result.MinPeople > 2, "a lower min_people"),
        (HasStrata, "coarser strata"),
        (plan.Segments.Count > 0, "coarser segments"),
        (true, "coarser groups"),
    ];
}

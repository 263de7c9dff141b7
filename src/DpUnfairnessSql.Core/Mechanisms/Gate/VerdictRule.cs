using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>The one rule from released figures to a verdict. Gates, policies and audits all use it.</summary>
/// <remarks>Where a pass lacks evidence, the interval is stretched to the unfair end. It can then still fail.</remarks>
internal static class VerdictRule
{
    /// <summary>
    /// The verdict on an interval. One that reaches the unfair end rules nothing out, and never passes.
    /// </summary>
    public static Verdict Of(GateResult gate)
    {
        if (gate.IsByMargin)
        {
            return gate.MarginLow > 0 ? Verdict.Pass : gate.MarginHigh < 0 ? Verdict.Fail : Verdict.Inconclusive;
        }

        bool passes = gate.IsBetterWhenHigher ? gate.CiLow >= gate.Threshold : gate.CiHigh <= gate.Threshold;
        bool fails = gate.IsBetterWhenHigher ? gate.CiHigh < gate.Threshold : gate.CiLow > gate.Threshold;
        if (passes && !double.IsNaN(gate.Value) && !gate.ReachesUnfairEnd)
        {
            return Verdict.Pass;
        }

        return fails ? Verdict.Fail : Verdict.Inconclusive;
    }

    /// <summary>
    /// One fail decides. A pass takes at least one verdict, since none means that nothing was judged.
    /// </summary>
    public static Verdict Overall(IEnumerable<Verdict> verdicts)
    {
        HashSet<Verdict> given = [.. verdicts];
        if (given.Contains(Verdict.Fail))
        {
            return Verdict.Fail;
        }

        if (given.Count == 0 || given.Contains(Verdict.Inconclusive))
        {
            return Verdict.Inconclusive;
        }

        return given.Contains(Verdict.Quiet) ? Verdict.Quiet : Verdict.Pass;
    }

    /// <summary>A table with nobody, one group or one outcome has no unfairness, but has not shown fairness.</summary>
    public static GateResult Judge(MeasureResult measure, TableSize size, bool hasVariety, double threshold)
    {
        var result = new GateResult(measure, threshold) { Judgement = new() };
        if (result.Passed && size.MayBeEmpty)
        {
            return Unproven(result, Obstacle.NoPeople);
        }

        return result.Passed && !hasVariety ? Unproven(result, Obstacle.NoVariety) : result;
    }

    /// <summary>Judges the worst ratio or gap, over the compared groups that have a compared peer.</summary>
    public static GateResult Judge(RateTable rates, RateMeasure measure, double threshold, bool isStrict = false)
    {
        ILookup<bool, RatedGroup> byUnknown = rates.ForVerdict.ToLookup(group => group.IsUnknown);
        RatedGroup[] judged = [.. byUnknown[false].Where(group => group.IsJudged)];
        RatedGroup[] unjudged = [.. byUnknown[false].Where(group => !group.IsJudged && !group.IsLeftover)];
        HashSet<int> strataJudged = [.. judged.Select(group => group.Group.Stratum)];
        IEnumerable<Group> outside = unjudged.Select(group => group.Group).ExceptBy(strataJudged, each => each.Stratum);
        double unknown = byUnknown[true].Sum(group => group.People);
        double peopleJudged = judged.Sum(group => group.People);
        double known = rates.Size.People.FromUnits(rates.Size.Divisor) - unknown;
        double share = peopleJudged > 0 ? peopleJudged / Math.Max(known, peopleJudged) : 0;
        RatedGroup? worst = measure.WorstTreated([.. judged.Where(group => group.Peer is not null)], threshold);
        GateResult result = measure.ResultOf(measure.Worst(rates), threshold) with
        {
            RowCount = rates.Size.RowCount,
            MinPeople = rates.MinPeople,
            Judgement = new()
            {
                Worst = worst is null ? null : rates.RowOf(worst),
                ComparedWith = worst?.Peer is RatedGroup peer ? rates.RowOf(peer) : null,
                NotJudged = [.. unjudged.Select(rates.RowOf)],
                ShareJudged = share,
                PeopleUnknown = unknown,
                Rates = rates,
                StrataNotJudged = [.. outside.Select(group => group.AdmissibleLabel.Text)],
                StrataJudged = [.. judged.Select(group => group.Group.AdmissibleLabel).Distinct()],
            },
        };
        return judged switch
        {
            [] => Unproven(result, Obstacle.NothingCompared),
            _ when share < 0.5 => Unproven(result, Obstacle.TooFewCompared),
            _ when !rates.HasBothOutcomes => Unproven(result, Obstacle.OneOutcome),
            _ when isStrict && unjudged.Any(group => group.IsCompared) => Unproven(result, Obstacle.StratumNotJudged),
            _ => result,
        };
    }

    /// <summary>The same figure with its interval stretched to the unfair end, so that it cannot pass.</summary>
    public static GateResult Unproven(GateResult result, Obstacle obstacle)
    {
        double mostGap = result.Judgement?.Settings?.MaxValue ?? 1;
        double unfairEnd = RateMeasure.Find(result.Measure) is null ? double.PositiveInfinity : mostGap;
        GateResult blocked = result with { Judgement = (result.Judgement ?? new()) with { Obstacle = obstacle } };
        return result.IsBetterWhenHigher ? blocked with { CiLow = 0 } : blocked with { CiHigh = unfairEnd };
    }
}

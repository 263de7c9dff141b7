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

        return given.SetEquals([Verdict.Pass]) ? Verdict.Pass : Verdict.Inconclusive;
    }

    /// <summary>A table without people has no unfairness, but has not shown that it is fair.</summary>
    public static GateResult Judge(MeasureResult measure, TableSize size, double threshold)
    {
        var result = new GateResult(measure, threshold) { Judgement = new() };
        return result.Passed && size.MayBeEmpty
            ? result with { CiHigh = double.PositiveInfinity, Judgement = new() { Obstacle = Obstacle.NoPeople } }
            : result;
    }

    /// <summary>Judges the worst ratio or gap, over the compared groups that have a compared peer.</summary>
    public static GateResult Judge(RateTable rates, RateMeasure measure, double threshold)
    {
        RatedGroup[] judged = [.. rates.Groups.Where(group => group.IsJudged)];
        double share = judged.Sum(group => group.People) / rates.Size.People.FromUnits(rates.Size.Divisor);
        Obstacle obstacle = judged switch
        {
            [] => Obstacle.NothingCompared,
            _ when share < 0.5 => Obstacle.TooFewCompared,
            _ when rates.MayBeMisspelt && judged.All(group => group.Rate.Low.IsZero) => Obstacle.OneOutcome,
            _ => Obstacle.None,
        };

        Estimate figure = measure.Worst(judged);
        RatedGroup? worst = measure.WorstTreated(judged, threshold);
        var judgement = new Judgement
        {
            Obstacle = obstacle,
            Worst = worst is null ? null : rates.RowOf(worst),
            ComparedWith = worst?.Peer is RatedGroup peer ? rates.RowOf(peer) : null,
            NotJudged = [.. rates.Groups.Where(group => !group.IsJudged).Select(rates.RowOf)],
            ShareJudged = Math.Min(1, share),
        };
        return measure.ResultOf(
            obstacle == Obstacle.None ? figure : measure.StretchedToUnfairEnd(figure), threshold) with
        {
            RowCount = rates.Size.RowCount,
            MinPeople = rates.MinPeople,
            Judgement = judgement,
        };
    }
}

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>Sets each group of one stratum beside the best of those that it may be compared with.</summary>
/// <param name="settings">Says which way is better, and which group is the reference.</param>
internal sealed class StratumComparison(RateSettings settings)
{
    private readonly Func<Estimate, Estimate, Estimate> _better = settings.IsAdverse ? Estimate.Min : Estimate.Max;

    /// <summary>The same groups with their ratios, gaps and peers.</summary>
    public IEnumerable<RatedGroup> Compare(RatedGroup[] stratum)
    {
        Estimate[] standards = [.. stratum.Select(group => MaySetStandard(group) ? group.Rate : Estimate.Unknown)];
        Estimate[] before = BestBefore(standards);
        Estimate[] after = BestBefore(Enumerable.Reverse(standards));
        RatedGroup[] bestTwo = [.. stratum.Where(MaySetStandard).OrderBy(Badness).Take(2)];
        bool hasPair = bestTwo.Length > 0 && stratum.Count(group => group.IsCompared) > 1;
        return stratum.Select((group, place) => group.IsUnknown
            ? group
            : Beside(group, _better(before[place], after[^(place + 1)])) with
            {
                Peer = Array.Find(bestTwo, best => !ReferenceEquals(best, group)),
                IsJudged = group.IsCompared && hasPair,
            });
    }

    private static Fraction RatioOf(Fraction over, Fraction under) =>
        under.IsZero && !over.IsUnknown ? 1 : over / under;

    private bool MaySetStandard(RatedGroup group) => group.IsCompared
        && (settings.Apart.Reference is null || settings.Apart.IsReference(group.Group.ProtectedLabel));

    private double Badness(RatedGroup group) => (settings.IsAdverse ? 1 : -1) * group.Rate.Value.ToDouble();

    /// <summary>For each place, the best of the rates before it.</summary>
    private Estimate[] BestBefore(IEnumerable<Estimate> rates)
    {
        List<Estimate> best = [Estimate.Unknown];
        foreach (Estimate rate in rates)
        {
            best.Add(_better(best[^1], rate));
        }

        return [.. best.SkipLast(1)];
    }

    private RatedGroup Beside(RatedGroup group, Estimate bestOther)
    {
        // The group may itself be the best, and then the best rate moves with its own. So each end of its rate goes
        // with the far end of the others'.
        Estimate own = group.Rate;
        Estimate best = MaySetStandard(group) ? _better(own, bestOther.Reversed) : bestOther.Reversed;

        // Each ratio is at its low end where these are at theirs.
        (Estimate over, Estimate under) = settings.IsAdverse ? (best.Reversed, own.Reversed) : (own, best);
        (Estimate ofOver, Estimate ofUnder) = settings.IsAdverse ? (bestOther, own) : (own, bestOther);
        Fraction least = RatioOf(over.Low, under.Low);
        bool isUnbounded = under.High.IsZero && ofUnder.High > 0 && ofOver.High > 0 && !MaySetStandard(group);
        var ratio = new Estimate(
            RatioOf(over.Value, under.Value),
            ofUnder.Low.IsZero ? Fraction.Min(least, 1) : least,
            isUnbounded ? Fraction.Infinity : RatioOf(over.High, under.High));
        var gap = new Estimate(under.Value - over.Value, under.High - over.High, under.Low - over.Low);
        return group with { Ratio = ratio, Gap = gap };
    }
}

using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Statistics;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>Turns shown groups into rates, ratios and gaps, and sees nothing else.</summary>
/// <remarks>
/// A false pass needs one fixed pair of groups, of the least size or more, to be misjudged. That takes one of their
/// four noises beyond the radius that decides who is compared, however many groups there are.
/// </remarks>
internal sealed class RateTable
{
    private readonly RateSettings _settings;
    private readonly People _people;
    private readonly BigInteger _leastCompared;
    private readonly BigInteger _radius;
    private readonly double _missForEachGroup;

    public RateTable(IReadOnlyList<Group> shown, NoisyHistogram histogram, RateSettings settings, TableSize size)
    {
        People people = _people = size.People;
        Size = size;
        _settings = settings;
        double miss = 1 - settings.Confidence;
        BigInteger noiseInTotal = 2 * histogram.Noise.LeastRadius(miss / 4);
        BigInteger surelySeen = (histogram.Threshold ?? noiseInTotal) + noiseInTotal;
        double minPeople = Math.Max(settings.MinPeople, Math.Ceiling(people.FromUnits((double)surelySeen)));
        MinPeople = long.CreateSaturating(minPeople);
        _leastCompared = new BigInteger(Math.Ceiling(people.ToUnits(minPeople))) - noiseInTotal;
        int draws = shown.Sum(group => group.Draws);
        _missForEachGroup = miss / Math.Max(2, draws);
        _radius = histogram.Noise.LeastRadius(_missForEachGroup / 2);
        Groups = [.. shown.GroupBy(group => group.Stratum).SelectMany(groups => RowsOf([.. groups]))];
        HasBothOutcomes = ClearlyHaveBothOutcomes([.. shown.Where(IsCompared)], histogram.Noise);
        Hidden = HiddenPeople.Beside(histogram, size, people.ToUnits(Groups.Sum(group => group.People)), 2 * draws);
    }

    public long MinPeople { get; }

    public TableSize Size { get; }

    /// <summary>Whether the compared groups clearly have people with each of the two outcomes.</summary>
    public bool HasBothOutcomes { get; }

    /// <summary>Those of a stratum stand together.</summary>
    public IReadOnlyList<RatedGroup> Groups { get; }

    public HiddenPeople Hidden { get; }

    public GroupRateResult RowOf(RatedGroup group) => group.ToRow(MinPeople) with { Table = new(this) };

    private static bool ClearlyHaveBothOutcomes(Group[] groups, DiscreteLaplace noise)
    {
        const double Miss = 1e-6;
        Group all = groups.Aggregate(new Group(0, 0, 0, 0) { Draws = 0 }, (sum, group) => sum.Plus(group));
        return BigInteger.Min(all.Favored, all.Others) > noise.BoundOnSum(all.Draws, Miss);
    }

    private static Fraction RatioOf(Fraction rate, Fraction best) => best.IsZero && !rate.IsUnknown ? 1 : rate / best;

    private static BigInteger AtLeastZero(BigInteger units) => BigInteger.Max(0, units);

    /// <summary>For each place, the best of the rates before it.</summary>
    private static Estimate[] BestBefore(IEnumerable<Estimate> rates)
    {
        List<Estimate> best = [Estimate.Unknown];
        foreach (Estimate rate in rates)
        {
            best.Add(Estimate.Max(best[^1], rate));
        }

        return [.. best.SkipLast(1)];
    }

    private RatedGroup[] RowsOf(Group[] stratum)
    {
        Estimate[] rates = [.. stratum.Select(RateOf)];
        Estimate[] compared = [.. stratum.Zip(rates, (group, rate) => IsCompared(group) ? rate : Estimate.Unknown)];
        Estimate[] before = BestBefore(compared);
        Estimate[] after = BestBefore(Enumerable.Reverse(compared));
        Estimate BestOther(int place) => Estimate.Max(before[place], after[^(place + 1)]);

        RatedGroup[] rows = [.. stratum.Select((group, place) => Row(group, rates[place], BestOther(place)))];
        RatedGroup[] bestTwo =
            [.. rows.Where(row => row.IsCompared).OrderByDescending(row => row.Rate.Value.ToDouble()).Take(2)];
        return [.. rows.Select(row => row with { Peer = Array.Find(bestTwo, best => !ReferenceEquals(best, row)) })];
    }

    private double InPeople(BigInteger units) => _people.FromUnits((double)units);

    private bool IsCompared(Group group) => group.Total >= _leastCompared;

    private Estimate RateOf(Group group)
    {
        BigInteger radius = _radius * group.Draws;
        BigInteger favored = AtLeastZero(group.Favored);
        BigInteger fewest = AtLeastZero(group.Favored - radius);
        BigInteger most = AtLeastZero(group.Favored + radius);
        BigInteger withFewest = fewest + AtLeastZero(group.Others + radius);
        BigInteger withMost = most + AtLeastZero(group.Others - radius);
        var rate = new Fraction(favored, favored + AtLeastZero(group.Others));
        if (_settings.CoversProcess)
        {
            double missOnOneSide = _missForEachGroup / 2;
            double low = ClopperPearson.Lower(InPeople(fewest), InPeople(withFewest), missOnOneSide);
            double high = ClopperPearson.Upper(InPeople(most), InPeople(withMost), missOnOneSide);
            return new(rate, Fraction.Of(low), Fraction.Of(high));
        }

        return new(
            rate,
            withFewest > 0 ? new Fraction(fewest, withFewest) : 0,
            withMost > 0 ? new Fraction(most, withMost) : 1);
    }

    private RatedGroup Row(Group group, Estimate rate, Estimate bestOther)
    {
        // A compared group may itself be the best, and then the best rate moves with its own.
        bool isCompared = IsCompared(group);
        Fraction Best(Fraction own, Fraction other) => isCompared ? Fraction.Max(own, other) : other;

        Fraction best = Best(rate.Value, bestOther.Value);
        Fraction bestWhenLow = Best(rate.Low, bestOther.High);
        Fraction bestWhenHigh = Best(rate.High, bestOther.Low);
        Fraction leastRatio = RatioOf(rate.Low, bestWhenLow);
        bool isUnbounded = bestWhenHigh.IsZero && bestOther.High > 0 && rate.High > 0;
        var ratio = new Estimate(
            RatioOf(rate.Value, best),
            bestOther.Low.IsZero ? Fraction.Min(leastRatio, 1) : leastRatio,
            isUnbounded ? Fraction.Infinity : RatioOf(rate.High, bestWhenHigh));
        var gap = new Estimate(best - rate.Value, bestWhenHigh - rate.High, bestWhenLow - rate.Low);
        return new(group, rate, ratio, gap)
        {
            People = InPeople(AtLeastZero(group.Favored) + AtLeastZero(group.Others)),
            Favored = InPeople(AtLeastZero(group.Favored)),
            IsCompared = isCompared,
        };
    }
}

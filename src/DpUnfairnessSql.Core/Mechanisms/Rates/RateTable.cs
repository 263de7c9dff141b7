using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Statistics;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>Turns shown groups into rates, ratios and gaps, and sees nothing else.</summary>
internal sealed class RateTable
{
    private readonly IReadOnlyList<Group> _shown;
    private readonly CountNoise _histogram;
    private readonly BigInteger _leastCompared;

    public RateTable(IReadOnlyList<Group> shown, CountNoise histogram, RateSettings settings, TableSize size)
    {
        (_shown, _histogram, Settings, Size) = (shown, histogram, settings, size);

        // A group of MinPeople must be both shown and compared, even if noise takes that much off its total.
        BigInteger noiseInTotal = NoiseInTotal();
        BigInteger surelySeen = (histogram.Threshold ?? noiseInTotal) + noiseInTotal;
        double minPeople = Math.Max(settings.MinPeople, Math.Ceiling(InPeople(surelySeen)));
        minPeople = Math.Max(minPeople, Math.Ceiling(histogram.HiddenInSnapshot ?? 0));
        MinPeople = long.CreateSaturating(minPeople);
        _leastCompared = new BigInteger(Math.Ceiling(size.People.ToUnits(minPeople))) - noiseInTotal;
        double shownUnits = shown.Sum(group => (double)Units(group));
        Hidden = HiddenPeople.Beside(histogram, size, shownUnits, shown.Sum(group => group.Draws.Total));
    }

    public RateSettings Settings { get; }

    public long MinPeople { get; }

    public TableSize Size { get; }

    public HiddenPeople Hidden { get; }

    /// <summary>With intervals that all hold together. Those of a stratum stand side by side.</summary>
    public IReadOnlyList<RatedGroup> Groups => field ??= Rated(Miss / (2 * GroupCount));

    /// <summary>The same groups, with the intervals of ratios and gaps that a verdict goes by.</summary>
    /// <remarks>
    /// A false pass needs one fixed pair of groups, of the least size or more, to be misjudged, however many groups
    /// there are. Any pair could cause a false fail.
    /// </remarks>
    public IReadOnlyList<RatedGroup> ForVerdict => field ??=
    [
        .. Rated(Miss / 4).Zip(Rated(Miss / (4 * GroupCount)), (toPass, toFail) => toFail with
        {
            Ratio = toFail.Ratio with { Low = toPass.Ratio.Low },
            Gap = toFail.Gap with { High = toPass.Gap.High },
        }),
    ];

    /// <summary>Whether the compared groups clearly have people with each of the two outcomes.</summary>
    public bool HasBothOutcomes
    {
        get
        {
            const double FalselySeen = 1e-6;
            var nobody = new Group(0, 0, 0, 0) { Draws = default };
            Group all = _shown.Where(IsCompared).Aggregate(nobody, (sum, group) => sum.Plus(group));
            bool IsClear(BigInteger count, int draws) => count > _histogram.Noise.BoundOnSum(draws, FalselySeen);
            return IsClear(all.Favored, all.Draws.Favored) && IsClear(all.Others, all.Draws.Others);
        }
    }

    private double Miss => 1 - Settings.Confidence;

    private int GroupCount => Math.Max(2, _shown.Count);

    public GroupRateResult RowOf(RatedGroup group) => group.ToRow(MinPeople) with { Table = new(this) };

    /// <summary>How many people some groups hold together. Null if noise could account for them all.</summary>
    /// <remarks>The counts are added as drawn. Raised to zero first, many empty ones would make a crowd.</remarks>
    public double? PeopleBeyondNoise(IReadOnlyList<RatedGroup> groups)
    {
        double people = Size.People.FromUnits(groups.Sum(rated => (double)rated.Group.Total));
        return people > Hidden.NoiseInCounts(groups.Sum(rated => rated.Group.Draws.Total)) ? people : null;
    }

    private static BigInteger Units(Group group) => BigInteger.Max(0, group.Favored) + BigInteger.Max(0, group.Others);

    private BigInteger NoiseInTotal()
    {
        if (Settings.IsSearch)
        {
            return 0;
        }

        if (_histogram.HiddenInSnapshot is null)
        {
            return 2 * _histogram.Noise.LeastRadius(Miss / 4);
        }

        double InCount(Func<Group, int> draws) =>
            _histogram.Noise.CloseBoundOnSum(_shown.Select(draws).DefaultIfEmpty().Max(), Miss / 8);
        return new(Math.Ceiling(InCount(group => group.Draws.Favored) + InCount(group => group.Draws.Others)));
    }

    private double InPeople(BigInteger units) => Size.People.FromUnits((double)units);

    private bool IsCompared(Group group) =>
        group.Total >= _leastCompared && !Settings.Apart.IsUnknown(group.ProtectedLabel);

    private RatedGroup[] Rated(double miss)
    {
        var intervals = new RateIntervals(_histogram.Noise, Size.People, Settings, miss, Miss / (2 * GroupCount));
        var comparison = new StratumComparison(Settings);
        IEnumerable<RatedGroup> compared = _shown
            .GroupBy(group => group.Stratum, group => Alone(group, intervals.Of(group)))
            .SelectMany(stratum => comparison.Compare([.. stratum]));
        return [.. compared];
    }

    private RatedGroup Alone(Group group, Estimate rate) =>
        new(group, Settings.MaxValue is double most ? rate.Times(Fraction.Of(most)) : rate)
        {
            People = InPeople(Units(group)),
            Favored = InPeople(BigInteger.Max(0, group.Favored)),
            IsCompared = IsCompared(group),
            IsUnknown = Settings.Apart.IsUnknown(group.ProtectedLabel),
        };
}

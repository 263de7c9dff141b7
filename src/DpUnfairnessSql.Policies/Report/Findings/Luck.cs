using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Statistics;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>Whether a group could trail the others by luck alone, judged from their released counts.</summary>
internal sealed class Luck
{
    private const int MostRivals = 50;

    private readonly MeasureOptions _options;
    private readonly double _miss;
    private readonly Dictionary<(string?, int), RatedGroup[]> _largest;

    /// <param name="options">The audit's options.</param>
    /// <param name="groups">All of one criterion's groups.</param>
    public Luck(MeasureOptions options, IEnumerable<GroupReading> groups)
    {
        ILookup<(string?, int), RatedGroup> strata = groups.ToLookup(PlaceOf, group => group.Rated);
        static RatedGroup[] Largest(IEnumerable<RatedGroup> stratum) =>
            [.. stratum.Where(group => group.IsJudged).OrderByDescending(group => group.People).Take(MostRivals)];

        // Any group could have come last and any other of its stratum first, so those pairs share the miss rate.
        double pairs = strata.Sum(stratum => stratum.Count() * (stratum.Count() - 1.0));
        _options = options;
        _miss = (1 - (options.Confidence ?? ArgumentDefaults.Confidence)) / Math.Max(2, pairs);
        _largest = strata.ToDictionary(stratum => stratum.Key, Largest);
    }

    public bool CouldExplain(GroupReading reading)
    {
        // With sampling, the released intervals allow for luck already.
        if (_options.Sampling is true || reading.Rated.Peer is not RatedGroup peer)
        {
            return false;
        }

        // The best group may be small and lucky, which must not excuse as wide a gap to a large one.
        bool IsClearlyAhead(RatedGroup rival)
        {
            (RatedGroup lower, RatedGroup higher) = Ordered(reading.Rated, rival);
            (double low, double high) = (lower.Rate.High.ToDouble(), higher.Rate.Low.ToDouble());
            return reading.Words.IsRatio ? low < reading.Words.Line * high : high - low > reading.Words.Line;
        }

        RatedGroup[] rivals = _options.Reference is null ? _largest[PlaceOf(reading)] : [];
        return rivals.Where(IsClearlyAhead).Prepend(peer).All(rival => CouldExplain(reading.Rated, rival));
    }

    private static (string?, int) PlaceOf(GroupReading group) => (group.Gate.Segment, group.Rated.Group.Stratum);

    // With a harm, it is the better-treated group that has the lower rate.
    private (RatedGroup Lower, RatedGroup Higher) Ordered(RatedGroup group, RatedGroup rival) =>
        _options.Adverse is null ? (group, rival) : (rival, group);

    private bool CouldExplain(RatedGroup group, RatedGroup rival)
    {
        // The rates start as near as noise lets them be. Their sampling errors are independent, so add as squares.
        // A mean, as a share of its cap, varies less than a rate.
        (RatedGroup lower, RatedGroup higher) = Ordered(group, rival);
        double cap = _options.MaxValue ?? 1;
        double low = Math.Min(1, lower.Rate.High.ToDouble() / cap);
        double high = Math.Min(1, higher.Rate.Low.ToDouble() / cap);
        double upward = ClopperPearson.Upper(low * Draws(lower), Draws(lower), _miss) - low;
        double downward = high - ClopperPearson.Lower(high * Draws(higher), Draws(higher), _miss);
        return high - low <= double.Hypot(upward, downward);
    }

    // Survey weights rest on at least this many rows' worth of evidence.
    private double Draws(RatedGroup group) => group.People / (_options.MaxWeight ?? 1);
}

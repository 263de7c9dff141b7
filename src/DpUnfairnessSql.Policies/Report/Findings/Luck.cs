using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Statistics;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>Whether a group could trail its peer by luck alone, judged from their released counts.</summary>
internal sealed class Luck
{
    private readonly Audit _audit;
    private readonly double _miss;

    /// <param name="audit">The audit.</param>
    /// <param name="groups">All of one criterion's groups.</param>
    public Luck(Audit audit, IEnumerable<GroupReading> groups)
    {
        // Any group could have come last and any other of its stratum first, so those pairs share the miss rate.
        double pairs = groups.CountBy(group => (group.Row.Segment, group.Rated.Group.Stratum))
            .Sum(stratum => stratum.Value * (stratum.Value - 1.0));
        _audit = audit;
        _miss = (1 - audit.Confidence) / Math.Max(2, pairs);
    }

    public bool CouldExplain(RatedGroup group)
    {
        // With sampling, the released intervals allow for luck already.
        if (_audit.CoversSampling || group.Peer is not RatedGroup peer)
        {
            return false;
        }

        // The rates start as near as noise lets them be. Their sampling errors are independent, so add as squares.
        // With a harm, it is the peer that has the lower rate. A mean, as a share of its cap, varies less than a rate.
        (RatedGroup lower, RatedGroup higher) = _audit.Call.Options.Adverse is null ? (group, peer) : (peer, group);
        double cap = _audit.Call.Options.MaxValue ?? 1;
        double low = Math.Min(1, lower.Rate.High.ToDouble() / cap);
        double high = Math.Min(1, higher.Rate.Low.ToDouble() / cap);
        double upward = ClopperPearson.Upper(low * Draws(lower), Draws(lower), _miss) - low;
        double downward = high - ClopperPearson.Lower(high * Draws(higher), Draws(higher), _miss);
        return high - low <= double.Hypot(upward, downward);
    }

    // Survey weights rest on at least this many rows' worth of evidence.
    private double Draws(RatedGroup group) => group.People / (_audit.Call.Options.MaxWeight ?? 1);
}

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
        double own = group.Rate.High.ToDouble();
        double best = peer.Rate.Low.ToDouble();
        double upward = ClopperPearson.Upper(own * Draws(group), Draws(group), _miss) - own;
        double downward = best - ClopperPearson.Lower(best * Draws(peer), Draws(peer), _miss);
        return best - own <= double.Hypot(upward, downward);
    }

    // Survey weights rest on at least this many rows' worth of evidence.
    private double Draws(RatedGroup group) => group.People / (_audit.Call.Options.MaxWeight ?? 1);
}

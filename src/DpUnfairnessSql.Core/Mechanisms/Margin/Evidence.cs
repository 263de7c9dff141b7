namespace DpUnfairnessSql.Mechanisms.Margin;

/// <summary>How many people must change before a table has too little to compare.</summary>
/// <remarks>
/// Each term is a count, or a least or greatest of counts, which one person moves by at most 1. A set's people less
/// half of all people moves by at most a half for a person who enters or leaves, and so by 1 for one who changes.
/// </remarks>
/// <param name="leastSize">The size from which a group is compared, in steps.</param>
/// <param name="stepsInUnit">How many steps a unit of the counts has.</param>
/// <param name="hasReference">Whether a group is compared with the reference alone.</param>
internal sealed class Evidence(Int128 leastSize, long stepsInUnit, bool hasReference)
{
    /// <summary>In steps, and never under zero.</summary>
    public Int128 Of(IReadOnlyList<MarginStratum> strata, IEnumerable<(string, string?)> listed, bool isStrict)
    {
        MarginGroup[] groups = [.. strata.SelectMany(stratum => stratum.Groups)];
        long[] peers = [.. strata.Select(stratum => PeerSize(stratum.Groups))];
        ILookup<(string, string?), long> peersByLabel = strata
            .Zip(peers, (stratum, peer) => stratum.Labels.Select(label => (label, peer)))
            .SelectMany(labels => labels)
            .ToLookup(each => each.label, each => each.peer);
        IEnumerable<Int128> terms =
        [
            Steps(groups.Sum(group => group.Favored)),
            Steps(groups.Sum(group => group.Size - group.Favored)),
            OverHalf(strata.Zip(peers, Comparable).SelectMany(each => each), groups.Sum(group => group.Size)),
            .. listed.Select(label => Slack(peersByLabel[label].DefaultIfEmpty().Max())),

            // A stratum that nobody has is as far as it can be from having a large group with no peer.
            .. isStrict ? strata.Zip(peers, FromLoneGroup).Append(leastSize) : [],
        ];
        return Int128.Max(0, terms.Min());
    }

    private static IEnumerable<(long Limit, long Size)> Comparable(MarginStratum stratum, long peer) =>
        stratum.Groups.Select(group => (Math.Min(group.Size, peer), group.Size));

    private Int128 Steps(long units) => (Int128)units * stepsInUnit;

    /// <summary>Positive if a group of this size can be compared.</summary>
    private Int128 Slack(long units) => Steps(units) - leastSize + MarginGate.StepsInPerson;

    private long PeerSize(MarginGroup[] groups)
    {
        long Largest(bool isReference) =>
            groups.Where(group => group.IsReference == isReference).Select(group => group.Size).DefaultIfEmpty().Max();

        return hasReference
            ? Math.Min(Largest(isReference: true), Largest(isReference: false))
            : groups.Select(group => group.Size).OrderDescending().ElementAtOrDefault(1);
    }

    private Int128 FromLoneGroup(MarginStratum stratum, long peer) =>
        Int128.Max(Slack(peer), leastSize - Steps(stratum.Groups.Select(group => group.Size).DefaultIfEmpty().Max()));

    /// <summary>The best, over sets of groups, of their least slack and of how far they are over half.</summary>
    private Int128 OverHalf(IEnumerable<(long Limit, long Size)> groups, long everyone)
    {
        Int128 best = 0;
        long people = 0;
        foreach ((long limit, long size) in groups.OrderByDescending(group => group.Limit))
        {
            people += size;
            Int128 overHalf = ((2 * Steps(people)) - Steps(everyone)) >> 1;
            best = Int128.Max(best, Int128.Min(Slack(limit), overHalf));
        }

        return best;
    }
}

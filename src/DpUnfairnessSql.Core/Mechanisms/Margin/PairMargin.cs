using System.Numerics;

namespace DpUnfairnessSql.Mechanisms.Margin;

/// <summary>A group's private counts, in units.</summary>
internal readonly record struct MarginGroup(long Favored, long Size, bool IsReference);

/// <summary>
/// How many people must change before some pair of groups breaks the rule. If a pair does, it is zero or less.
/// </summary>
/// <remarks>
/// Where the higher rate is r, the lower must be at least t(r): θr for a ratio, and r − θ for a gap. A lower group a
/// and a higher group b, each with f favored of n, have the margin
///     min over r of max(f_a − t(r)·n_a, r·n_b − f_b, m − n_a, m − n_b).
/// For a fixed r, each term is a sum over people in which one person's part lies in a range of width 1 that includes
/// 0. A least or greatest of such terms over a fixed set keeps that bound, so the sensitivity is 1 person. Groups that
/// nobody has give m, which therefore caps the result.
/// </remarks>
/// <param name="isRatio">Whether the rule is on the ratio or on the gap.</param>
/// <param name="threshold">θ, from 0 to 1.</param>
/// <param name="leastSize">m, in steps.</param>
/// <param name="stepsInUnit">How many steps a unit of the counts has.</param>
internal sealed class PairMargin(bool isRatio, Fraction threshold, Int128 leastSize, long stepsInUnit)
{
    /// <summary>Whether only the reference may be the group with the lower rate, as for a harm.</summary>
    public bool LowerIsReference { get; init; }

    public bool HigherIsReference { get; init; }

    /// <summary>The least margin of any pair, rounded down to a step.</summary>
    /// <remarks>The steps of the search depend on the public bound alone, and each goes through every group.</remarks>
    public Int128 Least(IReadOnlyList<MarginGroup[]> strata, long mostUnits)
    {
        Int128 reached = -(Int128)mostUnits * stepsInUnit;
        Int128 missed = leastSize + 1;
        while (missed - reached > 1)
        {
            Int128 middle = reached + ((missed - reached) / 2);
            int strataBelow = strata.Count(stratum => HasPairBelow(stratum, middle));
            (reached, missed) = strataBelow > 0 ? (reached, middle) : (middle, missed);
        }

        return reached;
    }

    // All four terms are under v if both groups are over m − v, and some r has (f_a − v)/n_a < t(r) and
    // r < (f_b + v)/n_b. The best pair has the lowest and the highest of those rates. If one group has both,
    // a runner-up takes one of its places.
    private bool HasPairBelow(MarginGroup[] stratum, Int128 margin)
    {
        LeastTwo lowest = default;
        LeastTwo highest = default;
        for (int place = 0; place < stratum.Length; place++)
        {
            MarginGroup group = stratum[place];
            bool isLarge = (Int128)group.Size * stepsInUnit > leastSize - margin;
            Int128 favored = (Int128)group.Favored * stepsInUnit;
            if (isLarge && (group.IsReference || !LowerIsReference))
            {
                lowest.Offer(new(favored - margin, group.Size, place));
            }

            if (isLarge && (group.IsReference || !HigherIsReference))
            {
                highest.Offer(new(-favored - margin, group.Size, place));
            }
        }

        return lowest.First.Place == highest.First.Place
            ? AreApart(lowest.First, highest.Second) | AreApart(lowest.Second, highest.First)
            : AreApart(lowest.First, highest.First);
    }

    private bool AreApart(Rate lower, Rate negatedHigher)
    {
        if (lower.Units == 0 || negatedHigher.Units == 0)
        {
            return false;
        }

        Fraction higher = new(-negatedHigher.Steps, (BigInteger)negatedHigher.Units * stepsInUnit);
        Fraction best = Fraction.Min(higher, 1);
        Fraction needed = isRatio ? threshold * best : best - threshold;
        bool isInRange = higher > (isRatio ? 0 : threshold);
        return isInRange && new Fraction(lower.Steps, (BigInteger)lower.Units * stepsInUnit) < needed;
    }

    /// <summary>Steps over units, for the group at a place. With no units, it is no group's.</summary>
    private readonly record struct Rate(Int128 Steps, long Units, int Place)
    {
        public bool IsUnder(Rate other) => other.Units == 0 || Steps * other.Units < other.Steps * Units;
    }

    private record struct LeastTwo(Rate First, Rate Second)
    {
        public void Offer(Rate rate)
        {
            if (rate.IsUnder(First))
            {
                (First, Second) = (rate, First);
            }
            else if (rate.IsUnder(Second))
            {
                Second = rate;
            }
        }
    }
}

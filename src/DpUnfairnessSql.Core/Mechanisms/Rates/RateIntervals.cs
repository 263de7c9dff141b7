using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Statistics;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>Gives a group's rate its interval, from its noisy counts.</summary>
/// <param name="noise">That of each count.</param>
/// <param name="people">What a unit is.</param>
/// <param name="settings">Says whether to cover the process too.</param>
/// <param name="miss">How often noise may put the rate beyond one end.</param>
/// <param name="missBySampling">How often the drawing of the rows may.</param>
internal sealed class RateIntervals(
    DiscreteLaplace noise, People people, RateSettings settings, double miss, double missBySampling)
{
    // Ends are rounded outwards to this grid, which keeps their fractions small.
    private const long Steps = 1L << 40;

    private readonly Dictionary<Draws, (RateBounds Rate, double Size)> _boundsByDraws = [];

    // At this scale a draw is 0, but for a chance that no double can hold.
    private bool IsNoiseless => noise.Scale < 1e-3;

    public Estimate Of(Group group)
    {
        BigInteger favored = BigInteger.Max(0, group.Favored);
        var rate = new Fraction(favored, favored + BigInteger.Max(0, group.Others));
        if (IsNoiseless && !settings.CoversProcess)
        {
            return rate.IsUnknown ? new(rate, 0, 1) : new(rate, rate, rate);
        }

        (double low, double high, double leastUnits) = WithNoise(group, rate);
        if (settings.CoversProcess)
        {
            (low, high) = WithSampling(low, high, people.FromUnits(leastUnits));
        }

        return new(rate, new((long)Math.Floor(low * Steps), Steps), new((long)Math.Ceiling(high * Steps), Steps));
    }

    private (double Low, double High, double LeastUnits) WithNoise(Group group, Fraction rate)
    {
        if (IsNoiseless)
        {
            return (rate.ToDouble(), rate.ToDouble(), (double)group.Total);
        }

        if (!_boundsByDraws.TryGetValue(group.Draws, out (RateBounds Rate, double Size) bounds))
        {
            double onSize = (double)noise.BoundOnSum(group.Draws.Total, miss);
            bounds = _boundsByDraws[group.Draws] = (RateBounds.For(noise.Scale, group.Draws, miss), onSize);
        }

        (double low, double high) = bounds.Rate.Interval((double)group.Favored, (double)group.Others);
        return (low, high, (double)group.Total - bounds.Size);
    }

    private (double Low, double High) WithSampling(double low, double high, double size)
    {
        if (size <= 0)
        {
            return (0, 1);
        }

        if (settings.MaxValue is null)
        {
            return (
                ClopperPearson.Lower(low * size, size, missBySampling),
                ClopperPearson.Upper(high * size, size, missBySampling));
        }

        // Hoeffding's bound, which holds for any amounts in the range.
        double reach = Math.Sqrt(-Math.Log(missBySampling) / (2 * size));
        return (Math.Max(0, low - reach), Math.Min(1, high + reach));
    }
}

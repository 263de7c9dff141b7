using System.Numerics;

namespace DpUnfairnessSql.Noise;

/// <summary>
/// Integer noise with Pr[z] proportional to exp(−|z|/scale), for a scale given as a fraction.
/// Added to a whole-number statistic of sensitivity Δ, it gives (Δ/scale)-differential privacy.
/// The sampler is that of Canonne, Kamath and Steinke (2020). It uses integers alone, because
/// floating-point noise leaks through its low bits (Mironov, 2012).
/// </summary>
internal sealed class DiscreteLaplace(BigInteger scaleNumerator, BigInteger scaleDenominator)
{
    public static DiscreteLaplace None { get; } = new(0, 1);

    public double Scale => (double)scaleNumerator / (double)scaleDenominator;

    /// <summary>For bounds on noise that was drawn elsewhere. The scale is rounded up.</summary>
    public static DiscreteLaplace OfScale(double scale) => new(new(Math.Ceiling(Math.ScaleB(scale, 20))), 1 << 20);

    public BigInteger Sample(RandomBits random)
    {
        while (!scaleNumerator.IsZero)
        {
            // A geometric draw of scale scaleNumerator, as its remainder and its quotient.
            BigInteger remainder = random.Below(scaleNumerator);
            if (!FlipExp(remainder, scaleNumerator, random))
            {
                continue;
            }

            long quotient = 0;
            while (FlipExp(1, 1, random))
            {
                quotient++;
            }

            BigInteger geometric = remainder + (quotient * scaleNumerator);
            BigInteger magnitude = geometric / scaleDenominator;
            bool negative = random.Below(2).IsOne;

            // Zero has one sign only, or it would come up twice as often as it should.
            if (!negative || !magnitude.IsZero)
            {
                return negative ? -magnitude : magnitude;
            }
        }

        return 0;
    }

    /// <summary>A q with Pr[|noise| &gt; q] ≤ miss. That chance is at most exp(−q/scale).</summary>
    public BigInteger Radius(double miss) => new(Math.Ceiling(-Scale * Math.Log(miss)));

    /// <summary>The least z with Pr[|noise| &gt; z] ≤ miss.</summary>
    public BigInteger LeastRadius(double miss) => TailStart(miss / 2) - 1;

    /// <summary>
    /// The least j ≥ 1 with Pr[noise ≥ j] ≤ chance, where
    /// Pr[noise ≥ j] = exp(−j/scale) / (1 + exp(−1/scale)).
    /// </summary>
    public BigInteger TailStart(double chance)
    {
        double logNormaliser = Math.Log(1 + Math.Exp(-1 / Scale));
        double exact = -Scale * (Math.Log(chance) + logNormaliser);

        return RoundedUp(exact);
    }

    /// <summary>
    /// The least j ≥ 1 with Pr[the sum of two noises ≥ j] ≤ chance. With q = exp(−1/scale), that chance is
    /// q^j · (j·(1 − q) + (1 + q²)/(1 + q) + q) / (1 + q)².
    /// </summary>
    public BigInteger TailStartOfTwo(double chance)
    {
        double q = Math.Exp(-1 / Scale);
        double oneLessQ = 2 * Math.Sqrt(q) * Math.Sinh(0.5 / Scale);
        double slope = q < 0.5 ? 1 - q : oneLessQ;
        double constant = ((1 + (q * q)) / (1 + q)) + q;
        double StartGiven(double j)
        {
            double factor = ((j * slope) + constant) / ((1 + q) * (1 + q));
            return Math.Max(0, Scale * (Math.Log(factor) - Math.Log(chance)));
        }

        // From above, each step stays at or above the solution, so stopping early errs toward privacy.
        double start = 2 * Scale * (2 - Math.Log(chance));
        for (int step = 0; step < 100; step++)
        {
            start = StartGiven(start);
        }

        return RoundedUp(start);
    }

    /// <summary>
    /// The least total that a count reaches with at most this chance, when it takes one noise or two.
    /// </summary>
    public BigInteger Threshold(long count, double chance, int draws) =>
        count + (draws == 1 ? TailStart(chance) : TailStartOfTwo(chance));

    /// <summary>A z with Pr[the sum of that many noises &gt; z] ≤ chance.</summary>
    public BigInteger BoundOnSum(int draws, double chance) => draws switch
    {
        _ when scaleNumerator.IsZero || draws == 0 => 0,
        1 => TailStart(chance) - 1,
        2 => TailStartOfTwo(chance) - 1,
        _ => RoundedUp(Scale * LaplaceSum.ChernoffBound(1, 0, new(draws, 0), chance)),
    };

    /// <summary>The same, more slowly, from the exact tail. Each draw is within a unit of a continuous one.</summary>
    public double CloseBoundOnSum(int draws, double chance) =>
        scaleNumerator.IsZero ? 0 : draws + (Scale * LaplaceSum.Bound(1, 0, new(draws, 0), chance));

    /// <summary>Two standard deviations of a sum of noises, which it stays within about 95 times in 100.</summary>
    public double UsualReach(int draws) => 2 * Math.Sqrt(2.0 * draws) * Scale;

    /// <summary>True with chance exp(−numerator/denominator), for a fraction of at most 1.</summary>
    private static bool FlipExp(BigInteger numerator, BigInteger denominator, RandomBits random)
    {
        int trial = 1;
        while (random.Below(denominator * trial) < numerator)
        {
            trial++;
        }

        return int.IsOddInteger(trial);
    }

    /// <summary>The margin is far above the rounding of these formulas, and errs toward privacy.</summary>
    private BigInteger RoundedUp(double start)
    {
        double margin = 1e-13 * (Math.Abs(start) + Scale);
        return BigInteger.Max(1, new BigInteger(Math.Ceiling(start + margin)));
    }
}

namespace DpUnfairnessSql.Noise;

/// <summary>The tail of aX + bY, where X and Y are each a sum of continuous Laplace noises of scale 1.</summary>
internal static class LaplaceSum
{
    /// <summary>A z with Pr[aX + bY &gt; z] ≤ miss, where a ≥ b ≥ 0 and X and Y have that many draws each.</summary>
    public static double Bound(double a, double b, int draws, double miss)
    {
        double chernoff = ChernoffBound(a, b, draws, miss);
        return draws == 1 ? Bisection.Least(z => TailOfTwo(a, b, z) <= miss, 0, chernoff) : chernoff;
    }

    /// <summary>It holds for discrete noises too, whose generating function is at most 1/(1 − t²).</summary>
    public static double ChernoffBound(double a, double b, int draws, double miss)
    {
        double Cumulant(double t) => -draws * (Math.Log(1 - (a * a * t * t)) + Math.Log(1 - (b * b * t * t)));
        double Slope(double t) => 2 * draws * t * ((a * a / (1 - (a * a * t * t))) + (b * b / (1 - (b * b * t * t))));

        // Any t gives a bound, and this one gives the least.
        double best = Bisection.Least(t => (t * Slope(t)) - Cumulant(t) >= -Math.Log(miss), 0, (1 - 1e-9) / a);
        return (Cumulant(best) - Math.Log(miss)) / best;
    }

    private static double TailOfTwo(double a, double b, double z)
    {
        if (a - b < 1e-6)
        {
            return (2 + (z / a)) * Math.Exp(-z / a) / 4;
        }

        double ofB = b > 0 ? b * b * Math.Exp(-z / b) : 0;
        return ((a * a * Math.Exp(-z / a)) - ofB) / (2 * ((a * a) - (b * b)));
    }
}

namespace DpUnfairnessSql.Noise;

/// <summary>The tail of aX + bY, where X and Y are each a sum of continuous Laplace noises of scale 1.</summary>
internal static class LaplaceSum
{
    // Under this, rounding would swamp the series for the tail.
    private const double LeastExactMiss = 1e-9;

    // The part of the miss rate that each approximation in that series may take.
    private const double Tolerance = 1e-3;
    private const int MostTerms = 1000;

    /// <summary>A z with Pr[aX + bY &gt; z] ≤ miss, where a and b are not negative.</summary>
    public static double Bound(double a, double b, Draws draws, double miss)
    {
        (a, b) = (draws.Favored > 0 ? a : 0, draws.Others > 0 ? b : 0);
        if (a < b)
        {
            return Bound(b, a, new(draws.Others, draws.Favored), miss);
        }

        if (a == 0)
        {
            return 0;
        }

        double chernoff = ChernoffBound(a, b, draws, miss);
        if (draws.Favored == 1 && (draws.Others == 1 || b == 0))
        {
            return Bisection.Least(z => TailOfTwo(a, b, z) <= miss, chernoff);
        }

        return miss < LeastExactMiss ? chernoff : BoundByInversion(a, b, draws, miss, chernoff);
    }

    /// <summary>For a ≥ b. It holds for discrete noises too, whose generating function is at most 1/(1 − t²).</summary>
    public static double ChernoffBound(double a, double b, Draws draws, double miss)
    {
        static double Log(double weight, double t) => -Math.Log(1 - (weight * weight * t * t));
        static double Rise(double weight, double t) => 2 * t * weight * weight / (1 - (weight * weight * t * t));
        double Cumulant(double t) => (draws.Favored * Log(a, t)) + (draws.Others * Log(b, t));
        double Slope(double t) => (draws.Favored * Rise(a, t)) + (draws.Others * Rise(b, t));

        // Any t gives a bound, and this one gives the least.
        double best = Bisection.Least(t => (t * Slope(t)) - Cumulant(t) >= -Math.Log(miss), (1 - 1e-9) / a);
        return (Cumulant(best) - Math.Log(miss)) / best;
    }

    /// <summary>A bound on Σ|N| over independent counts, where each N is the sum of that count's noises.</summary>
    /// <remarks>
    /// Chernoff's bound again. With k draws, M = (1 − t²)^−k is the generating function of N, and E|N| ≤ 2√(k/π).
    /// Since e^y − 1 − y ≤ 2(cosh y − 1), that of |N| is at most 1 + t·E|N| + 2(M − 1). It is also at most 2M.
    /// </remarks>
    public static double BoundOnSizes(IEnumerable<int> drawsByCount, double miss)
    {
        const int Tries = 200;
        KeyValuePair<int, int>[] kinds = [.. drawsByCount.Where(draws => draws > 0).CountBy(draws => draws)];
        static double Cumulant(int draws, double t)
        {
            double ofSigned = Math.Pow(1 - (t * t), -draws);
            double mean = 2 * Math.Sqrt(draws / Math.PI);
            return Math.Log(Math.Min(1 + (t * mean) + (2 * (ofSigned - 1)), 2 * ofSigned));
        }

        double BoundAt(double t) => (kinds.Sum(kind => kind.Value * Cumulant(kind.Key, t)) - Math.Log(miss)) / t;
        return kinds.Length == 0 ? 0 : Enumerable.Range(1, Tries).Min(step => BoundAt(Math.Pow(0.95, step)));
    }

    /// <summary>Sums the tail from the characteristic function, as Davies (1973) does, and adds both errors.</summary>
    private static double BoundByInversion(double a, double b, Draws draws, double miss, double chernoff)
    {
        double allowed = Tolerance * miss;

        // The series counts the wrong way only those sums that are a whole period from z.
        double period = chernoff + ChernoffBound(a, b, draws, allowed);
        List<(double T, double Weight)> terms = [];
        double leftOut = 1;
        for (double half = 0.5; half < MostTerms && leftOut > allowed; half++)
        {
            double t = 2 * Math.PI * half / period;
            double ofA = 1 + (a * a * t * t);
            double height = Math.Pow(ofA, -draws.Favored) * Math.Pow(1 + (b * b * t * t), -draws.Others);
            terms.Add((t, height / (Math.PI * half)));

            // From here on, the height falls at least as fast as that of one draw.
            leftOut = height * ofA / (2 * Math.PI * (ofA - 1));
        }

        double Tail(double z) => 0.5 - terms.Sum(term => term.Weight * Math.Sin(term.T * z));
        return Bisection.Least(z => Tail(z) + leftOut + (2 * allowed) <= miss, chernoff);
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

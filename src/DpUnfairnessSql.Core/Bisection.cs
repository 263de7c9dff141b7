namespace DpUnfairnessSql;

internal static class Bisection
{
    /// <summary>The least point of a range from which a test holds, or just above it. It holds at the top.</summary>
    public static double Least(Func<double, bool> holds, double low, double high)
    {
        const int Steps = 50;
        for (int step = 0; step < Steps; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}

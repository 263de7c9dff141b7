namespace DpUnfairnessSql;

internal static class Bisection
{
    /// <summary>The least point from 0 up at which a test holds, or just above it. It holds at the top.</summary>
    public static double Least(Func<double, bool> holds, double high)
    {
        const int Steps = 50;
        double low = 0;
        for (int step = 0; step < Steps; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}

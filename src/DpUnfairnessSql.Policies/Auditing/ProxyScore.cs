using DpUnfairnessSql.Statistics;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>A link beyond chance, as a share of what a perfect link would have. All of it is released.</summary>
internal readonly record struct ProxyScore(double Value, double Low, double High)
{
    // Both figures must be this many standard deviations above 0, since a ratio of two noises can be anything.
    private const double LeastDeviations = 3;

    private const int Draws = 3;

    // The digits past these are the rounding of square roots.
    private const int Digits = 9;

    /// <summary>The ceiling and the scales of the two noises are distances: shares of the rows.</summary>
    public static ProxyScore Of(
        MeasureResult link, double linkScale, double ceiling, double ceilingScale, double confidence)
    {
        double chance = Distance(link.Chance!.Value);
        double excess = Distance(link.Value) - chance;

        // An approximation: the drawing of rows moves the link of a rare label less than that of a common one.
        double drawingVariance = Math.Min(ceiling / 2, 0.25) / Math.Max(1, link.RowCount);

        // A noise has the variance 2·scale², and the excess has two of them.
        double excessDeviation = Math.Sqrt((4 * linkScale * linkScale) + drawingVariance);
        bool standsOut = excess > LeastDeviations * excessDeviation
            && ceiling > LeastDeviations * Math.Sqrt(2) * ceilingScale;
        double value = standsOut ? Share(excess, Room(ceiling, chance)) : 0;

        double miss = 1 - confidence;
        double linkRadius = linkScale * Math.Log(Draws / miss);
        double ceilingRadius = ceilingScale * Math.Log(Draws / miss);
        double reach = (2 * linkRadius) - (Normal.Quantile(miss / 2) * Math.Sqrt(drawingVariance));
        double mostRoom = Room(ceiling + ceilingRadius, Math.Max(0, chance - linkRadius));
        double leastRoom = Room(ceiling - ceilingRadius, chance + linkRadius);
        double low = standsOut ? Share(excess - reach, mostRoom) : 0;

        // A column that may hold one label alone has shown nothing, and must not look harmless for that.
        double high = leastRoom > 0 ? Share(excess + reach, leastRoom) : 1;
        return new(value, low, high);
    }

    /// <summary>Tvd is twice the square of a distance. Chance adds to the distance, so it is taken off there.</summary>
    public static double Distance(double tvd) => Math.Sqrt(tvd / 2);

    // Chance all but fills the ceiling of a nearly unique column, where a sliver of luck would then score 1.
    private static double Room(double ceiling, double chance) => Math.Max(ceiling - chance, ceiling / 2);

    private static double Share(double part, double whole) => Math.Round(Math.Clamp(part / whole, 0, 1), Digits);
}

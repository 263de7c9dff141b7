namespace DpUnfairnessSql.Policies.Drafting;

/// <summary>Bins that a person might have chosen. They are round, so no edge is somebody's value.</summary>
internal static class RoundBins
{
    private const int MostSteps = 5;

    private static readonly int[] RoundDigits = [1, 2, 5, 10];

    /// <summary>Edges at the multiples of a round step. Null if the numbers are too near or too far apart.</summary>
    public static Bins? Between(double low, double high)
    {
        double leastStep = (high - low) / MostSteps;
        if (!double.IsNormal(leastStep))
        {
            return null;
        }

        // Through text, since three times 0.1 is not 0.3.
        int exponent = (int)Math.Floor(Math.Log10(leastStep));
        double Scaled(double digits) => SqlText.ParseNumber($"{digits:F0}e{exponent}")!.Value;

        int digit = RoundDigits.FirstOrDefault(each => Scaled(each) >= leastStep, RoundDigits[^1]);
        double first = Math.Floor(low / Scaled(digit));
        double[] edges =
        [
            .. Enumerable.Range(0, MostSteps + 2)
                .Select(step => Scaled((first + step) * digit))
                .Where(edge => low < edge && edge <= high)
                .Distinct(),
        ];
        return edges.Length == 0 ? null : Bins.AtEdges(edges);
    }

    public static Bins ForDays(double days) => Bins.OfPeriod(days switch
    {
        <= 10 => DatePeriod.Day,
        <= 62 => DatePeriod.Week,
        <= 366 => DatePeriod.Month,
        <= 3 * 366 => DatePeriod.Quarter,
        _ => DatePeriod.Year,
    });
}

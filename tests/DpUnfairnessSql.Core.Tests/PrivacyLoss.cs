using MathNet.Numerics.Distributions;

namespace DpUnfairnessSql.Core.Tests;

/// <summary>Lower confidence bounds on the privacy loss ln(Pr[event | one table] / Pr[event | its neighbour]).</summary>
internal static class PrivacyLoss
{
    public const int Draws = 20_000;

    /// <summary>The chance that one Clopper-Pearson limit is wrong. A bound uses two.</summary>
    private const double Miss = 1e-4;

    public static double LowerBound(int hits, int neighbourHits, double delta = 0)
    {
        double low = hits == 0 ? 0 : Beta.InvCDF(hits, Draws - hits + 1, Miss);
        double high = neighbourHits == Draws ? 1 : Beta.InvCDF(neighbourHits + 1, Draws - neighbourHits, 1 - Miss);
        return Math.Log(Math.Max(0, low - delta) / high);
    }

    /// <summary>
    /// For Laplace noise the loss is largest on "at or above the higher exact value", so that event, and its mirror,
    /// are fixed before any draw.
    /// </summary>
    public static double LowerBound(double lowExact, Func<double> drawLow, double highExact, Func<double> drawHigh)
    {
        double[] low = [.. Enumerable.Range(0, Draws).Select(_ => drawLow())], high = [.. Enumerable.Range(0, Draws).Select(_ => drawHigh())];
        return Math.Max(
            LowerBound(high.Count(value => value >= highExact), low.Count(value => value >= highExact)),
            LowerBound(low.Count(value => value <= lowExact), high.Count(value => value <= lowExact)));
    }

    /// <summary>The chance that the bound passes <paramref name="epsilon"/>, when the true loss is <paramref name="loss"/> on an event of chance 1/2.</summary>
    public static double Power(double loss, double epsilon)
    {
        var random = new Random(0);
        return Enumerable.Range(0, 100).Average(_ => LowerBound(Binomial.Sample(random, 0.5, Draws), Binomial.Sample(random, 0.5 * Math.Exp(-loss), Draws)) > epsilon ? 1 : 0);
    }
}

using System.Collections.Concurrent;
using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using MathNet.Numerics.Distributions;


namespace DpUnfairnessSql.Core.Tests;

public class NoiseTests
{
    private const int Draws = 40_000;

    // Two tests judge the same draws, which are slow to make.
    private static readonly ConcurrentDictionary<(double, double), double[]> Samples = new();

    public static TheoryData<double, double> SensitivitiesAndEpsilons => new()
    {
        { 2, 10 },
        { 2, 1 },
        { 3, 0.7 },
        { 2, 0.01 },
        { 5.5e19, 1e-12 },
        { 5.5e19, 1e6 },
    };

    [Theory]
    [MemberData(nameof(SensitivitiesAndEpsilons))]
    public void The_sampler_follows_its_exact_distribution(double sensitivity, double epsilon)
    {
        double[] draws = SampleOf(sensitivity, epsilon);

        Assert.True(FitChance(draws, scale: sensitivity / epsilon) > 1e-3);
    }

    [Theory]
    [MemberData(nameof(SensitivitiesAndEpsilons))]
    public void The_sampler_does_not_fit_a_scale_a_tenth_wider(double sensitivity, double epsilon)
    {
        double[] draws = SampleOf(sensitivity, epsilon);

        Assert.True(FitChance(draws, scale: 1.1 * sensitivity / epsilon) < 1e-6);
    }

    [Fact]
    public void The_low_bits_of_the_noise_are_uniform()
    {
        const double EvenShare = Draws / 16.0;
        var noise = Epsilon.Of(1).NoiseFor(BigInteger.One << 66);
        var bits = new SeededBits(6);

        var lowBits = Enumerable.Range(0, Draws).Select(_ => noise.Sample(bits) & 15);
        var counts = lowBits.CountBy(pattern => pattern).ToArray();

        Assert.Equal(16, counts.Length);
        double statistic = counts.Sum(count => ChiSquaredTerm(count.Value, EvenShare));
        Assert.True(ChiSquared.CDF(freedom: 15, statistic) < 0.999);
    }

    [Fact]
    public void The_secure_generator_never_repeats_itself()
    {
        var bound = BigInteger.One << 128;

        var firstDraws = Enumerable.Range(0, 200).Select(_ => new SecureBits().Below(bound));

        Assert.Equal(200, firstDraws.Distinct().Count());
    }

    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(0.01, 1e-6)]
    [InlineData(10, 1e-12)]
    [InlineData(0.3, 0.2)]
    public void The_cell_threshold_is_the_least_that_one_person_reaches_with_chance_delta(
        double epsilon, double delta)
    {
        var allowance = new Allowance(Epsilon.Of(epsilon), delta, new SeededBits(1), CancellationToken.None);
        long threshold = (long)new NoisyHistogram(allowance, People.OnePerRow, hasPublicLabels: false).Threshold;

        double scale = 2 / epsilon;
        double reachesThreshold = AtLeast(threshold - 1, scale);
        double reachesOneLess = AtLeast(threshold - 2, scale);
        Assert.InRange(delta, reachesThreshold, reachesOneLess);
    }

    private static double[] SampleOf(double sensitivity, double epsilon) =>
        Samples.GetOrAdd((sensitivity, epsilon), _ => Draw(sensitivity, epsilon));

    private static double[] Draw(double sensitivity, double epsilon)
    {
        var noise = Epsilon.Of(epsilon).NoiseFor(new BigInteger(sensitivity));
        var bits = new SeededBits(5);
        return [.. Enumerable.Range(0, Draws).Select(_ => (double)noise.Sample(bits))];
    }

    /// <summary>Pr[noise ≥ value], for discrete Laplace noise.</summary>
    private static double AtLeast(double value, double scale)
    {
        if (value < 1)
        {
            return 1 - AtLeast(1 - value, scale);
        }

        double normaliser = 1 + Math.Exp(-1 / scale);
        return Math.Exp(-value / scale) / normaliser;
    }

    /// <summary>
    /// The p-value of a chi-squared test, with a bin for each whole number while the scale is small.
    /// </summary>
    private static double FitChance(double[] draws, double scale)
    {
        var innerEdges = Enumerable.Range(-12, 25)
            .Select(step => Math.Ceiling(step * scale / 3))
            .Distinct();
        double[] edges = [double.NegativeInfinity, .. innerEdges, double.PositiveInfinity];
        var bins = edges.Zip(edges.Skip(1)).ToArray();

        double statistic = 0;
        foreach (var (low, high) in bins)
        {
            double chance = AtLeast(low, scale) - AtLeast(high, scale);
            int observed = draws.Count(draw => low <= draw && draw < high);
            statistic += ChiSquaredTerm(observed, expected: draws.Length * chance);
        }

        return 1 - ChiSquared.CDF(freedom: bins.Length - 1, statistic);
    }

    private static double ChiSquaredTerm(int observed, double expected) =>
        Math.Pow(observed - expected, 2) / expected;
}

using System.Numerics;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using MathNet.Numerics.Distributions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class NoiseTests
{
    private const int Draws = 40_000;

    public static TheoryData<string> AllMethods => Methods;

    [Theory]
    [InlineData(2, 10.0)]
    [InlineData(2, 1.0)]
    [InlineData(3, 0.7)]
    [InlineData(2, 0.01)]
    [InlineData(5.5e19, 1e-12)]
    [InlineData(5.5e19, 1e6)]
    public void The_sampler_follows_its_exact_distribution_and_not_one_a_tenth_wider(double sensitivity, double epsilon)
    {
        var (noise, bits) = (Epsilon.Of(epsilon).NoiseFor(new BigInteger(sensitivity)), new SeededBits(5));
        double[] draws = [.. Enumerable.Range(0, Draws).Select(_ => (double)noise.Sample(bits))];
        Assert.True(FitChance(draws, sensitivity / epsilon) > 1e-3);
        Assert.True(FitChance(draws, 1.1 * sensitivity / epsilon) < 1e-6);
    }

    [Fact]
    public void The_low_bits_of_the_noise_are_uniform()
    {
        var (noise, bits) = (Epsilon.Of(1).NoiseFor(BigInteger.One << 66), new SeededBits(6));
        var counts = Enumerable.Range(0, Draws).CountBy(_ => (int)(noise.Sample(bits) & 15)).ToArray();
        Assert.Equal(16, counts.Length);
        Assert.True(ChiSquared.CDF(15, counts.Sum(count => Math.Pow(count.Value - (Draws / 16.0), 2) / (Draws / 16.0))) < 0.999);
    }

    [Fact]
    public void The_secure_generator_never_repeats_itself() =>
        Assert.Equal(200, Enumerable.Range(0, 200).Select(_ => new SecureBits().Below(BigInteger.One << 128)).Distinct().Count());

    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(0.01, 1e-6)]
    [InlineData(10, 1e-12)]
    [InlineData(0.3, 0.2)]
    public void The_cell_threshold_is_the_least_that_one_person_reaches_with_chance_delta(double epsilon, double delta)
    {
        long threshold = CellRelease.Threshold(Epsilon.Of(epsilon), delta);
        Assert.InRange(delta, AtLeast(threshold - 1, 2 / epsilon), AtLeast(threshold - 2, 2 / epsilon));
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Intervals_cover_the_exact_value_as_often_as_they_say(string method)
    {
        const int Trials = 1500;
        foreach (var (size, epsilon, confidence, criteria) in new[] { (1L, 0.1, 0.95, 1), (1, 50, 0.8, 1), (1_000_000_000, 0.1, 0.95, 1), (1_000_000, 50, 0.8, 1), (1_000_000, 1, 0.8, 3) })
        {
            long[,,] table = { { { 6 * size, size, 0 }, { 2 * size, 5 * size, 3 * size } } };
            var (path, cells) = (SeededPath(8), Cells(table));
            var request = RequestFor(Method(method), table, epsilon, confidence: confidence, criteria: criteria);
            double exact = criteria * Exact(method, table).Value;
            var rows = Enumerable.Range(0, Trials).Select(_ => path.Release<MeasureResult>(request, cells)[0]).ToArray();
            int covered = rows.Count(row => row.CiLow <= exact && exact <= row.CiHigh);

            Assert.All(rows, row => Assert.True(0 <= row.CiLow && row.CiLow <= row.Value && row.Value <= row.CiHigh));
            Assert.True(Binomial.CDF(confidence, Trials, covered) > 1e-4, $"n {size}, epsilon {epsilon}: covered {covered}");
            if (criteria == 1 && rows.All(row => row.CiLow > 0))
            {
                Assert.True(Binomial.CDF(confidence, Trials, covered) < 1 - 1e-4, $"n {size}, epsilon {epsilon}: the interval is wider than it need be");
            }
        }
    }

    [Fact]
    public void Noise_alone_passes_a_table_just_over_the_threshold_less_often_than_the_confidence_allows()
    {
        long[,,] table = { { { 100, 400 }, { 200, 300 } } };
        var request = RequestFor("fairness_gate", new() { ["epsilon"] = "0.5", ["threshold"] = "0.019999", ["confidence"] = "0.9" });
        var path = SeededPath(9);
        Assert.InRange(Enumerable.Range(0, 4000).Count(_ => path.Release<GateResult>(request, Cells(table))[0].Passed) / 4000.0, 0.03, 0.1);
    }

    private static double AtLeast(double value, double scale) =>
        value >= 1 ? Math.Exp(-value / scale) / (1 + Math.Exp(-1 / scale)) : 1 - AtLeast(1 - value, scale);

    /// <summary>The p-value of a chi-squared test, with a bin for each whole number while the scale is small.</summary>
    private static double FitChance(double[] draws, double scale)
    {
        double[] edges = [.. Enumerable.Range(-12, 25).Select(step => Math.Ceiling(step * scale / 3)).Distinct().Prepend(double.NegativeInfinity).Append(double.PositiveInfinity)];
        double statistic = edges.Zip(edges.Skip(1)).Sum(bin =>
        {
            double expected = draws.Length * (AtLeast(bin.First, scale) - AtLeast(bin.Second, scale));
            return Math.Pow(draws.Count(draw => bin.First <= draw && draw < bin.Second) - expected, 2) / expected;
        });
        return 1 - ChiSquared.CDF(edges.Length - 2, statistic);
    }
}

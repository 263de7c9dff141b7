using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Core.Tests;

/// <summary>The closed forms behind thresholds and intervals, against sums of the noise's probabilities.</summary>
public class NoiseTailTests
{
    private static readonly double[] Chances = [0.9, 0.3, 0.0125, 1e-3, 1e-6, 1e-9, 1e-15];

    public static TheoryData<int, int> Scales =>
        new() { { 1, 25 }, { 1, 2 }, { 1, 1 }, { 2, 1 }, { 20, 3 }, { 20, 1 } };

    [Theory]
    [MemberData(nameof(Scales))]
    public void The_tail_of_two_noises_starts_where_their_convolution_says(int numerator, int denominator)
    {
        double[] one = Probabilities((double)numerator / denominator);
        double[] two = new double[(2 * one.Length) - 1];
        for (int first = 0; first < one.Length; first++)
        {
            for (int second = 0; second < one.Length; second++)
            {
                two[first + second] += one[first] * one[second];
            }
        }

        var noise = new DiscreteLaplace(numerator, denominator);

        Assert.All(Chances, chance => Assert.Equal(TailStart(two, chance), (int)noise.TailStartOfTwo(chance)));
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void The_least_radius_is_the_least_that_both_tails_allow(int numerator, int denominator)
    {
        double[] one = Probabilities((double)numerator / denominator);

        var noise = new DiscreteLaplace(numerator, denominator);

        Assert.All(Chances, miss => Assert.Equal(TailStart(one, miss / 2) - 1, (int)noise.LeastRadius(miss)));
    }

    [Fact]
    public void Without_noise_the_radius_is_zero() => Assert.Equal(0, (int)DiscreteLaplace.None.LeastRadius(1e-9));

    [Fact]
    public void Without_noise_the_tail_starts_at_one() =>
        Assert.Equal(1, (int)DiscreteLaplace.None.TailStartOfTwo(1e-9));

    /// <summary>With zero in the middle. What is cut off is under e^-60.</summary>
    private static double[] Probabilities(double scale)
    {
        int reach = (int)(60 * scale) + 2;
        double[] weights = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(z => Math.Exp(-Math.Abs(z) / scale))];
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    private static int TailStart(double[] probabilities, double chance)
    {
        int zero = probabilities.Length / 2;
        int start = probabilities.Length;
        double tail = 0;
        while (start > zero + 1 && tail + probabilities[start - 1] <= chance)
        {
            start--;
            tail += probabilities[start];
        }

        return start - zero;
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(40)]
    public void A_sum_of_noises_seldom_passes_its_bound(int draws)
    {
        const int Trials = 4000;
        var noise = new DiscreteLaplace(2, 1);
        var random = new SeededBits(draws);
        long bound = (long)noise.BoundOnSum(draws, 0.05);
        long Sum(int trial) => Enumerable.Range(0, draws).Sum(_ => (long)noise.Sample(random));

        long[] sums = [.. Enumerable.Range(0, Trials).Select(Sum)];

        Assert.InRange(sums.Count(sum => sum > bound), 1, 0.06 * Trials);
    }
}

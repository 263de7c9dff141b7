using DpUnfairnessSql.Noise;
using Xunit.Abstractions;

namespace DpUnfairnessSql.Core.Tests;

public class RateIntervalTests(ITestOutputHelper output)
{
    private const int Trials = 400;
    private const double Rounding = 1e-12;

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, false, false)]
    [InlineData(1, true, false)]
    [InlineData(0.2, true, false)]
    [InlineData(1, false, true)]
    [InlineData(0.2, true, true)]
    [InlineData(double.PositiveInfinity, false, true)]
    public void All_rates_ratios_and_gaps_are_covered_at_once(double epsilon, bool declared, bool sampling)
    {
        var random = new Random(5);
        bool Misses(int seed)
        {
            var (table, rates) = Draw(random, sampling);
            var rows = Call.Rates(table, epsilon).Declared(declared).Sampling(sampling).Rows<GroupRateResult>(seed);
            var groups = rows.Where(row => row.Protected != "(other)").ToList();
            double RateOf(GroupRateResult row) => rates[row.Protected[1] - '0'];
            double best = groups.Where(row => row.Compared).Max(RateOf);

            return !groups.All(row =>
                Covers(row.RateLow, RateOf(row), row.RateHigh) &&
                Covers(row.RatioLow, RateOf(row) / best, row.RatioHigh) &&
                Covers(row.GapLow, best - RateOf(row), row.GapHigh));
        }

        int misses = Enumerable.Range(0, Trials).Count(Misses);

        output.WriteLine($"{misses} of {Trials} releases had a miss");
        Assert.InRange(misses, 0, 0.05 * Trials);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("impact_ratio", false)]
    [InlineData("impact_ratio", true)]
    [InlineData("parity_gap", false)]
    [InlineData("parity_gap", true)]
    public void A_gates_interval_covers_the_worst_figure(string measure, bool sampling)
    {
        var random = new Random(6);
        bool Misses(int seed)
        {
            var (table, rates) = Draw(random, sampling, leastSize: 100);
            double worst = measure == "parity_gap" ? rates.Max() - rates.Min() : rates.Min() / rates.Max();
            var gate = Call.Gate(table, measure, 0.5, 1).Sampling(sampling).Row<GateResult>(seed);
            return !Covers(gate.CiLow, worst, gate.CiHigh);
        }

        int misses = Enumerable.Range(0, Trials).Count(Misses);

        output.WriteLine($"{misses} of {Trials} missed");
        Assert.InRange(misses, 0, 0.05 * Trials);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, 0.0125)]
    [InlineData(1, 0.1)]
    [InlineData(4, 0.0125)]
    [InlineData(0.04, 0.0125)]
    public void A_rates_interval_misses_no_more_than_its_two_ends_may(double epsilon, double miss)
    {
        const int Draws = 20_000;
        var noise = Epsilon.Of(epsilon).NoiseFor(2);
        var bounds = RateBounds.For(noise.Scale, Noise.Draws.One, miss);
        var random = new SeededBits(7);
        double[] noises = [.. Enumerable.Range(0, Draws + 1).Select(_ => (double)noise.Sample(random))];
        var groups =
            from size in new[] { 5, 37, 1000 }
            from share in new[] { 0, 0.03, 0.3, 0.5, 0.97, 1 }
            select (Size: size, Favored: Math.Round(share * size));

        Assert.All(groups, group =>
        {
            var intervals = noises.Zip(noises.Skip(1), (x, y) =>
                bounds.Interval(group.Favored + x, group.Size - group.Favored + y)).ToList();
            double rate = group.Favored / group.Size;
            double most = 2 * miss * Draws;

            Assert.InRange(
                intervals.Count(ends => !Covers(ends.Low, rate, ends.High)), 0, most + (3 * Math.Sqrt(most)));
        });
    }

    [Theory]
    [InlineData("favorable", "p0")]
    [InlineData("adverse", "p0")]
    [InlineData("adverse", null)]
    public void Ratios_and_gaps_are_covered_for_harms_and_against_a_reference(string split, string reference)
    {
        var random = new Random(8);
        bool isAdverse = split == "adverse";
        bool Misses(int seed)
        {
            var (table, rates) = Draw(random, ofProcess: false);
            var call = new Call("group_rates", table, 1).With(split, "o1").With("reference", reference).Declared();
            var groups = call.Rows<GroupRateResult>(seed).Where(row => row.Protected != "(other)").ToList();
            double RateOf(GroupRateResult row) => rates[row.Protected[1] - '0'];
            var compared = groups.Where(row => row.Compared).Select(RateOf);
            double best = reference is null ? compared.Min() : rates[0];
            double Ratio(double over, double under) => under == 0 ? 1 : over / under;
            return !groups.All(row =>
                Covers(row.RatioLow, isAdverse ? Ratio(best, RateOf(row)) : Ratio(RateOf(row), best), row.RatioHigh) &&
                Covers(row.GapLow, (isAdverse ? -1 : 1) * (best - RateOf(row)), row.GapHigh));
        }

        Assert.InRange(Enumerable.Range(0, Trials).Count(Misses), 0, 0.05 * Trials);
    }

    [Fact]
    public void A_fair_table_of_500_passes_nine_times_in_ten()
    {
        const int Runs = 1000;
        long[,,] table = { { { 175, 75 }, { 175, 75 } } };

        int passes =
            Call.Gate(table, "impact_ratio", 0.8, 1).RepeatRow<GateResult>(Runs, seed: 9).Count(gate => gate.Passed);

        output.WriteLine($"{passes} of {Runs} passed");
        Assert.InRange(passes, 0.9 * Runs, Runs);
    }

    private static bool Covers(double low, double truth, double high) =>
        low - Rounding <= truth && truth <= high + Rounding;

    /// <summary>A table with one large group, and the rates to cover: its process's, or its own.</summary>
    private static (long[,,] Table, double[] Rates) Draw(Random random, bool ofProcess, int leastSize = 10)
    {
        int AnySize(int group) => group == 0 ? 1000 : (int)(leastSize * Math.Pow(30, random.NextDouble()));
        int[] sizes = [.. Enumerable.Range(0, random.Next(2, 7)).Select(AnySize)];
        double[] rates = [.. sizes.Select(_ => 0.02 + (0.96 * random.NextDouble()))];
        long[,,] table = Processes.Groups(random, sizes, rates);
        return (table, ofProcess ? rates : [.. sizes.Select((size, group) => (double)table[0, group, 1] / size)]);
    }
}

using Xunit.Abstractions;

namespace DpUnfairnessSql.Core.Tests;

public class RateGateTests(ITestOutputHelper output)
{
    private const string Ratio = "impact_ratio";
    private const string Gap = "parity_gap";
    private const double Exact = double.PositiveInfinity;
    private const int Trials = 300;

    private static readonly long[,,] OneLargeGroup = { { { 500, 500 }, { 1, 0 } } };
    private static readonly long[,,] OneGroupPerStratum = { { { 500, 500 }, { 0, 0 } }, { { 0, 0 }, { 500, 500 } } };

    // The first stratum is fair, but most people have no peer.
    private static readonly long[,,] FewWithPeers = { { { 500, 500 }, { 500, 500 } }, { { 3000, 3000 }, { 0, 0 } } };

    public static TheoryData<string, double> Thresholds =>
        new() { { Ratio, 0 }, { Ratio, 0.8 }, { Ratio, 1 }, { Gap, 0 }, { Gap, 0.1 }, { Gap, 1 } };

    public static TheoryData<string, bool, int, int> Crowds
    {
        get
        {
            var crowds = new TheoryData<string, bool, int, int>();
            foreach (string measure in new[] { Ratio, Gap })
            {
                foreach (bool declared in new[] { false, true })
                {
                    crowds.Add(measure, declared, 0, 0);
                    crowds.Add(measure, declared, 30, 0);
                    crowds.Add(measure, declared, 2, 30);
                }
            }

            return crowds;
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Crowds))]
    public void A_group_of_min_people_just_past_the_threshold_seldom_passes(
        string measure, bool declared, int fairGroups, int tinyGroups)
    {
        long size = Call.Gate(OneLargeGroup, measure, 0.5, 1).Declared(declared).Row<GateResult>().MinPeople.Value;
        long[,,] table = Crowd(size, fairGroups, tinyGroups);
        double threshold = JustPast(measure, rate: (double)table[0, 1, 1] / size, best: 0.5);

        var gates = Call.Gate(table, measure, threshold, 1).Declared(declared).RepeatRow<GateResult>(Trials, seed: 1);

        int passes = gates.Count(gate => gate.Passed);
        output.WriteLine($"{passes} of {Trials} passed, with min_people {size}");
        Assert.InRange(passes, 0, 0.05 * Trials);
    }

    [Theory]
    [InlineData(Ratio)]
    [InlineData(Gap)]
    public void A_process_just_past_the_threshold_seldom_passes(string measure)
    {
        var random = new Random(2);
        double threshold = JustPast(measure, rate: 0.4, best: 0.5);
        bool Passes(int seed)
        {
            long[,,] table = Processes.Groups(random, sizes: [5000, 5000], rates: [0.5, 0.4]);
            return Call.Gate(table, measure, threshold, 1).Sampling().Row<GateResult>(seed).Passed;
        }

        int passes = Enumerable.Range(0, Trials).Count(Passes);

        output.WriteLine($"{passes} of {Trials} passed");
        Assert.InRange(passes, 0, 0.05 * Trials);
    }

    [Theory]
    [InlineData(Ratio, 0.8)]
    [InlineData(Gap, 0.05)]
    public void Three_equal_groups_pass(string measure, double threshold)
    {
        long[,,] table = { { { 1500, 1500 }, { 1500, 1500 }, { 1500, 1500 } } };

        var gates = Call.Gate(table, measure, threshold, 1).RepeatRow<GateResult>(100, seed: 3);

        Assert.All(gates, gate => Assert.Equal(Verdict.Pass, gate.Verdict));
    }

    [Theory]
    [InlineData(Ratio, 0.8)]
    [InlineData(Gap, 0.05)]
    public void A_small_minority_that_is_never_favored_fails(string measure, double threshold)
    {
        long[,,] table = { { { 4900, 4900 }, { 200, 0 } } };

        var gates = Call.Gate(table, measure, threshold, 1).RepeatRow<GateResult>(100, seed: 4);

        Assert.All(gates, gate => Assert.Equal(Verdict.Fail, gate.Verdict));
    }

    [Theory]
    [MemberData(nameof(Thresholds))]
    public void With_nothing_to_compare_a_gate_is_inconclusive(string measure, double threshold)
    {
        var gates =
            from table in new[] { OneLargeGroup, OneGroupPerStratum }
            from epsilon in new[] { 0.001, 1, Exact }
            from declared in new[] { false, true }
            select Call.Gate(table, measure, threshold, epsilon).Declared(declared).Row<GateResult>();

        Assert.All(gates, gate => Assert.Equal(
            (Verdict.Inconclusive, double.NaN, 0.0, 1.0), (gate.Verdict, gate.Value, gate.CiLow, gate.CiHigh)));
    }

    [Theory]
    [MemberData(nameof(Thresholds))]
    public void A_gate_that_compares_under_half_of_the_people_cannot_pass(string measure, double threshold)
    {
        var gate = Call.Gate(FewWithPeers, measure, threshold, Exact).Row<GateResult>();

        Assert.Equal(Verdict.Inconclusive, gate.Verdict);
    }

    [Fact]
    public void A_gate_that_compares_under_half_of_the_people_can_fail()
    {
        long[,,] table = { { { 900, 100 }, { 500, 500 } }, { { 3000, 3000 }, { 0, 0 } } };

        Assert.Equal(Verdict.Fail, Call.Gate(table, Ratio, 0.8, 1).Row<GateResult>().Verdict);
    }

    [Fact]
    public void Hidden_groups_bring_advice_to_declare_labels() => Assert.Matches(
        @"^There are not two groups large enough.* about \d+ people\. Try declared labels, more epsilon",
        Reason(Call.Gate(OneLargeGroup, Ratio, 0.8, 1)));

    [Fact]
    public void Declared_labels_are_not_advised_again() =>
        Assert.DoesNotContain("declared", Reason(Call.Gate(OneLargeGroup, Ratio, 0.8, 1).Declared()));

    [Fact]
    public void More_epsilon_is_not_advised_without_noise() =>
        Assert.DoesNotContain("epsilon", Reason(Call.Gate(OneLargeGroup, Ratio, 0.8, Exact)));

    [Fact]
    public void Strata_without_peers_bring_advice_to_coarsen_them() => Assert.Matches(
        "^No stratum has two groups.*coarser strata", Reason(Call.Gate(OneGroupPerStratum, Gap, 0.1, 1)));

    [Fact]
    public void A_reason_says_how_few_people_were_compared() =>
        Assert.Matches("only 25% of the people.*coarser strata", Reason(Call.Gate(FewWithPeers, Gap, 0.1, Exact)));

    [Fact]
    public void A_wide_interval_brings_advice_to_spend_more()
    {
        long[,,] table = { { { 500, 500 }, { 600, 400 } } };

        Assert.Matches(@"either side of 0\.8\. Try more epsilon", Reason(Call.Gate(table, Ratio, 0.8, 1)));
    }

    [Theory]
    [InlineData(Ratio, 0)]
    [InlineData(Gap, 1)]
    public void The_worst_figure_does_not_pass_a_threshold_that_allows_anything(string measure, double threshold)
    {
        long[,,] table = { { { 500, 0 }, { 0, 500 } } };

        Assert.Contains("stricter threshold", Reason(Call.Gate(table, measure, threshold, Exact)));
    }

    [Fact]
    public void A_reason_does_not_tell_whether_a_hidden_group_exists()
    {
        long[,,] without = { { { 501, 500 }, { 0, 0 } } };

        Assert.Equal(Reason(Call.Gate(without, Gap, 0.1, 1)), Reason(Call.Gate(OneLargeGroup, Gap, 0.1, 1)));
    }

    private static string Reason(Call call)
    {
        var gate = call.Row<GateResult>();
        Assert.Equal(Verdict.Inconclusive, gate.Verdict);
        return gate.Reason;
    }

    private static double JustPast(string measure, double rate, double best) =>
        measure == Ratio ? (rate / best) + 1e-6 : best - rate - 1e-6;

    /// <summary>Large groups and tiny ones that are half favored, and group 1, of which a tenth is.</summary>
    private static long[,,] Crowd(long size, int fairGroups, int tinyGroups)
    {
        var table = new long[1, 2 + fairGroups + tinyGroups, 2];
        for (int group = 0; group < table.GetLength(1); group++)
        {
            long half = group < 2 + fairGroups ? 5000 : 1 + (group % 6);
            table[0, group, 0] = half;
            table[0, group, 1] = half;
        }

        table[0, 1, 1] = size / 10;
        table[0, 1, 0] = size - table[0, 1, 1];
        return table;
    }
}

using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class IntervalTests
{
    private const int Trials = 1500;

    private static readonly Setting[] Settings =
    [
        new(Size: 1, Epsilon: 0.1, Confidence: 0.95),
        new(Size: 1, Epsilon: 50, Confidence: 0.8),
        new(Size: 1_000_000_000, Epsilon: 0.1, Confidence: 0.95),
        new(Size: 1_000_000, Epsilon: 50, Confidence: 0.8),
        new(Size: 1_000_000, Epsilon: 1, Confidence: 0.8, Criteria: 3),
    ];

    // Two tests judge the same releases, which are slow to make.
    private static readonly ConcurrentDictionary<(string, Setting), MeasureResult[]> Made = new();

    public static TheoryData<string> AllMethods => Methods;

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void An_interval_holds_its_noisy_value_and_nothing_negative(string method)
    {
        foreach (var row in Settings.SelectMany(setting => ReleasesOf(method, setting)))
        {
            Assert.InRange(row.CiLow, 0, row.Value);
            Assert.InRange(row.Value, row.CiLow, row.CiHigh);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(AllMethods))]
    public void Intervals_cover_the_exact_value_as_often_as_they_say(string method)
    {
        foreach (var setting in Settings)
        {
            double exact = setting.Criteria * Exact(method, TableOf(setting.Size)).Value;
            var rows = ReleasesOf(method, setting);
            int covered = rows.Count(row => row.CiLow <= exact && exact <= row.CiHigh);
            double chanceOfSoFew = Binomial.CDF(setting.Confidence, Trials, covered);

            Assert.True(chanceOfSoFew > 1e-4, $"{setting}: covered {covered}");
            bool shouldBeTight = setting.Criteria == 1 && rows.All(row => row.CiLow > 0);
            if (shouldBeTight)
            {
                Assert.True(chanceOfSoFew < 1 - 1e-4, $"{setting}: wider than it need be");
            }
        }
    }

    [Fact]
    public void Noise_alone_passes_a_table_just_over_the_threshold_less_often_than_the_confidence_allows()
    {
        const int Gates = 4000;
        long[,,] table = { { { 100, 400 }, { 200, 300 } } };
        var request = RequestFor("fairness_gate", new()
        {
            ["epsilon"] = "0.5",
            ["threshold"] = "0.019999",
            ["confidence"] = "0.9",
        });
        var path = SeededPath(9);
        var cells = Cells(table);

        int passes = Enumerable.Range(0, Gates)
            .Select(_ => path.Release<GateResult>(request, cells)[0])
            .Count(gate => gate.Passed);

        Assert.InRange((double)passes / Gates, 0.03, 0.1);
    }

    private static long[,,] TableOf(long size) =>
        new long[,,] { { { 6 * size, size, 0 }, { 2 * size, 5 * size, 3 * size } } };

    private static MeasureResult[] ReleasesOf(string method, Setting setting) =>
        Made.GetOrAdd((method, setting), _ => MakeReleases(method, setting));

    private static MeasureResult[] MakeReleases(string method, Setting setting)
    {
        var (size, epsilon, confidence, criteria) = setting;
        var table = TableOf(size);
        var request = RequestFor(
            Method(method), table, epsilon, confidence: confidence, criteria: criteria);
        var path = SeededPath(8);
        var cells = Cells(table);
        return Enumerable.Range(0, Trials)
            .Select(_ => path.Release<MeasureResult>(request, cells)[0])
            .ToArray();
    }

    private sealed record Setting(long Size, double Epsilon, double Confidence, int Criteria = 1);
}

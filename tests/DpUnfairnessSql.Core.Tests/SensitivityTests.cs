using System.Collections.Concurrent;
using System.Text.Json;
using DpUnfairnessSql.Measures;
using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class SensitivityTests(ITestOutputHelper output)
{
    private static readonly int[] StratumCounts = [1, 2];

    // Two tests judge the same climbs, which are slow.
    private static readonly ConcurrentDictionary<(string, int), Summit[]> Found = new();

    public static TheoryData<string> AllMethods => Methods;

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(AllMethods))]
    public void Hill_climbing_finds_no_neighbours_that_break_the_bound(string method)
    {
        var measure = Method(method);
        foreach (var (k, pair) in StratumCounts.SelectMany(strata => Summits(method, strata)))
        {
            var (move, bound) = pair.Under(measure, k);

            string cells = JsonSerializer.Serialize(Cells(pair.Left).Cells);
            Assert.True(move <= bound, cells + pair);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(AllMethods))]
    public void Hill_climbing_comes_near_enough_to_the_bound_to_mean_something(string method)
    {
        // No neighbours are known that come near the stratified bound; the others can be approached.
        double nearEnough = method == "stratified" ? 0.25 : 0.7;
        var measure = Method(method);
        foreach (int strata in StratumCounts)
        {
            var summits = Summits(method, strata);

            double share = summits.Max(summit => summit.Pair.ShareOfBound(measure, summit.K));

            output.WriteLine($"{method}, {strata} strata: reached {share:P1} of the bound");
            Assert.True(share > nearEnough, "the search is too weak to mean anything");
        }
    }

    [Fact]
    public void Hill_climbing_breaks_the_papers_top_k_bound()
    {
        var paper = new PaperTopK();

        var worst = NeighbourSearch.Worst(
            paper, strata: 1, k: 500, most: 1_000_000, restarts: 8, seed: 1);

        Assert.True(worst.ShareOfBound(paper, k: 500) > 10);
    }

    [Theory]
    [InlineData("pooled", 3e-3, 4e-3)]
    [InlineData("stratified", 16e-3, 16e-3)]
    [InlineData("cells", 6e-3, 7e-3)]
    [InlineData("rows", 0.257, 0.257)]
    [InlineData("proportional", 4, 4)]
    [InlineData("maxsat", 2, 2)]
    [InlineData("maxsat_distinct", 2, 2)]
    [InlineData("plugin", 0.015815510557964, 0.015815510557964)]
    public void The_reported_sensitivity_is_the_documented_one(
        string method, double plain, double conditional)
    {
        long[,,] oneStratum = { { { 400, 100 }, { 100, 400 } } };
        long[,,] twoStrata = { { { 400, 100 } }, { { 100, 400 } } };

        Expected.Close(plain, Exact(method, oneStratum, k: 7).Sensitivity);
        Expected.Close(conditional, Exact(method, twoStrata, k: 7).Sensitivity);
    }

    private static Summit[] Summits(string method, int strata) =>
        Found.GetOrAdd((method, strata), _ => [.. Climb(Method(method), strata)]);

    private static IEnumerable<Summit> Climb(Measure measure, int strata)
    {
        long[] ks = measure.Options.HasFlag(MeasureOption.K) ? [1, 4, 500] : [1];
        long[] largestCounts = [5, 10_000, 1_000_000_000_000];
        foreach (long k in ks)
        {
            foreach (long most in largestCounts)
            {
                var pair = NeighbourSearch.Worst(measure, strata, k, most, restarts: 8, seed: strata);
                yield return new(k, pair);
            }
        }
    }

    /// <summary>The worst neighbours that a search found for this k.</summary>
    private sealed record Summit(long K, Neighbours Pair);
}

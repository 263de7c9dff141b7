using System.Text.Json;
using DpUnfairnessSql.Measures;
using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class SensitivityTests(ITestOutputHelper output)
{
    public static TheoryData<string> AllMethods => Methods;

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Hill_climbing_finds_no_neighbours_that_break_the_bound(string method)
    {
        var measure = Method(method);
        foreach (int strata in new[] { 1, 2 })
        {
            var found = (
                from k in measure.Options.HasFlag(MeasureOption.K) ? new long[] { 1, 4, 500 } : [1]
                from most in new[] { 5, 10_000, 1_000_000_000_000 }
                select (k, Pair: NeighbourSearch.Worst(measure, strata, k, most, restarts: 8, seed: strata))).ToArray();
            Assert.All(found, worst => Assert.True(worst.Pair.Under(measure, worst.k) is var (move, bound) && move <= bound, JsonSerializer.Serialize(Cells(worst.Pair.Left).Cells) + worst.Pair));
            double share = found.Max(worst => worst.Pair.ShareOfBound(measure, worst.k));
            output.WriteLine($"{method}, {strata} strata: reached {share:P1} of the bound");

            // No neighbours are known that come near the stratified bound; the others can be approached.
            Assert.True(share > (method == "stratified" ? 0.25 : 0.7), "the search is too weak to mean anything");
        }
    }

    [Fact]
    public void Hill_climbing_breaks_the_papers_top_k_bound() =>
        Assert.True(NeighbourSearch.Worst(new PaperTopK(), 1, 500, 1_000_000, restarts: 8, seed: 1).ShareOfBound(new PaperTopK(), 500) > 10);

    [Theory]
    [InlineData("pooled", 3e-3, 4e-3)]
    [InlineData("stratified", 16e-3, 16e-3)]
    [InlineData("cells", 6e-3, 7e-3)]
    [InlineData("rows", 0.257, 0.257)]
    [InlineData("proportional", 4, 4)]
    [InlineData("maxsat", 2, 2)]
    [InlineData("maxsat_distinct", 2, 2)]
    [InlineData("plugin", 0.015815510557964, 0.015815510557964)]
    public void The_reported_sensitivity_is_the_documented_one(string method, double plain, double conditional)
    {
        Expected.Close(plain, Exact(method, new long[,,] { { { 400, 100 }, { 100, 400 } } }, k: 7).Sensitivity);
        Expected.Close(conditional, Exact(method, new long[,,] { { { 400, 100 } }, { { 100, 400 } } }, k: 7).Sensitivity);
    }
}

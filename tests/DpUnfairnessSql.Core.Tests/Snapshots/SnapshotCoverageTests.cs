using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Noise;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace DpUnfairnessSql.Core.Tests.Snapshots;

public class SnapshotCoverageTests(ITestOutputHelper output)
{
    private const double Scale = 2;

    [Theory]
    [InlineData(1, 1, 0.3)]
    [InlineData(2, 0, 0)]
    [InlineData(1, 15, 0.1)]
    [InlineData(3, 3, 0.5)]
    [InlineData(100, 7, 0.8)]
    [InlineData(10_000, 10_000, 0.4)]
    public void A_sum_of_noises_passes_its_bound_as_often_as_it_may(int favored, int others, double rate)
    {
        const int Runs = 50_000;
        var random = new Random(favored);
        double bound = LaplaceSum.Bound(1 - rate, rate, new(favored, others), 0.025);

        int over = Enumerable.Range(0, Runs)
            .Count(_ => ((1 - rate) * SumOf(favored, random)) - (rate * SumOf(others, random)) > bound);

        Assert.InRange((double)over / Runs, 0.022, 0.0275);
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(1, 500)]
    [InlineData(30, 100)]
    [InlineData(10_000, 4)]
    public void The_sizes_of_noises_stay_within_their_bound(int draws, int cells)
    {
        var random = new Random(cells);
        double bound = LaplaceSum.BoundOnSizes(Enumerable.Repeat(draws, cells), 0.05);
        double Total() => Enumerable.Range(0, cells).Sum(_ => Math.Abs(SumOf(draws, random)));

        double[] totals = [.. Enumerable.Range(0, 400).Select(_ => Total()).Order()];

        Assert.InRange(bound, totals[380], 2 * totals[380]);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(100)]
    [InlineData(1000)]
    [InlineData(10_000)]
    public void Rates_and_measures_are_covered(int summed)
    {
        const int Runs = 400;
        var random = new Random(summed);
        double each = 200 / Math.Sqrt(summed);
        double[] byCell = [7 * each, 3 * each, 4 * each, 6 * each];
        SnapshotColumn[] columns = [Column("p", 2), Column("o", 2), Column("x", summed)];
        double[] people = [.. byCell.SelectMany(count => Enumerable.Repeat(count, summed))];
        var exact = new Snapshot(columns, people, Noise: 0, Hidden: 0);
        JsonObject OfRates() => new() { ["favorable"] = "o1" };
        JsonObject OfMeasures() =>
            new() { ["criteria"] = "p ~ o", ["measures"] = new JsonArray("tvd", "repair", "topk", "mi") };
        var truths = Ask<MeasureResult>("unfairness_audit", OfMeasures(), exact).Select(row => row.Value).ToList();
        (int ofRates, int ofSums) = (0, 0);

        for (int run = 0; run < Runs; run++)
        {
            var noisy = WithNoise(exact, random);
            var rates = Ask<GroupRateResult>("group_rates", OfRates(), noisy);
            var measures = Ask<MeasureResult>("unfairness_audit", OfMeasures(), noisy);
            ofRates += rates.Zip([0.3, 0.6], (row, rate) => rate < row.RateLow || rate > row.RateHigh).Max() ? 1 : 0;
            ofSums += measures.Zip(truths, (row, truth) => truth < row.CiLow || truth > row.CiHigh).Max() ? 1 : 0;
        }

        output.WriteLine($"sums of {summed}: rates missed {ofRates}, measures {ofSums}, of {Runs}");
        Assert.InRange(ofRates, 8, 32);
        Assert.InRange(ofSums, 0, 20);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(0)]
    [InlineData(2)]
    public void The_search_names_nobody_on_tables_from_a_fair_process(double scale)
    {
        var random = new Random(1);
        double[] Cell()
        {
            int people = random.Next(50, 600);
            int favored = Binomial.Sample(random, 0.5, people);
            return [people - favored, favored];
        }

        int named = Enumerable.Range(0, 200).Count(_ => Worst(Enumerable.Range(0, 24).SelectMany(_ => Cell())).Any());
        IReadOnlyList<GroupRateResult> Worst(IEnumerable<double> people) => Search([.. people], scale, random);

        output.WriteLine($"scale {scale}: somebody was named in {named} of 200");
        Assert.InRange(named, 0, 10);
    }

    [Fact]
    public void An_empty_group_is_hardly_ever_compared()
    {
        var random = new Random(0);
        var nobody = new Snapshot([Column("p", 500), Column("o", 2), Column("x", 20)], new double[20_000], 0, 0);
        var rows = Ask<GroupRateResult>("group_rates", new() { ["favorable"] = "o1" }, WithNoise(nobody, random));
        Assert.InRange(rows.Count(row => row.Compared), 0, 1);
    }

    [Fact]
    public void The_search_finds_a_harm_that_no_column_or_pair_of_columns_shows()
    {
        // One combination loses 30 points, and its neighbours make up for that along every column.
        double[][] shifts = [[1, -1], [1, -0.5, -0.5], [1, -1.0 / 3, -1.0 / 3, -1.0 / 3]];
        IEnumerable<double> people =
            from a in shifts[0]
            from b in shifts[1]
            from c in shifts[2]
            let favored = 400 * (0.5 - (0.3 * a * b * c))
            from count in new[] { 400 - favored, favored }
            select count;

        var found = Search([.. people], Scale, new Random(0));

        Assert.Equal("a = a0, b = b0, c = c0", found[0].Protected);
        Assert.InRange(200.0 / 513, found[0].RatioLow, found[0].RatioHigh);
        Assert.All(found, group => Assert.Equal(3, group.Protected.Split(',').Length));
    }

    private static IReadOnlyList<GroupRateResult> Search(double[] people, double scale, Random random)
    {
        var exact = new Snapshot([Column("a", 2), Column("b", 3), Column("c", 4), Column("o", 2)], people, 0, 0);
        var arguments = new JsonObject { ["protected"] = new JsonArray("a", "b", "c"), ["favorable"] = "o1" };
        return Ask<GroupRateResult>("worst_groups", arguments, scale == 0 ? exact : WithNoise(exact, random));
    }

    private static Snapshot WithNoise(Snapshot exact, Random random) => exact with
    {
        People = Array.ConvertAll(exact.People, count => count + Laplace.Sample(random, 0, Scale)),
        Noise = Scale,
    };

    private static SnapshotColumn Column(string name, int labels) =>
        new(name, [.. Enumerable.Range(0, labels).Select(label => $"{name}{label}")]);

    private static IReadOnlyList<T> Ask<T>(string function, JsonObject arguments, Snapshot snapshot)
    {
        arguments["epsilon"] = "0";
        arguments["function"] = function;
        arguments["source"] = "s";
        arguments["outcome"] = "o";
        arguments["protected"] ??= "p";
        var request = SqlFunctions.Parse(new(arguments), MaxSatRepair.FullCatalog);
        return [.. SnapshotQuestion.Answer(request, snapshot, default).Cast<T>()];
    }

    // A sum of Laplace noises is the difference of two gamma draws.
    private static double SumOf(int draws, Random random) =>
        draws == 0 ? 0 : Gamma.Sample(random, draws, 1) - Gamma.Sample(random, draws, 1);
}

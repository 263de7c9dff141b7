using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class MeasureTests
{
    private static readonly long[,,] Diagonal = { { { 50_000, 0 }, { 0, 50_000 } } };
    private static readonly long[,,] NextToDiagonal = Moved(Diagonal, (0, 0, 0), (0, 0, 1));

    public static TheoryData<string> AllMethods => Methods;

    public static TheoryData<string> ClosedFormMethods =>
        [.. MeasureCatalog.WithoutSolver.All.Select(measure => measure.Method)];

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(ClosedFormMethods))]
    public void Random_tables_give_the_value_of_the_plain_definition(string method)
    {
        long[] largestCounts = [2, 9, 1000, 1_000_000_000_000];
        var random = new Random(1);
        for (int trial = 0; trial < 1500; trial++)
        {
            int strata = random.Next(1, 4);
            int size = trial % 10 == 0 ? 14 : 6;
            var table = Random(random, strata, size, most: largestCounts[trial % 4]);
            int k = random.Next(1, 40);

            var result = Exact(method, table, k);

            long scale = result.Measure == "repair" ? result.RowCount : 1;
            Assert.Equal(Reference.Value(method, table, k), result.Value, tolerance: 1e-11 * scale);
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Sparse_tables_give_the_repair_of_the_plain_definition()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 60; trial++)
        {
            var table = new long[1, 50, 50];
            for (int cell = 0; cell < 70; cell++)
            {
                int p = random.Next(50);
                int o = random.Next(50);
                table[0, p, o] += random.Next(1, 9);
            }

            double plain = Reference.Value("proportional", table, k: 1);
            Expected.Close(plain, Exact("proportional", table).Value);
        }
    }

    [Fact]
    public void A_stratum_large_enough_for_two_threads_gives_the_repair_of_the_plain_definition()
    {
        var random = new Random(4);
        var table = new long[1, 230, 230];
        foreach (var (_, p, o) in Places(table))
        {
            int dependence = p % 3 == o % 3 ? 1 : 0;
            table[0, p, o] = random.Next(1, 4) + dependence;
        }

        double plain = Reference.Value("proportional", table, k: 1);
        Expected.Close(plain, Exact("proportional", table).Value);
    }

    [Theory]
    [MemberData(nameof(ClosedFormMethods))]
    public void The_value_is_zero_when_the_table_is_independent(string method)
    {
        foreach (var table in IndependentTables())
        {
            Assert.Equal(0, Exact(method, table).Value);
        }
    }

    [Theory]
    [MemberData(nameof(ClosedFormMethods))]
    public void The_value_is_above_zero_one_row_away_from_independence(string method)
    {
        foreach (var table in IndependentTables())
        {
            var moved = Moved(table, (0, 0, 0), (0, 0, 1));
            Assert.True(Exact(method, moved).Value > 0);
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Relabelling_and_reordering_change_nothing(string method)
    {
        var measure = Method(method);
        double tolerance = method == "proportional" ? 1e-12 : 0;
        foreach (var (counts, shuffled) in ShuffledTables())
        {
            double before = StatisticInRows(measure, counts, k: 3);
            double after = StatisticInRows(measure, shuffled, k: 3);
            Assert.Equal(before, after, tolerance);
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void The_value_is_in_range_before_any_clamp(string method)
    {
        var measure = Method(method);
        foreach (var (counts, _) in ShuffledTables())
        {
            var facts = new PublicFacts(counts.RowCount, IsConditional: true, K: 3);
            long divisor = measure.IsShareOfRows ? counts.RowCount : 1;
            double value = StatisticInRows(measure, counts, facts.K) / divisor;
            Assert.InRange(value, 0, measure.Maximum(facts));
        }
    }

    [Theory]
    [InlineData("pooled", 2 * 0.99999 * 0.99999)]
    [InlineData("proportional", 199_998)]
    [InlineData("cells", 2 * 0.99999)]
    public void A_product_of_ten_billion_labels_is_never_built(string method, double expected)
    {
        var diagonal = new CellList();
        for (int label = 0; label < 100_000; label++)
        {
            diagonal.Cells.Add(new(Stratum: 0, Protected: label, Outcome: label, Count: 2));
        }

        var oneStratum = new long[1, 1, 1];
        var request = RequestFor(
            Method(method), oneStratum, double.PositiveInfinity, k: 1_000_000_000_000);

        var result = SeededPath(0).Release<MeasureResult>(request, diagonal)[0];

        Expected.Close(expected, result.Value);
    }

    [Theory]
    [InlineData(5, 0.00125)]
    [InlineData(10, 0.005)]
    [InlineData(20, 0.02)]
    public void A_gap_between_two_equal_groups_gives_the_documented_tvd(int points, double tvd)
    {
        long[,,] table = { { { 30, 70 }, { 30 + points, 70 - points } } };

        Expected.Close(tvd, Exact("pooled", table).Value);
    }

    [Fact]
    public void The_papers_top_k_jumps_by_a_quarter_when_one_row_fills_an_empty_cell()
    {
        var paper = new PaperTopK();
        var before = paper.Statistic(CountsOf(Diagonal), k: 500, NoDeadline);
        var after = paper.Statistic(CountsOf(NextToDiagonal), k: 500, NoDeadline);

        double jump = Grid.ToRows(after - before) / 100_000;

        Assert.Equal(0.25, jump, precision: 4);
    }

    [Fact]
    public void Counting_empty_cells_closes_the_jump_in_the_papers_top_k()
    {
        double before = Exact("cells", Diagonal).Value;
        double after = Exact("cells", NextToDiagonal).Value;

        Assert.InRange(Math.Abs(after - before), 1e-6, 6e-5);
    }

    private static CountTable CountsOf(long[,,] table) => new(Cells(table));

    private static double StatisticInRows(Measure measure, CountTable counts, long k) =>
        Grid.ToRows(measure.Statistic(counts, k, NoDeadline));

    /// <summary>Each count is a factor for its row times a factor for its column.</summary>
    private static IEnumerable<long[,,]> IndependentTables()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++)
        {
            var table = new long[2, random.Next(2, 6), random.Next(2, 6)];
            long limit = trial % 2 == 0 ? 9 : 1_000_000;
            long[] factors = [.. Enumerable.Range(0, 24).Select(_ => random.NextInt64(1, limit))];
            foreach (var (a, p, o) in Places(table))
            {
                int rowFactors = 12 * a;
                int columnFactors = rowFactors + 6;
                table[a, p, o] = factors[rowFactors + p] * factors[columnFactors + o];
            }

            yield return table;
        }
    }

    /// <summary>Random tables, each beside a copy with other labels, in another order.</summary>
    private static IEnumerable<(CountTable Counts, CountTable Shuffled)> ShuffledTables()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 200; trial++)
        {
            var original = Cells(Random(random, strata: 3, size: 5, most: 40));
            int[] labels = [.. Enumerable.Range(0, 9)];
            random.Shuffle(labels);

            var shuffled = new CellList();
            foreach (var (a, p, o, count) in original.Cells.OrderBy(_ => random.Next()))
            {
                shuffled.Cells.Add(new(labels[a], labels[p + 1], labels[o + 2], count));
            }

            yield return (new CountTable(original), new CountTable(shuffled));
        }
    }
}

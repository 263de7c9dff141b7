using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class MeasureTests
{
    public static TheoryData<string> AllMethods => Methods;

    public static TheoryData<string> ClosedFormMethods => [.. MeasureCatalog.WithoutSolver.All.Select(measure => measure.Method)];

    [Theory]
    [MemberData(nameof(ClosedFormMethods))]
    public void Random_tables_give_the_value_of_the_plain_definition(string method)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 1500; trial++)
        {
            long most = new[] { 2L, 9, 1000, 1_000_000_000_000 }[trial % 4];
            var table = Random(random, random.Next(1, 4), trial % 10 == 0 ? 14 : 6, most);
            int k = random.Next(1, 40);
            var result = Exact(method, table, k);
            Assert.Equal(Reference.Value(method, table, k), result.Value, tolerance: 1e-11 * (result.Measure == "repair" ? result.RowCount : 1));
        }
    }

    [Fact]
    public void Sparse_tables_give_the_repair_of_the_plain_definition()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 60; trial++)
        {
            var table = new long[1, 50, 50];
            for (int cell = 0; cell < 70; cell++)
            {
                table[0, random.Next(50), random.Next(50)] += random.Next(1, 9);
            }

            Expected.Close(Reference.Value("proportional", table, 1), Exact("proportional", table).Value);
        }
    }

    [Fact]
    public void A_stratum_large_enough_for_two_threads_gives_the_repair_of_the_plain_definition()
    {
        var (random, table) = (new Random(4), new long[1, 230, 230]);
        foreach (var (_, p, o) in Places(table))
        {
            table[0, p, o] = random.Next(1, 4) + (p % 3 == o % 3 ? 1 : 0);
        }

        Expected.Close(Reference.Value("proportional", table, 1), Exact("proportional", table).Value);
    }

    [Theory]
    [MemberData(nameof(ClosedFormMethods))]
    public void The_value_is_zero_exactly_when_the_table_is_independent(string method)
    {
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++)
        {
            var table = new long[2, random.Next(2, 6), random.Next(2, 6)];
            long[] factors = [.. Enumerable.Range(0, 24).Select(_ => random.NextInt64(1, trial % 2 == 0 ? 9 : 1_000_000))];
            foreach (var (a, p, o) in Places(table))
            {
                table[a, p, o] = factors[(12 * a) + p] * factors[(12 * a) + 6 + o];
            }

            Assert.Equal(0, Exact(method, table).Value);
            Assert.True(Exact(method, Moved(table, (0, 0, 0), (0, 0, 1))).Value > 0);
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Relabelling_and_reordering_change_nothing_and_the_value_is_in_range_before_any_clamp(string method)
    {
        var (random, measure) = (new Random(3), Method(method));
        for (int trial = 0; trial < 200; trial++)
        {
            var table = Random(random, 3, 5, 40);
            var counts = new CountTable(Cells(table));
            int[] labels = [.. Enumerable.Range(0, 9)];
            random.Shuffle(labels);
            var shuffled = new CellList();
            shuffled.Cells.AddRange(Cells(table).Cells.OrderBy(_ => random.Next()).Select(cell => new Cell(labels[cell.Stratum], labels[cell.Protected + 1], labels[cell.Outcome + 2], cell.Count)));

            var statistic = measure.Statistic(counts, 3, NoDeadline);
            Assert.Equal(Grid.ToRows(statistic), Grid.ToRows(measure.Statistic(new(shuffled), 3, NoDeadline)), tolerance: method == "proportional" ? 1e-12 : 0);
            Assert.InRange(Grid.ToRows(statistic) / (measure.IsShareOfRows ? counts.RowCount : 1), 0, measure.Maximum(new(counts.RowCount, true, 3)));
        }
    }

    [Theory]
    [InlineData("pooled", 2 * 0.99999 * 0.99999)]
    [InlineData("proportional", 199_998)]
    [InlineData("cells", 2 * 0.99999)]
    public void A_product_of_ten_billion_labels_is_never_built(string method, double expected)
    {
        var diagonal = new CellList();
        diagonal.Cells.AddRange(Enumerable.Range(0, 100_000).Select(label => new Cell(0, label, label, 2)));
        var request = RequestFor(Method(method), new long[1, 1, 1], double.PositiveInfinity, k: 1_000_000_000_000);
        Expected.Close(expected, SeededPath(0).Release<MeasureResult>(request, diagonal)[0].Value);
    }

    [Theory]
    [InlineData(5, 0.00125)]
    [InlineData(10, 0.005)]
    [InlineData(20, 0.02)]
    public void A_gap_between_two_equal_groups_gives_the_documented_tvd(int points, double tvd) =>
        Expected.Close(tvd, Exact("pooled", new long[,,] { { { 30, 70 }, { 30 + points, 70 - points } } }).Value);

    [Fact]
    public void Counting_empty_cells_closes_the_jump_in_the_papers_top_k()
    {
        long[,,] diagonal = { { { 50_000, 0 }, { 0, 50_000 } } };
        var moved = Moved(diagonal, (0, 0, 0), (0, 0, 1));
        Assert.Equal(0.25, Grid.ToRows(new PaperTopK().Statistic(new(Cells(moved)), 500, NoDeadline) - new PaperTopK().Statistic(new(Cells(diagonal)), 500, NoDeadline)) / 100_000, 4);
        Assert.InRange(Math.Abs(Exact("cells", moved).Value - Exact("cells", diagonal).Value), 1e-6, 6e-5);
    }
}

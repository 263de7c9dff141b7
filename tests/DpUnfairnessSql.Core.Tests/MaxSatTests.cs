using DpUnfairnessSql.Counts;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Measures;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class MaxSatTests
{
    private delegate long Solver(RectangleProblem problem, Deadline deadline);

    [SkippableTheory]
    [Trait("Speed", "Slow")]
    [InlineData("maxsat")]
    [InlineData("maxsat_distinct")]
    public void Every_path_finds_the_optimum_of_the_papers_literal_formula(string method)
    {
        Needs.That(Z3Library.IsAvailable, Z3Library.HowToInstall);
        var random = new Random(1);
        for (int trial = 0; trial < 120; trial++)
        {
            var table = Random(random, strata: 1 + (trial % 2), size: 4, most: 4);
            long literal = LiteralFormula.Optimum(table, numbersCopies: method == "maxsat");

            Assert.Equal(literal, Exact(method, table).Value);
            Assert.Equal(literal, CostBy(RowEnumeration.BestGain, table, method, NoDeadline));
            Assert.Equal(literal, CostBy(TargetEnumeration.BestGain, table, method, NoDeadline));
            Assert.Equal(literal, CostBy(ByBranching, table, method, NoDeadline));
            Assert.Equal(literal, CostBy(Z3Solver.BestGain, table, method, NoDeadline));
        }
    }

    [SkippableTheory]
    [InlineData("maxsat")]
    [InlineData("maxsat_distinct")]
    public void The_solvers_agree_on_counts_up_to_a_trillion(string method)
    {
        Needs.That(Z3Library.IsAvailable, Z3Library.HowToInstall);
        var random = new Random(2);
        for (int trial = 0; trial < 40; trial++)
        {
            var table = Random(random, strata: 1, size: 4, most: 1_000_000_000_000);
            long byRows = CostBy(RowEnumeration.BestGain, table, method, NoDeadline);

            Assert.Equal(byRows, CostBy(TargetEnumeration.BestGain, table, method, NoDeadline));
            Assert.Equal(byRows, CostBy(ByBranching, table, method, NoDeadline));
            Assert.Equal(byRows, CostBy(Z3Solver.BestGain, table, method, NoDeadline));
        }
    }

    [Theory]
    [InlineData("maxsat")]
    [InlineData("maxsat_distinct")]
    public void Branch_and_bound_finds_the_optimum_of_enumeration(string method)
    {
        var random = new Random(4);
        for (int trial = 0; trial < 500; trial++)
        {
            var table = Random(random, strata: 1, size: 14, most: trial % 2 == 0 ? 4 : 200);
            long byRows = CostBy(RowEnumeration.BestGain, table, method, NoDeadline);

            Assert.Equal(byRows, CostBy(ByBranching, table, method, NoDeadline));
        }
    }

    [Fact]
    public void Branch_and_bound_gives_no_best_so_far_when_its_steps_run_out()
    {
        long steps = 1_000_000;

        Assert.Null(BranchAndBound.BestGain(SparseProblem(), NoDeadline, ref steps));
    }

    [Fact]
    public void Branch_and_bound_times_out_with_an_error_that_points_to_chunk_size()
    {
        var problem = SparseProblem();
        var deadline = new Deadline(seconds: 0.1, CancellationToken.None);

        var error = Assert.Throws<UnfairnessException>(() => ByBranching(problem, deadline));

        Assert.Matches("^timeout:.*set chunk_size", error.Message);
    }

    [Fact]
    public void Beside_one_dominant_group_the_many_small_ones_are_deleted()
    {
        var random = new Random(5);
        var table = new long[1, 42, 15];
        long inSmallGroups = 0;
        foreach (var (_, p, o) in Places(table))
        {
            table[0, p, o] = p == 0 ? random.Next(2000, 4000) : random.Next(20);
            inSmallGroups += p == 0 ? 0 : table[0, p, o];
        }

        Assert.Equal(inSmallGroups, Exact("maxsat", table).Value);
    }

    [SkippableFact]
    public void Z3_gives_no_best_so_far_when_it_times_out()
    {
        Needs.That(Z3Library.IsAvailable, Z3Library.HowToInstall);
        var deadline = new Deadline(seconds: 0.5, CancellationToken.None);

        var error = Assert.Throws<UnfairnessException>(() => SolveHardTable(deadline));

        Assert.StartsWith("timeout:", error.Message);
    }

    [SkippableFact]
    public void Z3_gives_no_best_so_far_when_it_is_cancelled()
    {
        Needs.That(Z3Library.IsAvailable, Z3Library.HowToInstall);
        using var cancellation = new CancellationTokenSource(millisecondsDelay: 500);
        var deadline = new Deadline(seconds: 3600, cancellation.Token);

        Assert.Throws<OperationCanceledException>(() => SolveHardTable(deadline));
    }

    [Fact]
    public void Maxsat_is_not_zero_on_a_fair_table()
    {
        long[,,] fair = { { { 50, 50 }, { 150, 150 } } };

        Assert.Equal(100, Exact("maxsat", fair).Value);
    }

    [Fact]
    public void The_distinct_reading_is_zero_on_an_unfair_table()
    {
        long[,,] unfair = { { { 999, 1 }, { 1, 999 } } };

        Assert.Equal(0, Exact("maxsat_distinct", unfair).Value);
    }

    private static long ByBranching(RectangleProblem problem, Deadline deadline)
    {
        long steps = long.MaxValue;
        return BranchAndBound.BestGain(problem, deadline, ref steps)!.Value;
    }

    /// <summary>With half of its cells empty, the bound prunes too little for the search to end.</summary>
    private static RectangleProblem SparseProblem()
    {
        var random = new Random(6);
        var table = new long[1, 100, 100];
        foreach (var (_, p, o) in Places(table))
        {
            table[0, p, o] = random.Next(2);
        }

        var strata = new CountTable(Cells(table)).GetEnumerator();
        strata.MoveNext();
        return new(strata.Current, numbersCopies: true);
    }

    private static long SolveHardTable(Deadline deadline)
    {
        var random = new Random(3);
        var hard = new long[1, 18, 18];
        foreach (var (_, p, o) in Places(hard))
        {
            hard[0, p, o] = random.Next(50);
        }

        return CostBy(Z3Solver.BestGain, hard, "maxsat", deadline);
    }

    private static long CostBy(Solver bestGain, long[,,] table, string method, Deadline deadline)
    {
        long cost = 0;
        foreach (var stratum in new CountTable(Cells(table)))
        {
            var problem = new RectangleProblem(stratum, numbersCopies: method == "maxsat");
            cost += stratum.Total - bestGain(problem, deadline);
        }

        return cost;
    }
}

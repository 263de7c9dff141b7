using DpUnfairnessSql.Counts;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Measures;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class MaxSatTests
{
    [SkippableTheory]
    [InlineData("maxsat")]
    [InlineData("maxsat_distinct")]
    public void Every_path_finds_the_optimum_of_the_papers_literal_formula(string method)
    {
        Needs.That(Z3Library.IsAvailable, Z3Library.HowToInstall);
        var random = new Random(1);
        for (int trial = 0; trial < 120; trial++)
        {
            var table = Random(random, strata: 1 + (trial % 2), size: 4, most: 4);
            long literal = LiteralOptimum(table, numbersCopies: method == "maxsat");
            Assert.Equal(literal, Exact(method, table).Value);
            Assert.Equal(literal, CostBy(RowEnumeration.BestGain, table, method, NoDeadline));
            Assert.Equal(literal, CostBy(TargetEnumeration.BestGain, table, method, NoDeadline));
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
            Assert.Equal(byRows, CostBy(Z3Solver.BestGain, table, method, NoDeadline));
        }
    }

    [SkippableFact]
    public void Z3_gives_no_best_so_far_when_it_times_out_or_is_cancelled()
    {
        Needs.That(Z3Library.IsAvailable, Z3Library.HowToInstall);
        var (random, hard) = (new Random(3), new long[1, 18, 18]);
        foreach (var (_, p, o) in Places(hard))
        {
            hard[0, p, o] = random.Next(50);
        }

        Assert.StartsWith("timeout:", Assert.Throws<UnfairnessException>(() => CostBy(Z3Solver.BestGain, hard, "maxsat", new(0.5, default))).Message);
        using var cancellation = new CancellationTokenSource(500);
        Assert.Throws<OperationCanceledException>(() => CostBy(Z3Solver.BestGain, hard, "maxsat", new(3600, cancellation.Token)));
    }

    [Fact]
    public void Maxsat_is_not_zero_on_a_fair_table_and_the_distinct_reading_is_zero_on_an_unfair_one()
    {
        Assert.Equal(100, Exact("maxsat", new long[,,] { { { 50, 50 }, { 150, 150 } } }).Value);
        Assert.Equal(0, Exact("maxsat_distinct", new long[,,] { { { 999, 1 }, { 1, 999 } } }).Value);
    }

    private static long CostBy(Func<RectangleProblem, Deadline, long> bestGain, long[,,] table, string method, Deadline deadline)
    {
        long cost = 0;
        foreach (var stratum in new CountTable(Cells(table)))
        {
            cost += stratum.Total - bestGain(new(stratum, method == "maxsat"), deadline);
        }

        return cost;
    }

    /// <summary>A variable for each tuple of the self-join, a unit soft clause for each, and every three-literal hard clause.</summary>
    private static long LiteralOptimum(long[,,] table, bool numbersCopies)
    {
        var bag = Places(table)
            .SelectMany(cell => Enumerable.Range(1, (int)table[cell.A, cell.P, cell.O]).Select(copy => (cell.A, cell.P, Column: (cell.O, numbersCopies ? copy : 0))))
            .CountBy(tuple => tuple).ToDictionary();
        var joined = bag.Keys.Join(bag.Keys, left => left.A, right => right.A, (left, right) => (left.A, left.P, right.Column)).Distinct().ToArray();
        using var z3 = new Z3Optimizer();
        var x = joined.ToDictionary(tuple => tuple, _ => z3.Variable());
        foreach (var first in joined)
        {
            z3.Prefer(bag.ContainsKey(first) ? x[first] : z3.Not(x[first]), bag.GetValueOrDefault(first, 1));
            foreach (var second in joined.Where(second => second.A == first.A))
            {
                z3.Require(z3.Or(z3.Not(x[first]), z3.Not(x[second]), x[(first.A, first.P, second.Column)]));
            }
        }

        bool[] kept = z3.Solve([.. joined.Select(tuple => x[tuple])], NoDeadline);
        return joined.Zip(kept).Sum(tuple => tuple.Second == bag.ContainsKey(tuple.First) ? 0 : bag.GetValueOrDefault(tuple.First, 1));
    }
}

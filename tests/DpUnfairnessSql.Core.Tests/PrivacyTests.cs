using System.Collections.Concurrent;
using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

/// <summary>
/// Runs the release path, from the charge to the row, 20,000 times on each of two neighbours at
/// epsilon 1. A private release fails one such test with chance under 0.0004. One that loses 1.15
/// or more fails with chance over 0.95.
/// </summary>
public class PrivacyTests(ITestOutputHelper output)
{
    private const double Epsilon = 1;
    private const long K = 500;

    private static readonly int[] StratumCounts = [1, 2];
    private static readonly long[,,] Diagonal = { { { 50_000, 0 }, { 0, 50_000 } } };
    private static readonly long[,,] NextToDiagonal = Moved(Diagonal, (0, 0, 0), (0, 0, 1));

    // Two tests use the same neighbours, which are slow to find.
    private static readonly ConcurrentDictionary<(string, int), Neighbours> Found = new();

    public static TheoryData<string> AllMethods => Methods;

    [Fact]
    public void The_test_has_its_stated_power() =>
        Assert.True(PrivacyLoss.Power(loss: 1.15, Epsilon) > 0.95);

    [Fact]
    public void The_test_lets_a_loss_of_exactly_epsilon_pass() =>
        Assert.Equal(0, PrivacyLoss.Power(loss: 1, Epsilon));

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(AllMethods))]
    public void The_loss_stays_under_epsilon(string method)
    {
        var measure = Method(method);
        foreach (int strata in StratumCounts)
        {
            var worst = WorstNeighbours(method, strata);

            double loss = Loss(measure, worst.Left, worst.Right);

            double share = worst.ShareOfBound(measure, K);
            output.WriteLine(
                $"{method}, {strata} strata: neighbours at {share:P0} of the bound, " +
                $"loss at least {loss:F2}");
            Assert.InRange(loss, 0, Epsilon);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(AllMethods))]
    public void Noise_at_half_scale_is_caught(string method)
    {
        var measure = Method(method);
        foreach (int strata in StratumCounts)
        {
            var worst = WorstNeighbours(method, strata);
            var (move, bound) = worst.Under(measure, K);

            // The stratified bound is over twice the largest move found, so half of its noise
            // would still be enough. There the test must catch half of the noise that the move
            // itself needs.
            var needed = method == "stratified" ? move : bound;
            var broken = new Miscalibrated(measure, sensitivity: needed / 2);

            double loss = Loss(broken, worst.Left, worst.Right);

            output.WriteLine($"{method}, {strata} strata: loss at least {loss:F2} at half scale");
            Assert.True(loss > Epsilon, $"half-scale noise showed a loss of only {loss}");
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("pooled")]
    [InlineData("maxsat")]
    public void A_sum_over_criteria_that_all_move_together_stays_under_epsilon(string method)
    {
        var measure = Method(method);
        var worst = NeighbourSearch.Worst(
            measure, strata: 1, K, most: 1_000_000, restarts: 24, seed: 7);

        double loss = Loss(measure, worst.Left, worst.Right, criteria: 2);

        Assert.InRange(loss, 0.4, Epsilon);
    }

    [Fact]
    public void The_papers_top_k_calibration_is_caught()
    {
        double loss = Loss(new PaperTopK(), Diagonal, NextToDiagonal);

        output.WriteLine($"loss at least {loss:F2} with the paper's calibration");
        Assert.True(loss > 5 * Epsilon);
    }

    [Fact]
    public void Our_top_k_stays_under_epsilon_where_the_papers_is_caught()
    {
        double loss = Loss(Method("cells"), Diagonal, NextToDiagonal);

        output.WriteLine($"loss at least {loss:F2} with our calibration");
        Assert.True(loss < Epsilon);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Cell_counts_stay_under_epsilon_unless_their_noise_is_halved(double spent, bool caught)
    {
        const double Delta = 1e-9;
        long[,,] table = { { { 501, 500 }, { 500, 500 } } };
        var neighbour = Moved(table, (0, 0, 0), (0, 0, 1));
        static bool LooksUnmoved(IReadOnlyList<CellResult> cells) =>
            Observed(cells, "o0") >= 501 && Observed(cells, "o1") <= 500;

        int hits = CellHits(table, spent, Delta, LooksUnmoved);
        int neighbourHits = CellHits(neighbour, spent, Delta, LooksUnmoved);
        double loss = PrivacyLoss.LowerBound(hits, neighbourHits, Delta);

        output.WriteLine($"cells: loss at least {loss:F2}");
        Assert.Equal(caught, loss > Epsilon);
        Assert.True(loss > 0.8);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(0.01, false)]
    [InlineData(0.04, true)]
    public void A_label_that_one_person_holds_appears_no_more_often_than_delta_allows(
        double deltaSpent, bool caught)
    {
        const double Delta = 0.01;
        long[,,] withoutLabel = { { { 500, 500, 0 } } };
        var withLabel = Moved(withoutLabel, (0, 0, 0), (0, 0, 2));
        static bool ShowsLabel(IReadOnlyList<CellResult> cells) => Observed(cells, "o2") > 0;

        int hits = CellHits(withLabel, Epsilon, deltaSpent, ShowsLabel);
        int neighbourHits = CellHits(withoutLabel, Epsilon, deltaSpent, ShowsLabel);
        double loss = PrivacyLoss.LowerBound(hits, neighbourHits, Delta);

        Assert.Equal(caught, loss > Epsilon);
    }

    private static Neighbours WorstNeighbours(string method, int strata) =>
        Found.GetOrAdd((method, strata), _ => Search(Method(method), strata));

    private static Neighbours Search(Measure measure, int strata)
    {
        long[] largestCounts = [5, 10_000, 1_000_000];
        return largestCounts
            .Select(most => NeighbourSearch.Worst(measure, strata, K, most, restarts: 12, seed: strata))
            .MaxBy(pair => pair.ShareOfBound(measure, K));
    }

    private static long Observed(IEnumerable<CellResult> cells, string outcome) => cells
        .Where(cell => cell.Protected == "p0" && cell.Outcome == outcome)
        .Sum(cell => cell.Observed);

    private static int CellHits(
        long[,,] table, double epsilon, double delta, Func<IReadOnlyList<CellResult>, bool> happened)
    {
        var request = RequestFor("unfairness_cells", new()
        {
            ["epsilon"] = epsilon.ToText(),
            ["delta"] = delta.ToText(),
        });
        var path = SeededPath(seed: (int)table[0, 0, 0]);
        var cells = Cells(table);
        return Enumerable.Range(0, PrivacyLoss.Draws)
            .Select(_ => path.Release<CellResult>(request, cells))
            .Count(happened);
    }

    private static double Loss(Measure measure, long[,,] left, long[,,] right, int criteria = 1)
    {
        var path = SeededPath(11);
        Func<double> Drawing(long[,,] table, double epsilon)
        {
            var request = RequestFor(measure, table, epsilon, criteria: criteria);
            var cells = Cells(table);
            return () => path.Release<MeasureResult>(request, cells)[0].Value;
        }

        double leftExact = Drawing(left, double.PositiveInfinity).Invoke();
        double rightExact = Drawing(right, double.PositiveInfinity).Invoke();
        var drawLeft = Drawing(left, Epsilon);
        var drawRight = Drawing(right, Epsilon);
        return leftExact <= rightExact
            ? PrivacyLoss.LowerBound(leftExact, drawLeft, rightExact, drawRight)
            : PrivacyLoss.LowerBound(rightExact, drawRight, leftExact, drawLeft);
    }

    private sealed class Miscalibrated(Measure honest, BigInteger sensitivity)
        : Measure(honest.Name, honest.Method)
    {
        public override MeasureOption Options => honest.Options;

        public override bool IsShareOfRows => honest.IsShareOfRows;

        public override Func<Fraction, Fraction> Transform => honest.Transform;

        public override BigInteger Statistic(CountTable counts, long k, Deadline deadline) =>
            honest.Statistic(counts, k, deadline);

        public override BigInteger Sensitivity(PublicFacts facts) => sensitivity;

        public override double Maximum(PublicFacts facts) => honest.Maximum(facts);
    }
}

using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

/// <summary>
/// Runs the release path, from the charge to the row, 20,000 times on each of two neighbours at epsilon 1.
/// A private release fails one such test with chance under 0.0004. One that loses 1.15 or more fails with chance over 0.95.
/// </summary>
public class PrivacyTests(ITestOutputHelper output)
{
    private const double Epsilon = 1;

    public static TheoryData<string> AllMethods => Methods;

    [Fact]
    public void The_test_has_its_stated_power()
    {
        Assert.True(PrivacyLoss.Power(loss: 1.15, Epsilon) > 0.95);
        Assert.Equal(0, PrivacyLoss.Power(loss: 1, Epsilon));
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void The_loss_stays_under_epsilon_and_noise_at_half_scale_is_caught(string method)
    {
        var measure = Method(method);
        foreach (int strata in new[] { 1, 2 })
        {
            var worst = new[] { 5, 10_000, 1_000_000 }.Select(most => NeighbourSearch.Worst(measure, strata, k: 500, most, restarts: 12, seed: strata)).MaxBy(pair => pair.ShareOfBound(measure, 500));
            var (move, bound) = worst.Under(measure, 500);

            // The stratified bound is over twice the largest move found, so half of its noise would still be enough.
            // There the test must catch half of the noise that the move itself needs.
            var broken = new Miscalibrated(measure, (method == "stratified" ? move : bound) / 2);
            double honest = Loss(measure, worst.Left, worst.Right), halved = Loss(broken, worst.Left, worst.Right);
            output.WriteLine($"{method}, {strata} strata: neighbours at {worst.ShareOfBound(measure, 500):P0} of the bound, loss at least {honest:F2}; at half scale {halved:F2}");
            Assert.InRange(honest, 0, Epsilon);
            Assert.True(halved > Epsilon, $"half-scale noise showed a loss of only {halved}");
        }
    }

    [Theory]
    [InlineData("pooled")]
    [InlineData("maxsat")]
    public void A_sum_over_criteria_that_all_move_together_stays_under_epsilon(string method)
    {
        var worst = NeighbourSearch.Worst(Method(method), 1, k: 500, most: 1_000_000, restarts: 24, seed: 7);
        Assert.InRange(Loss(Method(method), worst.Left, worst.Right, criteria: 2), 0.4, Epsilon);
    }

    [Fact]
    public void The_papers_top_k_calibration_is_caught_and_ours_is_not()
    {
        long[,,] diagonal = { { { 50_000, 0 }, { 0, 50_000 } } };
        var moved = Moved(diagonal, (0, 0, 0), (0, 0, 1));
        double paper = Loss(new PaperTopK(), diagonal, moved), ours = Loss(Method("cells"), diagonal, moved);
        output.WriteLine($"loss at least {paper:F2} with the paper's calibration, {ours:F2} with ours");
        Assert.True(paper > 5 * Epsilon);
        Assert.True(ours < Epsilon);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Cell_counts_stay_under_epsilon_unless_their_noise_is_halved(double spent, bool caught)
    {
        long[,,] table = { { { 501, 500 }, { 500, 500 } } };
        int Hits(long[,,] counts) => CellHits(counts, spent, 1e-9, cells => Observed(cells, "o0") >= 501 && Observed(cells, "o1") <= 500);
        double loss = PrivacyLoss.LowerBound(Hits(table), Hits(Moved(table, (0, 0, 0), (0, 0, 1))), 1e-9);
        output.WriteLine($"cells: loss at least {loss:F2}");
        Assert.Equal(caught, loss > Epsilon);
        Assert.True(loss > 0.8);
    }

    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.04, true)]
    public void A_label_that_one_person_holds_appears_no_more_often_than_delta_allows(double deltaSpent, bool caught)
    {
        const double Delta = 0.01;
        long[,,] table = { { { 500, 500, 0 } } };
        int Hits(long[,,] counts) => CellHits(counts, Epsilon, deltaSpent, cells => Observed(cells, "o2") > 0);
        Assert.Equal(caught, PrivacyLoss.LowerBound(Hits(Moved(table, (0, 0, 0), (0, 0, 2))), Hits(table), Delta) > Epsilon);
    }

    private static long Observed(IEnumerable<CellResult> cells, string outcome) => cells.Where(cell => cell.Protected == "p0" && cell.Outcome == outcome).Sum(cell => cell.Observed);

    private static int CellHits(long[,,] table, double epsilon, double delta, Func<IReadOnlyList<CellResult>, bool> happened)
    {
        var request = RequestFor("unfairness_cells", new() { ["epsilon"] = epsilon.Spell(), ["delta"] = delta.Spell() });
        var (path, cells) = (SeededPath((int)table[0, 0, 0]), Cells(table));
        return Enumerable.Range(0, PrivacyLoss.Draws).Count(_ => happened(path.Release<CellResult>(request, cells)));
    }

    private static double Loss(Measure measure, long[,,] left, long[,,] right, int criteria = 1)
    {
        var path = SeededPath(11);
        Func<double> Drawing(long[,,] table, double epsilon)
        {
            var (request, cells) = (RequestFor(measure, table, epsilon, criteria: criteria), Cells(table));
            return () => path.Release<MeasureResult>(request, cells)[0].Value;
        }

        var sides = new[] { left, right }.Select(table => (Exact: Drawing(table, double.PositiveInfinity)(), Draw: Drawing(table, Epsilon))).OrderBy(side => side.Exact).ToArray();
        return PrivacyLoss.LowerBound(sides[0].Exact, sides[0].Draw, sides[1].Exact, sides[1].Draw);
    }

    private sealed class Miscalibrated(Measure honest, BigInteger sensitivity) : Measure(honest.Name, honest.Method)
    {
        public override MeasureOption Options => honest.Options;

        public override bool IsShareOfRows => honest.IsShareOfRows;

        public override Func<double, double> Transform => honest.Transform;

        public override BigInteger Statistic(CountTable counts, long k, Deadline deadline) => honest.Statistic(counts, k, deadline);

        public override BigInteger Sensitivity(PublicFacts facts) => sensitivity;

        public override double Maximum(PublicFacts facts) => honest.Maximum(facts);
    }
}

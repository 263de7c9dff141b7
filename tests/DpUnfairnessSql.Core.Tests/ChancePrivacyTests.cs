using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

/// <summary>The hill climb and the loss test for the three numbers of tvd with <c>sampling</c>: U, C and S.</summary>
public class ChancePrivacyTests(ITestOutputHelper output)
{
    private const double Epsilon = 1;

    // The climb has at most four labels. With more, a row under labels of its own moves C by nearly 2.
    private const int Labels = 8;

    private static readonly Measure Tvd = Method("pooled");
    private static readonly long[] LargestCounts = [5, 10_000];

    [Theory]
    [InlineData(1, 7)]
    [InlineData(2, 9)]
    public void Hill_climbing_finds_no_neighbours_that_break_the_joint_bound(int strata, double bound)
    {
        var worst = Worst(JointMove, strata);

        output.WriteLine($"U, C and S move by {string.Join(", ", Moves(worst).Select(move => $"{move:F2}"))}");
        Assert.Equal(bound, Bound(worst.Left), precision: 4);
        Assert.InRange(JointMove(worst), 0.45 * bound, bound);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Hill_climbing_moves_the_shuffled_mean_by_under_four(int strata)
    {
        static double Move(Neighbours pair) => Math.Abs(Moves(pair)[1]);

        double move = Move(Worst(Move, strata));

        output.WriteLine($"C moves by {move:F2}");
        Assert.InRange(move, 1.4, 4);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(false, 1, false)]
    [InlineData(false, 2, true)]
    [InlineData(true, 1, false)]
    [InlineData(true, 2, true)]
    public void The_loss_stays_under_epsilon_unless_the_noise_is_halved(bool conditional, double spent, bool caught)
    {
        double loss = Loss(conditional ? AcrossStrata() : InOneStratum(), spent);

        Assert.Equal(caught, loss > Epsilon);
        Assert.InRange(loss, 0.5 * spent, spent);
    }

    [Fact]
    public void A_row_that_opens_a_stratum_loses_no_more_than_its_share_of_the_bound()
    {
        const double Spent = 3;
        var pair = OpeningStratum();
        double share = JointMove(pair) / Bound(pair.Left);

        // U and C alone would lose under 1.3, so a loss above that shows that S is seen.
        Assert.InRange(Loss(pair, Spent), 1.3, share * Spent);
    }

    /// <summary>The first stratum is independent, with one rare label on each side and one that nobody has.</summary>
    private static long[,,] Independent(int strata)
    {
        static long Weight(int label) => label == 0 ? 3 : 30;
        var table = new long[strata, Labels + 1, Labels + 1];
        foreach (var (_, p, o) in Places(new long[1, Labels, Labels]))
        {
            table[0, p, o] = Weight(p) * Weight(o);
        }

        return table;
    }

    /// <summary>A row has labels of its own, or else makes the table independent.</summary>
    private static Neighbours InOneStratum()
    {
        long[,,] table = Independent(strata: 1);
        table[0, 0, 0]--;
        return new(table, (0, Labels, Labels), (0, 0, 0));
    }

    /// <summary>A row has labels of its own, or else makes another stratum independent.</summary>
    private static Neighbours AcrossStrata()
    {
        long[,,] table = Independent(strata: 2);
        table[1, 0, 1] = 100;
        table[1, 1, 0] = 100;
        table[1, 1, 1] = 10_000;
        return new(table, (0, Labels, Labels), (1, 0, 0));
    }

    /// <summary>The second stratum moves nothing, but keeps the figures away from their clamps.</summary>
    private static Neighbours OpeningStratum()
    {
        long[,,] table = Independent(strata: 3);
        table[1, 0, 0] = 5000;
        table[1, 1, 1] = 5000;
        return new(table, (0, Labels, Labels), (2, 0, 0));
    }

    private static double[] Numbers(long[,,] table)
    {
        var counts = new CountTable(Cells(table));
        double excess = Grid.ToRows(Tvd.Statistic(counts, k: 1, NoDeadline));
        double chance = Grid.ToRows(ShuffledMean.Statistic(counts, CancellationToken.None));
        return [excess, chance, counts.OccupiedStrata];
    }

    private static double[] Moves(Neighbours pair) =>
        [.. Numbers(pair.Left).Zip(Numbers(pair.Right), (left, right) => left - right)];

    private static double JointMove(Neighbours pair) => Moves(pair).Sum(Math.Abs);

    private static double Bound(long[,,] table)
    {
        var result = Call.SampledTvd(table, Epsilon).Row<MeasureResult>();
        return result.Sensitivity * result.RowCount;
    }

    private static Neighbours Worst(Func<Neighbours, double> move, int strata) => LargestCounts
        .Select(most => NeighbourSearch.Worst(move, strata, most, restarts: 6, seed: strata))
        .MaxBy(move);

    /// <summary>The noisy U, C and S, read back from a row whose figures are not clamped.</summary>
    private static double[] Numbers(MeasureResult result)
    {
        double rows = result.RowCount;
        double InRows(double tvd) => rows * Math.Sqrt(tvd / 2);
        double radius = result.Sensitivity * rows / result.Epsilon * Math.Log(3 / 0.05);
        double samplingError = 1.959964 * Math.Sqrt(rows) / 2;
        double excess = InRows(result.Value);
        return [excess, InRows(result.Chance.Value), InRows(result.CiHigh) - excess - (2 * radius) - samplingError];
    }

    private double Loss(Neighbours pair, double spent)
    {
        double[] exact = Numbers(pair.Left);
        double[] moves = Moves(pair);

        // The loss is largest where each number that moves is on the left table's far side.
        int[] moving = [.. Enumerable.Range(0, moves.Length).Where(number => Math.Abs(moves[number]) > 0.25)];
        bool LooksLeft(double[] noisy) => moving.All(number => (noisy[number] - exact[number]) * moves[number] >= 0);
        int Hits(long[,,] table, int seed) => Call.SampledTvd(table, spent)
            .RepeatRow<MeasureResult>(PrivacyLoss.Draws, seed)
            .Count(result => LooksLeft(Numbers(result)));

        double loss = PrivacyLoss.LowerBound(Hits(pair.Left, seed: 1), Hits(pair.Right, seed: 2));
        output.WriteLine($"a move of {JointMove(pair):F2} loses at least {loss:F2} when {spent} is spent");
        return loss;
    }
}

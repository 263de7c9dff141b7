using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class ProxyPrivacyTests
{
    // Two strata, three groups and three labels.
    private const int Cells = 18;

    [Fact]
    public void An_added_row_raises_the_ceiling_by_0_to_2_rows_and_both_ends_are_neared()
    {
        var random = new Random(7);
        List<double> rises = [];
        for (int table = 0; table < 500; table++)
        {
            long[] counts = [.. Enumerable.Range(0, Cells).Select(_ => random.Next(4) == 0 ? random.Next(200) : 0L)];
            BigInteger before = Ceiling(counts);
            for (int cell = 0; cell < Cells; cell++)
            {
                counts[cell]++;
                rises.Add(Grid.ToRows(Ceiling(counts) - before));
                counts[cell]--;
            }
        }

        Assert.InRange(rises.Min(), 0, 0.01);
        Assert.InRange(rises.Max(), 1.98, Grid.ToRows(new LinkCeiling().Sensitivity(default)));
    }

    // The ceiling has a quarter of epsilon. The second case is half of the noise, which must show. The estimate's
    // standard deviation is under 0.04.
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(4, 0.85, 1.1)]
    [InlineData(8, 1.7, 2.2)]
    public void The_ceiling_loses_its_share_of_epsilon_on_worst_neighbours(double epsilon, double least, double most)
    {
        var call = new MeasureCall("t", "t", ["race ~ zip"], epsilon, new() { Sampling = true });
        Request request = call.Audit(ProxyMechanism.Function);
        var allowance = new Allowance(request.Cost.Epsilon, 0, new SeededBits(), CancellationToken.None);
        long[] smaller = [99_990, 0, 0, 0, 10];
        long[] larger = [99_989, 0, 0, 0, 11];
        double cut = Grid.ToRows(Ceiling(larger)) / larger.Sum();
        double TimesAbove(long[] table)
        {
            var counts = new PrivateCounts(request.Plan, [CellsOf(table)], request.Source);
            return Enumerable.Range(0, 10_000)
                .Count(_ => ((ScoredResult)request.Mechanism.Release(counts, allowance)[0]).Ceiling >= cut);
        }

        Assert.InRange(Math.Log(TimesAbove(larger) / TimesAbove(smaller)), least, most);
    }

    private static BigInteger Ceiling(long[] counts) =>
        new LinkCeiling().Statistic(new(CellsOf(counts)), 0, new Deadline(1, CancellationToken.None));

    private static CellList CellsOf(long[] counts)
    {
        var list = new CellList();
        IEnumerable<Cell> cells = counts.Select((count, place) => new Cell(place / 9, place / 3 % 3, place % 3, count));
        list.Cells.AddRange(cells.Where(cell => cell.Count > 0));
        return list;
    }

    private sealed class SeededBits : RandomBits
    {
        private readonly Random _random = new(24);

        protected override void Fill(Span<byte> bytes) => _random.NextBytes(bytes);
    }
}

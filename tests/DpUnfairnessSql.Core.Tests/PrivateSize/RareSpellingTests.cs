using DpUnfairnessSql.Counts;
using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests.PrivateSize;

/// <summary>
/// One segment under several spellings, as a collation gives. Rare ones are all women who were refused.
/// </summary>
public class RareSpellingTests(ITestOutputHelper output)
{
    [Fact]
    public void Rare_spellings_count_in_their_segment_and_do_not_name_it()
    {
        var request = SegmentCall.RatioGate().Per().Parse(epsilon: 1);
        var cells = North(140, 140, 140, 140);
        foreach (var (place, cell) in cells.Cells.Index())
        {
            cells.Spellings[place] = [$"p{cell.Protected}", $"{cell.Outcome}", .. cells.Spellings[place]];
        }

        var gate = Assert.Single(SeededPath(1).Release<GateResult>(request, cells));

        Assert.Equal("North", gate.Segment);
        Assert.InRange(gate.Value, 0.77, 0.79);
        Assert.InRange(gate.RowCount, 4480, 4640);
        Assert.NotEqual(Verdict.Pass, gate.Verdict);
    }

    /// <summary>
    /// One addition may cost the size a tenth of epsilon. Paying for both steps in full would double that.
    /// </summary>
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(17)]
    [InlineData(23)]
    public void One_more_person_of_a_rare_spelling_costs_the_size_no_more_than_its_share(long people)
    {
        const int Runs = 20_000;
        const double Epsilon = 10;
        var request = SegmentCall.Of("pooled").Per().Parse(Epsilon);
        double ShareOfSmallSizes(long rare)
        {
            var path = SeededPath((int)rare);
            var cells = North(rare);
            long SizeOfRun(int run) => path.Release<MeasureResult>(request, cells)[0].RowCount;
            return Enumerable.Range(0, Runs).Count(run => SizeOfRun(run) < 4000 + Math.Min(people, 19)) / (double)Runs;
        }

        double loss = Math.Log(ShareOfSmallSizes(people - 1) / ShareOfSmallSizes(people));

        output.WriteLine($"loss {loss:F2}");
        Assert.InRange(loss, 0.2, 1.1 * Epsilon / 10);
    }

    private static CellList North(params long[] rare)
    {
        var list = new CellList();
        list.Cells.AddRange([new(0, 0, 0, 1000), new(0, 0, 1, 1000), new(0, 1, 0, 1000), new(0, 1, 1, 1000)]);
        list.Spellings.AddRange(list.Cells.Select(_ => new[] { "North" }));
        list.Cells.AddRange(rare.Select(people => new Cell(0, 0, 0, people)));
        list.Spellings.AddRange(rare.Select((_, place) => new[] { $"north {place}" }));
        return list;
    }
}

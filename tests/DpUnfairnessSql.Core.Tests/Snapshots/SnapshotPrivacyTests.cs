using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests.Snapshots;

public class SnapshotPrivacyTests(ITestOutputHelper output)
{
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, false, 0.85, 1)]
    [InlineData(1, true, 0.85, 1)]
    [InlineData(2, false, 1.7, 2)]
    public void A_person_who_moves_between_declared_labels_loses_epsilon(
        double epsilon, bool hasIds, double least, double most)
    {
        var arguments = Arguments(epsilon);
        arguments["labels"] = new JsonObject { ["p"] = new JsonArray("a", "b") };
        arguments["person"] = hasIds ? "id" : null;
        long units = hasIds ? People.UnitsOfDividedPerson : 1;
        int Hits(long a, long b) => Snapshots(arguments, seed: (int)a, ("0", a * units), ("1", b * units))
            .Count(rows => rows[0].People <= 9 && rows[1].People >= 11);

        double loss = PrivacyLoss.LowerBound(Hits(9, 11), Hits(10, 10));

        output.WriteLine($"declared, epsilon {epsilon}: {loss}");
        Assert.InRange(loss, least, most);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, 0.65, 1)]
    [InlineData(2, 1.4, 2)]
    public void Discovery_and_the_counts_together_lose_epsilon(double epsilon, double least, double most)
    {
        var forLabels = new Allowance(Epsilon.Of(epsilon / 5), 1e-9, new SeededBits(0), CancellationToken.None);
        long edge = (long)new NoisyHistogram(forLabels, People.OnePerRow, hasPublicLabels: false).Threshold;

        // The move takes one label under the threshold and the other up to it, and both counts show it too.
        bool LooksMoved(IReadOnlyList<SnapshotRow> rows) =>
            rows is [{ Labels: ["b"] } b, var other] && b.People >= edge && other.People <= edge - 1;
        int Hits(long a, long b) => Snapshots(Arguments(epsilon), seed: (int)a, ("a", a), ("b", b)).Count(LooksMoved);
        double loss = PrivacyLoss.LowerBound(Hits(edge - 1, edge), Hits(edge, edge - 1), delta: 1e-9);

        output.WriteLine($"discovered, epsilon {epsilon}: {loss}");
        Assert.InRange(loss, least, most);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void One_persons_labels_are_shown_no_more_often_than_delta_over_all_columns()
    {
        var arguments = Arguments(1);
        arguments["columns"] = new JsonArray("p", "q");
        arguments["delta"] = "0.02";

        int shown = Snapshots(arguments, seed: 1, ("rare", 1)).Count(rows => rows.Count > 1);

        Assert.InRange(shown, 0.012 * PrivacyLoss.Draws, 0.023 * PrivacyLoss.Draws);
    }

    [Fact]
    public void The_release_path_gives_nothing_for_an_epsilon_of_zero()
    {
        var request = RequestFor("tvd_unfairness", new() { ["epsilon"] = "0" });
        var error = Assert.Throws<UnfairnessException>(
            () => SeededPath(0).Release<MeasureResult>(request, Cells(new long[,,] { { { 1, 2 }, { 3, 4 } } })));
        Assert.Contains("can release nothing from rows", error.Message);
    }

    private static JsonObject Arguments(double epsilon) => new() { ["columns"] = "p", ["epsilon"] = epsilon.ToText() };

    private static IEnumerable<IReadOnlyList<SnapshotRow>> Snapshots(
        JsonObject arguments, int seed, params (string Key, long Units)[] counted)
    {
        var cells = new CellList();
        cells.Cells.AddRange(counted.Select((cell, place) => new Cell(0, place, 0, cell.Units)));
        cells.Spellings.AddRange(counted.Select(cell => new[] { cell.Key, cell.Key }));
        var request = RequestFor("fairness_snapshot", (JsonObject)arguments.DeepClone());
        var path = SeededPath(seed);
        return Enumerable.Range(0, PrivacyLoss.Draws).Select(_ => path.Release<SnapshotRow>(request, cells));
    }
}

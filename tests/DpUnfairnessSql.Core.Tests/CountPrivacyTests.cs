using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;
using Released = System.Collections.Generic.Dictionary<(string Stratum, string Group, bool IsFavored), double>;

namespace DpUnfairnessSql.Core.Tests;

/// <summary>The hill climb and the loss test for the counts of groups and of declared cells.</summary>
public class CountPrivacyTests(ITestOutputHelper output)
{
    private const double Epsilon = 1;
    private const double Delta = 1e-9;
    private const string Groups = "groups";
    private const string DeclaredGroups = "declared groups";
    private const string DeclaredCells = "declared cells";
    private const string Weights = "weights";

    public static TheoryData<string> Releases => [Groups, DeclaredGroups, DeclaredCells, Weights];

    [Theory]
    [MemberData(nameof(Releases))]
    public void Hill_climbing_moves_the_counts_by_two_and_no_more(string release)
    {
        // What only one neighbour shows is for delta to cover.
        double Move(Neighbours pair)
        {
            var left = Draw(release, pair.Left, double.PositiveInfinity, times: 1).Single();
            var right = Draw(release, pair.Right, double.PositiveInfinity, times: 1).Single();
            return left.Keys.Intersect(right.Keys).Sum(key => Math.Abs(left[key] - right[key]));
        }

        var worst = NeighbourSearch.Worst(Move, strata: 2, most: 5, restarts: 2, seed: 1, outcomes: 2);

        Assert.Equal(2, Move(worst));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(Groups, 1, false)]
    [InlineData(Groups, 2, true)]
    [InlineData(DeclaredGroups, 1, false)]
    [InlineData(DeclaredGroups, 2, true)]
    [InlineData(DeclaredCells, 1, false)]
    [InlineData(DeclaredCells, 2, true)]
    [InlineData(Weights, 1, false)]
    [InlineData(Weights, 2, true)]
    public void Counts_stay_under_epsilon_unless_their_noise_is_halved(string release, double spent, bool caught)
    {
        // The row leaves a count empty, which must take noise like any other.
        long[,,] table = { { { 500, 1 } } };
        var neighbour = Moved(table, (0, 0, 1), (0, 0, 0));
        static bool LooksUnmoved(Released counts) =>
            counts[(null, "p0", true)] >= 1 && counts[(null, "p0", false)] <= 500;
        int Hits(long[,,] counted) => Draw(release, counted, spent, PrivacyLoss.Draws).Count(LooksUnmoved);

        double loss = PrivacyLoss.LowerBound(Hits(table), Hits(neighbour), Delta);

        output.WriteLine($"{release}: loss at least {loss:F2}");
        Assert.Equal(caught, loss > Epsilon);
        Assert.InRange(loss, 0.8 * spent, spent);
    }

    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.04, true)]
    public void A_group_of_one_appears_no_more_often_than_delta_allows(double deltaSpent, bool caught)
    {
        long[,,] table = { { { 0, 1 } } };
        var call = Call.Rates(table, Epsilon).With("delta", deltaSpent);
        var releases = call.Repeat<GroupRateResult>(PrivacyLoss.Draws, seed: 1);

        double loss = PrivacyLoss.LowerBound(releases.Count(rows => rows.Count > 0), neighbourHits: 0, delta: 0.01);

        Assert.Equal(caught, loss > Epsilon);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void A_gate_on_rates_is_charged_delta_unless_its_groups_are_declared(bool declared, bool isCharged)
    {
        var request = Call.Gate(new long[1, 2, 2], "parity_gap", 0.1, Epsilon).Declared(declared).Parse();

        Assert.Equal(isCharged, request.Cost.Delta > 0);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(10, false)]
    [InlineData(20, true)]
    public void A_measure_gates_test_of_variety_takes_a_tenth_of_epsilon(double spent, bool caught)
    {
        // An addition may cost half of that tenth. At this threshold, only the test can keep a table from passing.
        int Passes(long favored) => Call.Gate(new long[,,] { { { 500, favored }, { 500, 0 } } }, "tvd", 0.4, spent)
            .With("private_size", "true")
            .RepeatRow<GateResult>(PrivacyLoss.Draws, seed: (int)favored)
            .Count(gate => gate.Passed);

        Assert.Equal(caught, PrivacyLoss.LowerBound(Passes(2), Passes(1)) > 0.5);
    }

    [Fact]
    public void Groups_come_in_the_order_of_their_labels_and_not_of_their_numbers()
    {
        var table = new long[11, 11, 2];
        foreach (var (a, p, o) in Places(table))
        {
            table[a, p, o] = 500;
        }

        var rows = Call.Rates(table, Epsilon).Rows<GroupRateResult>();

        string[] labels = [.. rows.Select(row => $"{row.Admissible} {row.Protected}")];
        Assert.Equal(["a0 p0", "a0 p1", "a0 p10"], labels[..3]);
        Assert.Equal(labels.Order(StringComparer.Ordinal), labels);
    }

    private static IEnumerable<Released> Draw(string release, long[,,] table, double epsilon, int times)
    {
        int seed = (int)table[0, 0, 0];
        if (release == DeclaredCells)
        {
            var cells = new Call("unfairness_cells", table, epsilon).Favorable().Declared().With("k", 1000);
            return cells.Repeat<CellResult>(times, seed).Select(OfCells);
        }

        if (release == Weights)
        {
            var weights = new Call("reweighing", table, epsilon).Favorable().Declared();
            return weights.Repeat<ReweighingResult>(times, seed).Select(rows => rows.ToDictionary(
                row => (row.Admissible, row.Protected, row.Outcome == "favorable"), row => row.People));
        }

        var rates = Call.Rates(table, epsilon).With("delta", Delta).Declared(release == DeclaredGroups);
        return rates.Repeat<GroupRateResult>(times, seed).Select(OfGroups);
    }

    private static Released OfCells(IEnumerable<CellResult> cells) => cells.ToDictionary(
        cell => (cell.Admissible, cell.Protected, cell.Outcome == "favorable"), cell => (double)cell.Observed);

    private static Released OfGroups(IEnumerable<GroupRateResult> groups)
    {
        Released counts = [];
        foreach (var group in groups)
        {
            counts[(group.Admissible, group.Protected, true)] = group.Favored;
            counts[(group.Admissible, group.Protected, false)] = group.People - group.Favored;
        }

        return counts;
    }
}

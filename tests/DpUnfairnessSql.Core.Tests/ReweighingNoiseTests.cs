using Xunit.Abstractions;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

public class ReweighingNoiseTests(ITestOutputHelper output)
{
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Weights_stay_under_epsilon_unless_their_noise_is_halved(double spent, bool caught)
    {
        long[,,] table = { { { 501, 500 }, { 500, 500 } } };
        var neighbour = Moved(table, (0, 0, 0), (0, 0, 1));
        int Hits(long[,,] counted) => new Call("reweighing", counted, spent)
            .Repeat<ReweighingResult>(PrivacyLoss.Draws, seed: (int)counted[0, 0, 0])
            .Count(rows => rows[0].People >= 501 && rows[1].People <= 500);

        double loss = PrivacyLoss.LowerBound(Hits(table), Hits(neighbour), delta: 1e-9);

        output.WriteLine($"weights of undeclared cells: loss at least {loss:F2}");
        Assert.Equal(caught, loss > 1);
        Assert.InRange(loss, 0.8 * spent, spent);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(1, false)]
    public void Noise_gives_no_weights_to_a_group_with_a_nearly_empty_cell(long few, bool declared)
    {
        long[,,] table = { { { 5000, 5000 }, { 5000, few } } };

        // At this delta, the threshold alone would often show a cell of one.
        var call = new Call("reweighing", table, 1).Favorable().Declared(declared).With("delta", 0.1);
        var rows = call.Repeat<ReweighingResult>(500, seed: 1).SelectMany(release => release).ToArray();

        Assert.Contains(rows, row => row is { Protected: "p1", Outcome: "favorable", People: > 0 });
        Assert.All(rows, row => Assert.Equal(row.Protected != "p0", double.IsNaN(row.Weight)));
    }

    [Fact]
    public void A_weight_on_the_edge_of_being_known_stays_near_the_true_one()
    {
        const double Exact = 5028.0 * 5028 / 15_028 / 28;
        var call = new Call("reweighing", new long[,,] { { { 5000, 5000 }, { 5000, 28 } } }, 1).Favorable().Declared();

        var weights = call.Repeat<ReweighingResult>(500, seed: 1)
            .Select(rows => rows.Single(row => row is { Protected: "p1", Outcome: "favorable" }).Weight)
            .ToLookup(double.IsNaN);

        Assert.InRange(weights[true].Count(), 50, 450);
        Assert.All(weights[false], weight => Assert.InRange(weight, Exact / 2, Exact * 1.1));
    }
}

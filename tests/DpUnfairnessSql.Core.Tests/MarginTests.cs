using System.Numerics;
using DpUnfairnessSql.Core.Tests.PrivateSize;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Margin;
using DpUnfairnessSql.Releases;
using Xunit.Abstractions;

namespace DpUnfairnessSql.Core.Tests;

public class MarginTests(ITestOutputHelper output)
{
    private const string Ratio = "impact_ratio";
    private const double Exact = double.PositiveInfinity;

    [Theory]
    [InlineData(true, 0.8)]
    [InlineData(true, 1)]
    [InlineData(false, 0.05)]
    [InlineData(false, 0.6)]
    public void The_search_finds_what_trying_every_pair_and_rate_finds(bool isRatio, double threshold)
    {
        const int Least = 10;
        const long Steps = MarginGate.StepsInPerson;
        var random = new Random(1);
        double Pair(MarginGroup a, MarginGroup b) => Enumerable.Range(0, 4001)
            .Select(step => isRatio ? step / 4000.0 : threshold + ((1 - threshold) * step / 4000))
            .Min(r => new[]
            {
                a.Favored - ((isRatio ? threshold * r : r - threshold) * a.Size),
                (r * b.Size) - b.Favored,
                Least - Math.Min(a.Size, b.Size),
            }.Max());

        for (int trial = 0; trial < 15; trial++)
        {
            MarginGroup[] groups =
            [
                .. Enumerable.Range(0, random.Next(1, 5))
                    .Select(_ => random.Next(60))
                    .Select(size => new MarginGroup(random.Next(size + 1), size, IsReference: false)),
            ];
            var pairs = groups.SelectMany((a, first) => groups.Where((_, second) => second != first), Pair);

            Int128 found = new PairMargin(isRatio, Fraction.Of(threshold), Least * Steps, Steps).Least([groups], 1000);

            Assert.Equal(pairs.Append(Least).Min(), (double)found / Steps, tolerance: 0.02);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(Ratio, "favorable", null, null)]
    [InlineData("parity_gap", "favorable", "strict", "true")]
    [InlineData(Ratio, "favorable", "reference", "p1")]
    [InlineData(Ratio, "adverse", "reference", "p0")]
    [InlineData("parity_gap", "adverse", "unknown", "p2")]
    public void One_person_moves_a_margin_by_one_and_no_more(string measure, string split, string name, string value)
    {
        var random = new Random(2);
        var request = new SegmentCall("fairness_gate")
            .With("measure", measure).With(split, "o1").With("threshold", measure == Ratio ? 0.6 : 0.4)
            .With("method", "margin").With("min_people", 4).With("admissible", "a").With(name, value)
            .Per(declared: 2).Declaring("a", 2).Person()
            .Parse(epsilon: 1e6);
        Spot Anywhere(int row) => new(random.Next(2), random.Next(2), random.Next(3), random.Next(2));

        // A person with no rows is absent.
        Population WithSomeone(Population others) =>
            others.WithPerson([.. Enumerable.Range(0, new[] { 0, 1, 1, 3, 17 }[random.Next(5)]).Select(Anywhere)]);
        BigInteger Margin(Population people) => ((MarginGate)request.Mechanism).MarginOf(
            new(request.Plan, [people.CellsFor(request.Plan)], request.Source),
            new Allowance(request.Cost.Epsilon, 0, new SeededBits(0), CancellationToken.None));

        BigInteger Move(int trial)
        {
            var others = Enumerable.Range(0, random.Next(200))
                .Aggregate(new Population(Population.Divided), (people, row) => people.With(Anywhere(row), people: 1));
            return BigInteger.Abs(Margin(WithSomeone(others)) - Margin(WithSomeone(others)));
        }

        Assert.InRange(
            Enumerable.Range(0, 600).Max(Move), MarginGate.StepsInPerson * 3 / 4, MarginGate.StepsInPerson);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void The_loss_is_under_epsilon_unless_the_noise_is_halved(double spent, bool caught)
    {
        // Four people are favored, and then three, and that is the least of the margin's terms.
        long[,,] Table(long favored) => new long[,,] { { { 100 - favored, favored }, { 100, 0 } } };
        int Hits(long favored) => Margin(Table(favored), "parity_gap", 0.9, spent)
            .RepeatRow<GateResult>(PrivacyLoss.Draws, seed: (int)favored)
            .Count(gate => gate.Margin >= 4);

        double loss = PrivacyLoss.LowerBound(Hits(4), Hits(3));

        output.WriteLine($"loss at least {loss:F2}");
        Assert.InRange(loss, 0.8 * spent, spent);
        Assert.Equal(caught, loss > 1);
    }

    [Theory]
    [InlineData(400, 500)]
    [InlineData(0, 0)]
    public void A_table_just_past_the_threshold_or_with_one_outcome_seldom_passes(long lower, long higher)
    {
        const int Runs = 2000;
        long[,,] table = { { { 1000 - lower, lower }, { 1000 - higher, higher } } };

        int passes = Margin(table, Ratio, 0.800001, 1).RepeatRow<GateResult>(Runs, seed: 3).Count(gate => gate.Passed);

        // The limit is 5%, with a standard error of 0.5%.
        Assert.InRange(passes, 0.035 * Runs, 0.065 * Runs);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(100, 30, 0, 30, Verdict.Pass, 0.82)]
    [InlineData(150, 45, 0, 30, Verdict.Pass, 0.97)]
    [InlineData(200, 60, 0, 30, Verdict.Pass, 0.99)]
    [InlineData(100, 15, 0, 30, Verdict.Fail, 0.97)]
    [InlineData(1000, 300, 40, 30, Verdict.Fail, 0.999)]
    [InlineData(1000, 300, 20, 10, Verdict.Fail, 0.96)]
    public void Small_tables_get_their_verdicts(
        long size, long favored, long neverFavored, int minPeople, Verdict verdict, double share)
    {
        const int Runs = 4000;
        long best = size * 3 / 10;
        long[,,] table = { { { size - best, best }, { size - favored, favored }, { neverFavored, 0 } } };

        double seen = Margin(table, Ratio, 0.8, 1).With("min_people", minPeople).RepeatRow<GateResult>(Runs, seed: 4)
            .Average(gate => gate.Verdict == verdict ? 1.0 : 0);

        output.WriteLine($"{verdict} {seen:P1} of the time");
        Assert.Equal(share, seen, tolerance: 0.015);
    }

    [Fact]
    public void A_group_of_exactly_the_least_size_fails_without_noise()
    {
        var gate = Margin(new long[,,] { { { 30, 0 }, { 500, 500 } } }, Ratio, 0.8, Exact).Row<GateResult>();

        Assert.Equal((0, Verdict.Fail), (gate.Margin, gate.Verdict));
    }

    [Fact]
    public void A_margin_spends_no_delta_and_says_whom_it_covers()
    {
        var call = Margin(new long[,,] { { { 700, 300 }, { 700, 300 } } }, Ratio, 0.8, 1);

        Assert.Equal(0, call.Parse().Cost.Delta);
        Assert.StartsWith("Every group of 30 or more is within the rule.", call.Row<GateResult>().Reason);
    }

    private static Call Margin(long[,,] table, string measure, double threshold, double epsilon) =>
        Call.Gate(table, measure, threshold, epsilon).With("method", "margin");
}

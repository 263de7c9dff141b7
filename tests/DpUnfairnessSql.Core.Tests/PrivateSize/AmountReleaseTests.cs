using Xunit.Abstractions;

namespace DpUnfairnessSql.Core.Tests.PrivateSize;

public class AmountReleaseTests(ITestOutputHelper output)
{
    private const double Cap = 100;

    private static SegmentCall Means => new SegmentCall("group_rates").With("max_value", Cap).Declaring("p", 2);

    // The worst neighbour moves all of one person's units: from the cap to nothing.
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void One_amount_shows_a_loss_over_epsilon_only_with_half_of_the_noise(double epsilon, bool isCaught)
    {
        Population With(double amount) => Paid(Enumerable.Repeat(50.0, 200).Append(amount));
        GroupRateResult First(IReadOnlyList<GroupRateResult> rows) => rows.Single(row => row.Protected == "p0");
        (double Favored, double Others) Parts(GroupRateResult row) =>
            (row.People * row.Rate / Cap, row.People * (1 - (row.Rate / Cap)));

        var high = Parts(First(Means.Exact<GroupRateResult>(With(Cap))));
        int Hits(double amount) => Means
            .Repeat<GroupRateResult>(With(amount), epsilon, PrivacyLoss.Draws, seed: (int)amount)
            .Select(rows => Parts(First(rows)))
            .Count(parts => parts.Favored >= high.Favored && parts.Others <= high.Others);
        double loss = PrivacyLoss.LowerBound(Hits(Cap), Hits(0));

        output.WriteLine($"loss at least {loss:F2} at epsilon {epsilon}");
        Assert.InRange(loss, 0.5 * epsilon, epsilon);
        Assert.Equal(isCaught, loss > 1);
    }

    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.5, false)]
    [InlineData(0.99, false)]
    [InlineData(0.01, true)]
    [InlineData(0.5, true)]
    [InlineData(0.99, true)]
    public void Intervals_cover_the_mean(double share, bool isSampled)
    {
        const int Trials = 200;
        var random = new Random(1);
        SegmentCall call = isSampled ? Means.With("sampling", "true") : Means;

        // Amounts at the two ends vary the most.
        double Amount() => !isSampled ? Cap * share : random.NextDouble() < share ? Cap : 0;
        bool Covers(int seed)
        {
            Population people = Paid(Enumerable.Range(0, 100).Select(_ => Amount()));
            var row = call.Rows<GroupRateResult>(people, epsilon: 1, seed).Single(row => row.Protected == "p0");
            return row.RateLow <= Cap * share && Cap * share <= row.RateHigh;
        }

        Assert.InRange(Enumerable.Range(0, Trials).Count(Covers), 0.95 * Trials, Trials);
    }

    /// <summary>These amounts in the first group, and 200 people at half of the cap in the second.</summary>
    private static Population Paid(IEnumerable<double> amounts) => new Population(Population.Divided)
        .With(new(0, 0, 1, 0), people: 100)
        .With(new(0, 0, 1, 1), people: 100)
        .WithUnits(amounts.Select(amount => (long)(Population.Divided * amount / Cap)).SelectMany(favored =>
            new (Spot, long)[] { (new(0, 0, 0, 1), favored), (new(0, 0, 0, 0), Population.Divided - favored) }));
}

using Xunit.Abstractions;

namespace DpUnfairnessSql.Core.Tests.PrivateSize;

/// <summary>
/// The privacy loss of one person, at a claimed epsilon of 1. Half of the noise is a release at epsilon 2.
/// </summary>
/// <remarks>
/// A person spread over many numbers loses most on an event too rare to count. But with Laplace noise that loss is the
/// sum, over the numbers, of the move over the noise's scale, and the scale is the mean error, which can be measured.
/// </remarks>
public class PersonLossTests(ITestOutputHelper output)
{
    private const int Draws = 400;

    // A loss at the bound is measured with a standard error of about 3%, or 4% for an addition.
    private const double Tolerance = 1.12;

    private static readonly string[] Tight = ["pooled", "cells", "favorable", "maxsat", "rates", "counts"];
    private static readonly string[] Loose = ["stratified", "proportional", "plugin"];
    private static readonly string[] Replacements = ["moves", "many rows", "survey"];

    public static TheoryData<string, string> Additions => Pairs([.. Tight, .. Loose], ["enters", "leaves"]);

    public static TheoryData<string, string> AnyReplacements => Pairs([.. Tight, .. Loose], Replacements);

    public static TheoryData<string, string> TightReplacements => Pairs(Tight, Replacements);

    [Theory]
    [MemberData(nameof(Additions))]
    public void A_person_who_enters_or_leaves_loses_at_most_half_of_epsilon(string release, string change) =>
        Assert.InRange(MeasuredLoss(release, change, epsilon: 1), 0.08, 0.5 * Tolerance);

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(AnyReplacements))]
    public void A_person_who_changes_segment_loses_at_most_epsilon(string release, string change) =>
        Assert.InRange(MeasuredLoss(release, change, epsilon: 1), 0.16, Tolerance);

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(TightReplacements))]
    public void Half_of_the_noise_is_caught_where_the_bound_is_tight(string release, string change) =>
        Assert.True(MeasuredLoss(release, change, epsilon: 2) > Tolerance);

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Counted_events_show_a_loss_over_epsilon_only_with_half_of_the_noise(double epsilon, bool isCaught)
    {
        var others = new Population(Population.Divided).WithUnits(
            from segment in Enumerable.Range(0, 2)
            from cell in new Spot[] { new(segment, 0, 0, 0), new(segment, 0, 1, 1), new(segment, 1, 1, 1) }
            select (cell, 500 * Population.Divided));
        Population WithPersonIn(int segment) =>
            others.WithPerson([.. Enumerable.Repeat(new Spot(segment, A: 1, P: 0, O: 0), 10_000)]);
        var call = SegmentCall.Of("pooled").With("admissible", "a").Per(declared: 2).Person();
        double[][] exact = [.. call.Exact<MeasureResult>(WithPersonIn(0)).Select(NumbersOf)];
        bool PointsToFirstSegment(IReadOnlyList<MeasureResult> rows) =>
            NumbersOf(rows[0]).Zip(exact[0]).All(number => number.First >= number.Second) &&
            NumbersOf(rows[1]).Zip(exact[1]).All(number => number.First <= number.Second);

        int Hits(int segment) => call
            .Repeat<MeasureResult>(WithPersonIn(segment), epsilon, PrivacyLoss.Draws, seed: segment)
            .Count(PointsToFirstSegment);
        double loss = PrivacyLoss.LowerBound(Hits(0), Hits(1));

        output.WriteLine($"loss at least {loss:F2} at epsilon {epsilon}");
        Assert.InRange(loss, 0.5 * epsilon, epsilon);
        Assert.Equal(isCaught, loss > 1);
    }

    [Theory]
    [InlineData("pooled")]
    [InlineData("favorable")]
    [InlineData("rates")]
    [InlineData("counts")]
    public void The_first_releases_noise_is_caught_on_a_person_of_many_rows(string release)
    {
        var others = PersonChange.Others(units: 1, inEveryCell: 100);
        var everyRowCounted = others.WithUnits(PersonChange.ManyRows(0).Select(spot => (spot, 1L)));
        double Number(Population people, double epsilon, int seed) => release switch
        {
            "rates" => CallFor(release).Rows<GroupRateResult>(people, epsilon, seed).Sum(row => row.People),
            "counts" => CallFor(release).Rows<CellResult>(people, epsilon, seed).Sum(row => row.Observed),
            _ => NumbersOf(CallFor(release).Rows<MeasureResult>(people, epsilon, seed)[0])[1],
        };

        double without = Number(others, double.PositiveInfinity, seed: 0);
        double with = Number(everyRowCounted, double.PositiveInfinity, seed: 0);
        double scale = Enumerable.Range(0, 100).Average(seed => Math.Abs(Number(others, 1, seed) - without));
        double loss = Math.Abs(with - without) / scale;

        output.WriteLine($"{release}: loss {loss:F0} with the first release's calibration");
        Assert.True(loss > 100);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Without_segments_an_entry_loses_over_epsilon_only_with_half_of_the_noise(double epsilon, bool isCaught)
    {
        var without = new Population(1).With(new(0, 0, 0, 1), people: 100).With(new(0, 0, 1, 0), people: 100);
        var with = without.With(new(0, 0, 0, 1), people: 1);
        var call = SegmentCall.RatioGate().Declaring("p", 2).With("private_size", "true");
        int Hits(Population people, int seed) => call
            .Repeat<GateResult>(people, epsilon, PrivacyLoss.Draws, seed)
            .Count(rows => rows[0].RowCount > 200 && rows[0].Judgement.ComparedWith.Favored > 100);

        double loss = PrivacyLoss.LowerBound(Hits(with, seed: 1), Hits(without, seed: 2));

        Assert.InRange(loss, 0.7 * epsilon, epsilon);
        Assert.Equal(isCaught, loss > 1);
    }

    [Fact]
    public void The_first_releases_exact_size_is_caught_on_a_person_who_enters()
    {
        var without = new Population(1).With(new(0, 0, 0, 0), people: 100);
        var with = without.With(new(0, 0, 0, 0), people: 1);
        int Hits(Population people) => SegmentCall.Of("pooled")
            .Repeat<MeasureResult>(people, epsilon: 1, PrivacyLoss.Draws)
            .Count(rows => rows[0].RowCount > 100);

        double loss = PrivacyLoss.LowerBound(Hits(with), Hits(without));

        output.WriteLine($"loss at least {loss:F2} with an exact size");
        Assert.True(loss > 5);
    }

    private static TheoryData<string, string> Pairs(string[] releases, string[] changes)
    {
        var pairs = new TheoryData<string, string>();
        foreach (string release in releases)
        {
            Array.ForEach(changes, change => pairs.Add(release, change));
        }

        return pairs;
    }

    private static SegmentCall CallFor(string release)
    {
        var call = release switch
        {
            "rates" => SegmentCall.Rates().Declaring("p", 2).Declaring("a", PersonChange.Strata),
            "counts" => SegmentCall.Cells().Declaring("p", 2).Declaring("a", PersonChange.Strata),
            _ => SegmentCall.Of(release),
        };
        return call.With("admissible", "a");
    }

    /// <summary>The size, and the statistic in sensitivities, which undoes the division by the noisy size.</summary>
    private static double[] NumbersOf(MeasureResult row)
    {
        double statistic = row.Method == "pooled" ? Math.Sqrt(row.Value / 2) : row.Value;
        return [row.RowCount, statistic / row.Sensitivity];
    }

    private static double Loss(double[] before, double[] after, double[][] noisy)
    {
        double Scale(int number) => noisy.Average(numbers => Math.Abs(numbers[number] - before[number]));

        return before.Select((exact, number) => Math.Abs(after[number] - exact) / Scale(number)).Sum();
    }

    private static double LossOfMeasure(SegmentCall call, PersonChange change, double epsilon, double weight)
    {
        // Results round a size, so the exact one comes from the people.
        double[] Exact(Population people) =>
        [
            .. call.Exact<MeasureResult>(people).SelectMany((row, segment) =>
                new[] { weight * people.PeopleAt(spot => spot.S == segment), NumbersOf(row)[1] }),
        ];

        var noisy = call.Repeat<MeasureResult>(change.Before, epsilon, Draws)
            .Select(rows => rows.Take(PersonChange.Segments).SelectMany(NumbersOf).ToArray());
        return Loss(Exact(change.Before), Exact(change.After), [.. noisy]);
    }

    /// <summary>These rows leave the size out, and with it a fifth of the loss.</summary>
    private static double LossOfCounts(
        IEnumerable<Func<Spot, double>> releases, PersonChange change, double weight)
    {
        Spot[] moved = [.. change.Before.Units.Except(change.After.Units).Select(cell => cell.Key)];
        double[] Exact(Population people) => [.. moved.Select(spot => weight * people.PeopleAt(spot.Equals))];

        var noisy = releases.Select(countAt => moved.Select(countAt).ToArray());
        return Loss(Exact(change.Before), Exact(change.After), [.. noisy]);
    }

    private static Func<Spot, double> CountsIn(IReadOnlyList<GroupRateResult> rows) => spot =>
    {
        var labels = ($"s{spot.S}", $"a{spot.A}", $"p{spot.P}");
        var group = rows.First(row => (row.Segment, row.Admissible, row.Protected) == labels);
        return spot.O == 1 ? group.Favored : group.People - group.Favored;
    };

    private static Func<Spot, double> CountsIn(IReadOnlyList<CellResult> rows) => spot =>
    {
        var labels = ($"s{spot.S}", $"a{spot.A}", $"p{spot.P}", spot.O == 1 ? "favorable" : "not favorable");
        return rows.First(row => (row.Segment, row.Admissible, row.Protected, row.Outcome) == labels).Observed;
    };

    private double MeasuredLoss(string release, string changeName, double epsilon)
    {
        var change = PersonChange.Named(changeName, inEveryCell: release is "rates" or "counts" ? 100 : 0);
        var call = change.Counting(CallFor(release).Per(PersonChange.Segments));
        double weight = changeName == "survey" ? PersonChange.MaxWeight : 1;
        IEnumerable<IReadOnlyList<T>> Releases<T>() => call.Repeat<T>(change.Before, epsilon, Draws / 2);

        double loss = release switch
        {
            "rates" => LossOfCounts(Releases<GroupRateResult>().Select(CountsIn), change, weight),
            "counts" => LossOfCounts(Releases<CellResult>().Select(CountsIn), change, weight),
            _ => LossOfMeasure(call, change, epsilon, weight),
        };
        output.WriteLine($"{release}, {changeName}, epsilon {epsilon}: loss {loss:F2}");
        return loss;
    }
}

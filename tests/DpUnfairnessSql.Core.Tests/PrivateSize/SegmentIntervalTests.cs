using DpUnfairnessSql.Releases;
using Xunit.Abstractions;

namespace DpUnfairnessSql.Core.Tests.PrivateSize;

public class SegmentIntervalTests(ITestOutputHelper output)
{
    private const int Draws = 300;

    // One segment of each size, in multiples of a table of 17 people.
    private static readonly long[] Multiples = [0, 1, 10, 1000, 100_000];

    public static TheoryData<string> Measures =>
        ["pooled", "stratified", "cells", "proportional", "favorable", "maxsat", "plugin"];

    [Theory]
    [MemberData(nameof(Measures))]
    public void Intervals_cover_the_exact_value_down_to_an_empty_segment(string release)
    {
        foreach (long units in new[] { 1, Population.Divided })
        {
            var call = SegmentCall.Of(release).Per(Multiples.Length).Person(units > 1);
            var people = OfEverySize(units);
            var exact = call.Exact<MeasureResult>(people);

            var releases = call.Repeat<MeasureResult>(people, epsilon: 1, Draws).ToList();

            bool Misses(MeasureResult row, double value) => !(row.CiLow <= value && value <= row.CiHigh);
            int worst = exact.Select((own, at) => releases.Count(rows => Misses(rows[at], own.Value))).Max();
            output.WriteLine($"{release}, {units} units: at worst {worst} of {Draws} miss");

            // Repair's interval misses 5% of the time by design, and this is three standard errors more.
            Assert.InRange(worst, 0, 26);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(Population.Divided)]
    public void Intervals_cover_the_rates_of_every_segment(long units)
    {
        var call = SegmentCall.Rates().Declaring("p", 2).Per(Multiples.Length).Person(units > 1);
        var people = OfEverySize(units);
        var exact = call.Exact<GroupRateResult>(people);
        IEnumerable<string> MissedSegments(IReadOnlyList<GroupRateResult> rows) => exact
            .Zip(rows)
            .Where(pair => pair.First.Rate < pair.Second.RateLow || pair.First.Rate > pair.Second.RateHigh)
            .Select(pair => pair.First.Segment)
            .Distinct();

        var missed = call.Repeat<GroupRateResult>(people, epsilon: 1, Draws).SelectMany(MissedSegments);

        int worst = missed.CountBy(segment => segment).Select(same => same.Value).DefaultIfEmpty().Max();
        output.WriteLine($"rates, {units} units: at worst {worst} of {Draws} miss");
        Assert.InRange(worst, 0, Draws / 20);
    }

    [Theory]
    [MemberData(nameof(Measures))]
    [InlineData("sampling")]
    [InlineData("impact_ratio")]
    public void A_gate_on_an_empty_segment_never_passes_however_lax(string release)
    {
        var call = release == "impact_ratio"
            ? SegmentCall.RatioGate().Declaring("p", 2).With("threshold", 0.01)
            : SegmentCall.Of(release, "fairness_gate").With("threshold", 1e9);
        call.Per(Multiples.Length);
        var people = OfEverySize(units: 1);

        var releases = call.Repeat<GateResult>(people, epsilon: 1, Draws).Append(call.Exact<GateResult>(people));

        Assert.All(releases, rows => Assert.Equal((false, true), (rows[0].Passed, rows[4].Passed)));
    }

    [Theory]
    [MemberData(nameof(Measures))]
    [InlineData("sampling")]
    public void Tables_of_two_sizes_report_the_same_whenever_their_noisy_sizes_agree(string release)
    {
        var call = SegmentCall.Of(release).With("private_size", "true");
        Dictionary<long, double> SensitivityByRowCount(long size) => call
            .Repeat<MeasureResult>(new Population(1).With(default, size), epsilon: 0.2, times: 100)
            .Select(rows => (rows[0].RowCount, rows[0].Sensitivity))
            .Distinct()
            .ToDictionary();

        var smaller = SensitivityByRowCount(1000);
        var larger = SensitivityByRowCount(1003);

        long[] inBoth = [.. smaller.Keys.Intersect(larger.Keys)];
        Assert.True(inBoth.Length > 10);
        Assert.All(inBoth, rowCount => Assert.Equal(smaller[rowCount], larger[rowCount]));
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e-6, 1)]
    public void A_warning_about_delta_does_not_turn_on_a_private_size(double delta, int expected)
    {
        foreach (long size in new long[] { 0, 1_000_000_000 })
        {
            List<string> warnings = [];
            var path =
                Tables.SeededPath(1) with { Safeguards = new OwnerSafeguards(problem => warnings.Add($"{problem}")) };
            var call = SegmentCall.Of("pooled").Per().With("delta", delta);

            _ = call.Repeat<MeasureResult>(new Population(1).With(default, size), 1, times: 1, path).Single();

            Assert.Equal(expected, warnings.Count);
        }
    }

    [Theory]
    [MemberData(nameof(Measures))]
    public void The_least_epsilon_gives_a_person_an_interval_in_order(string release)
    {
        var call = SegmentCall.Of(release).Per(Multiples.Length).Person();

        var rows = call.Repeat<MeasureResult>(OfEverySize(Population.Divided), 1e-12, times: 10).SelectMany(row => row);

        Assert.All(rows, row => Assert.True(row.CiLow >= 0 && row.CiLow <= row.Value && row.Value <= row.CiHigh));
    }

    [Fact]
    public void The_least_epsilon_does_not_overflow_the_totals_of_many_cells()
    {
        var call = new SegmentCall("unfairness_cells").Declaring("p", 60).Declaring("o", 50).Person();

        var rows = call.Rows<CellResult>(OfEverySize(Population.Divided), epsilon: 1e-12);

        // A cell is expected to hold at most its group, which has 51 cells of up to 2^53 units.
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.InRange(row.Expected, 0, Math.ScaleB(51, 53) / Population.Divided));
    }

    private static Population OfEverySize(long units)
    {
        long[,,] table = { { { 7, 2 }, { 3, 5 } } };
        var cells =
            from segment in Multiples.Index()
            from place in Tables.Places(table)
            let people = table[0, place.P, place.O] * segment.Item
            select (new Spot(segment.Index, 0, place.P, place.O), people * units);
        return new Population(units).WithUnits(cells);
    }
}

using System.Data;
using Compatibility.Release1;
using DpUnfairnessSql;
using DuckDB.NET.Data;
using static Compatibility.Release2.Visits;

namespace Compatibility.Release2;

/// <summary>The methods that release a3b3136 added. Naming each argument in order pins its name and place.</summary>
public sealed class TypedMethodTests : IDisposable
{
    private const string Text = "sex ~ hired";

    private readonly DuckDBConnection _db = WithFunctions();
    private readonly MeasureOptions _yes = new() { Favorable = "yes" };
    private readonly MeasureOptions _perJob = new() { Per = ["job"] };

    public void Dispose() => _db.Dispose();

    [Fact]
    public async Task GroupRates_gives_each_group()
    {
        IReadOnlyList<GroupRateResult>[] results =
        [
            UnfairnessQueries.GroupRates(
                connection: _db, source: "people", criterion: Text, epsilon: Exact, options: _yes),
            await _db.GroupRatesAsync("people", Text, Exact, _yes),
            await _db.GroupRatesAsync(
                source: "people", criterion: Text, epsilon: Exact, options: _yes, cancellationToken: default),
            InMemoryUnfairness.Of(Rows()).GroupRates(criterion: Text, epsilon: Exact, options: _yes),
        ];
        Assert.All(results, groups =>
        {
            GroupRateResult women = groups.Single(group => group.Protected == "F");
            Assert.Equal((400, 100, true, 30), (women.People, women.Favored, women.Compared, women.MinPeople));
            Assert.Equal((null, null), (women.Segment, women.Admissible));
            AllAre(0.25, women.Rate, women.RateLow, women.RateHigh);
            AllAre(Ratio, women.Ratio, women.RatioLow, women.RatioHigh);
            AllAre(0.5, women.Gap, women.GapLow, women.GapHigh);
        });
    }

    [Fact]
    public async Task Segment_queries_give_a_result_for_each_segment()
    {
        var rows = InMemoryUnfairness.Of(Rows());
        IReadOnlyList<MeasureResult>[] results =
        [
            SegmentQueries.TotalUnfairnessPerSegment(
                connection: _db, source: "people", criteria: [Text], epsilon: Exact, options: _perJob),
            await _db.TotalUnfairnessPerSegmentAsync("people", [Text], Exact, _perJob),
            await _db.TotalUnfairnessPerSegmentAsync(
                source: "people", criteria: [Text], epsilon: Exact, options: _perJob, cancellationToken: default),
            _db.FairnessGatePerSegment(
                source: "people", criterion: Text, epsilon: Exact, threshold: 0.1, options: _perJob),
            await _db.FairnessGatePerSegmentAsync("people", Text, Exact, 0.1, _perJob),
            await _db.FairnessGatePerSegmentAsync(
                source: "people", criterion: Text, epsilon: Exact, threshold: 0.1, options: _perJob,
                cancellationToken: default),
            _db.AssertFairPerSegment(source: "people", criterion: Text, epsilon: Exact, threshold: 1, options: _perJob),
            await _db.AssertFairPerSegmentAsync("people", Text, Exact, 1, _perJob),
            await _db.AssertFairPerSegmentAsync(
                source: "people", criterion: Text, epsilon: Exact, threshold: 1, options: _perJob,
                cancellationToken: default),
            rows.TotalUnfairnessPerSegment(criteria: [Text], epsilon: Exact, options: _perJob),
            rows.FairnessGatePerSegment(criterion: Text, epsilon: Exact, threshold: 0.1, options: _perJob),
            rows.AssertFairPerSegment(criterion: Text, epsilon: Exact, threshold: 1, options: _perJob),
            Assert.Throws<GateException>(() => _db.AssertFairPerSegment("people", Text, Exact, 0.1, _perJob)).Results,
        ];
        Assert.All(results, segments =>
        {
            Assert.Equal(["clerk", "cook"], segments.Select(result => result.Segment).Order());
            AllAre(People.Tvd, [.. segments.Select(result => result.Value)]);
        });
    }

    [Fact]
    public async Task Objects_have_every_measure()
    {
        var options = new UnfairnessOptions();
        var rows = InMemoryUnfairness.Of(rows: Rows(), options: options);
        MeasureResult[] tvds =
        [
            rows.TvdUnfairness(criterion: Text, epsilon: Exact, options: null),
            rows.TotalUnfairness(criteria: [Text], epsilon: Exact),
            rows.UnfairnessAudit(criteria: [Text], epsilon: Exact)[0],
            rows.FairnessGate(criterion: Text, epsilon: Exact, threshold: 0.1),
            rows.AssertFair(criterion: Text, epsilon: Exact, threshold: 1),
            await rows.RunAsync(measure: each => each.TvdUnfairness(Text, Exact), cancellationToken: default),
        ];
        AllAre(People.Tvd, [.. tvds.Select(result => result.Value)]);
        AllAre(People.Repair, rows.RepairUnfairness(criterion: Text, epsilon: Exact).Value);
        AllAre(People.TopK, rows.TopKContribution(criterion: Text, epsilon: Exact).Value);
        AllAre(People.Mi, rows.MiUnfairness(criterion: Text, epsilon: Exact).Value);
        Assert.Equal(4, rows.UnfairnessCells(criterion: Text, epsilon: Exact).Count);
    }

    [Fact]
    public void A_data_table_is_measured_and_charged()
    {
        using var table = new DataTable { Columns = { "sex", "hired", "job" } };
        _db.Rows("SELECT sex, hired, job FROM people").ForEach(row => table.Rows.Add(row));
        var options = new UnfairnessOptions { Ledger = BudgetLedger.InMemory(2) };

        AllAre(People.Tvd, InMemoryUnfairness.Of(table: table).TvdUnfairness(Text, Exact).Value);
        InMemoryUnfairness.Of(table: table, options: options).TvdUnfairness(Text, 1);
        Assert.Equal("rows", Assert.Single(options.Ledger.Charges()).Source);
    }

    [Fact]
    public void Options_choose_who_counts()
    {
        double Counted(MeasureOptions options) =>
            _db.GroupRates("visits", Text, Exact, options).Sum(group => group.People);
        double Matching(string column, ValueMatch match) =>
            Counted(_yes with { Filter = new Dictionary<string, ValueMatch> { [column] = match } });

        AllAre(1600, Counted(_yes with { PrivateSize = true }), Matching("share", 0.5));
        AllAre(800, Counted(_yes with { Person = "id" }), Matching("job", ValueMatch.Not(match: "cook")));
        AllAre(800, Matching("age", ValueMatch.Range(from: 20, below: 40)));
        AllAre(400, Counted(_yes with { Weight = "share", MaxWeight = 0.25 }));
        AllAre(116, Matching("age", 20L), Matching("age", ValueMatch.AnyOf(20, null)));
        Assert.True(ValueMatch.AnyOf(true) == true);
    }

    [Fact]
    public void Results_have_their_reason_chance_and_segment()
    {
        MeasureOptions ofRatio = _yes with { Measure = "impact_ratio", MinPeople = 50 };
        GateResult gate = _db.FairnessGate("people", Text, Exact, 0.8, ofRatio);
        Assert.Equal((Verdict.Fail, 50), (gate.Verdict, gate.MinPeople));
        Assert.NotEmpty(gate.Reason);
        Assert.Null(_db.FairnessGate("people", Text, Exact, 0.8, ofRatio with { Explain = false }).Reason);
        Assert.InRange(_db.TvdUnfairness("people", Text, Exact, new() { Sampling = true }).Chance.Value, 1e-6, 0.01);

        var monthly = new MeasureOptions
        {
            Per = ["seen"],
            Bins = new Dictionary<string, Bins> { ["seen"] = Bins.OfPeriod(period: DatePeriod.Month) },
            Labels = new Dictionary<string, IReadOnlyList<string>> { ["sex"] = ["F"] },
        };
        IReadOnlyList<CellResult> cells = _db.UnfairnessCells("visits", Text, Exact, monthly);
        Assert.Contains(("2025-02-01", "(other)"), cells.Select(cell => (cell.Segment, cell.Protected)));
    }

    [Fact]
    public void A_curator_sets_the_terms()
    {
        var table = new PublishedTable("staff", TableSource.DuckDb(_db, "visits"))
        {
            Person = "id",
            PrivateSize = true,
            MaxWeight = null,
            AllowCustomMaxSat = false,
            Bins = new Dictionary<string, Bins> { ["age"] = Bins.OfWidth(100) },
            Labels = new Dictionary<string, IReadOnlyList<string>> { ["sex"] = ["F"] },
        };
        var options = new UnfairnessOptions { Ledger = BudgetLedger.InMemory(1e5), MinimumCharge = 2000 };
        using var session = new GuardedSession([table], options);
        DuckDBConnection analyst = session.Connection;

        IReadOnlyList<GroupRateResult> groups = analyst.GroupRates("staff", Text, 1000, _yes);
        Assert.Equal(400, groups.Single(group => group.Protected == "(other)").People, 1.0);
        Assert.Equal(2000, options.Ledger.Status().EpsilonSpent);
        Assert.Equal(0, analyst.TvdUnfairness("staff", "age ~ hired", 1000).Value, 0.01);
        Assert.DoesNotContain("id", analyst.PublishedTables().Select(column => column.ColumnName));
    }

    private static void AllAre(double expected, params double[] values) =>
        Assert.All(values, value => Assert.Equal(expected, value, People.Tolerance));

    private Applicant[] Rows() =>
        [.. _db.Rows("FROM people").Select(row => new Applicant((string)row[0], (string)row[1], (string)row[2]))];

    private sealed record Applicant(string Sex, string Hired, string Job);
}

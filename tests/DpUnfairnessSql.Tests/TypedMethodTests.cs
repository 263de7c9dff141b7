using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public sealed class TypedMethodTests : IDisposable
{
    private const double Exact = double.PositiveInfinity;
    private const string Text = "sex, age ~ hired | job";

    private static readonly MeasureOptions Binned = new()
    {
        Bins = new Dictionary<string, Bins> { ["age"] = Bins.OfWidth(10), ["job"] = Bins.AtEdges(0.5, 2) },
    };

    private readonly DuckDBConnection _db = Db.Open();

    private MeasureResult Tvd => _db.TvdUnfairness("people", Text, Exact, Binned);

    private MeasureResult Repair => _db.RepairUnfairness("people", Text, Exact, Binned);

    private MeasureResult TopK => _db.TopKContribution("people", Text, Exact, Binned);

    public void Dispose() => _db.Dispose();

    [Fact]
    public async Task Tvd_gives_the_row_of_its_sql_function()
    {
        AssertIsRowOf("tvd_unfairness", Tvd);
        Assert.Equal(Tvd, await _db.TvdUnfairnessAsync("people", Text, Exact, Binned));
    }

    [Fact]
    public async Task Repair_gives_the_row_of_its_sql_function()
    {
        AssertIsRowOf("repair_unfairness", Repair);
        Assert.Equal(Repair, await _db.RepairUnfairnessAsync("people", Text, Exact, Binned));
    }

    [Fact]
    public async Task Top_k_gives_the_row_of_its_sql_function()
    {
        AssertIsRowOf("topk_contribution", TopK);
        Assert.Equal(TopK, await _db.TopKContributionAsync("people", Text, Exact, Binned));
    }

    [Fact]
    public async Task Mutual_information_gives_the_row_of_its_sql_function()
    {
        var information = _db.MiUnfairness("people", Text, Exact, Binned);
        AssertIsRowOf("mi_unfairness", information);
        Assert.Equal(information, await _db.MiUnfairnessAsync("people", Text, Exact, Binned));
    }

    [Fact]
    public async Task The_total_of_one_criterion_is_its_tvd()
    {
        var total = await _db.TotalUnfairnessAsync("people", [Text], Exact, Binned);
        Assert.Equal(Tvd, total);
    }

    [Fact]
    public async Task An_audit_gives_tvd_repair_and_top_k()
    {
        var audit = await _db.UnfairnessAuditAsync("people", [Text], Exact, Binned);
        Assert.Equal([Tvd, Repair, TopK], audit);
    }

    [Fact]
    public async Task An_assertion_that_passes_gives_the_measure_and_its_threshold()
    {
        var gate = await _db.AssertFairAsync("people", Text, Exact, 1, Binned);
        AssertIsRowOf("tvd_unfairness", gate);
        Assert.Equal(1, gate.Threshold);
    }

    [Fact]
    public async Task A_gate_that_fails_returns_its_verdict()
    {
        var gate = await _db.FairnessGateAsync("people", Text, Exact, 0, Binned);
        Assert.Equal(Verdict.Fail, gate.Verdict);
    }

    [Fact]
    public async Task Cells_are_the_same_when_awaited()
    {
        var cells = _db.UnfairnessCells("people", Text, Exact);
        Assert.NotEmpty(cells);
        Assert.Equal(cells, await _db.UnfairnessCellsAsync("people", Text, Exact));
    }

    [Fact]
    public async Task The_ledger_is_the_same_when_awaited()
    {
        _db.TvdUnfairness("people", Text, 0.5);
        var charge = Assert.Single(_db.PrivacyLedger());
        Assert.Equal([charge], await _db.PrivacyLedgerAsync());
    }

    [Fact]
    public async Task The_budget_is_the_same_when_awaited()
    {
        _db.TvdUnfairness("people", Text, 0.5);
        Assert.Equal(_db.PrivacyBudget(), await _db.PrivacyBudgetAsync());
    }

    [Theory]
    [InlineData("peple", "sex ~ hired", "source: ")]
    [InlineData("people", "sx ~ hired", "protected: ")]
    public void A_mistake_is_an_unfairness_exception_that_starts_with_the_argument(
        string source, string criterion, string start)
    {
        var error = Assert.Throws<UnfairnessException>(() => _db.TvdUnfairness(source, criterion, 1));
        Assert.StartsWith(start, error.Message);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("range(1000000000000000)")]
    [InlineData("range(20000)")]
    public async Task Cancelling_stops_the_counting_and_the_solver_and_leaves_the_connection_usable(
        string rows)
    {
        // Neither call could end: the first counts for ever, and the second has 400 hard strata.
        _db.Run($"""
            CREATE VIEW t AS
            SELECT hash(i, a) % 23 AS p, hash(i + 99999, a) // 99 % 23 AS o, a
            FROM {rows} rows(i), range(400) strata(a)
            """);
        var endless = new MeasureOptions { Method = "maxsat", Timeout = Timeout.InfiniteTimeSpan };
        using var cancellation = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        var call = _db.RepairUnfairnessAsync("t", "p ~ o | a", 1, endless, cancellation.Token);

        var patience = TimeSpan.FromMinutes(1);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call.WaitAsync(patience));
        Expected.Close(0.02, _db.TvdUnfairness("people", "sex ~ hired", Exact).Value);
    }

    private void AssertIsRowOf(string function, MeasureResult result)
    {
        var rows = _db.Rows($$"""
            FROM {{function}}(
                'people', ['sex', 'age'], 'hired', 'job', 'inf', bins := {age: 10, job: [0.5, 2]})
            """);
        object[] values =
        [
            result.Measure, result.Method, result.Criterion,
            result.Value, result.CiLow, result.CiHigh,
            result.Epsilon, result.Sensitivity, result.RowCount,
        ];
        Assert.Equal(Assert.Single(rows), values);
    }
}

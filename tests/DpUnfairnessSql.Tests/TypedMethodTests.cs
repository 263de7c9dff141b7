namespace DpUnfairnessSql.Tests;

public class TypedMethodTests
{
    private const double Exact = double.PositiveInfinity;

    [Fact]
    public async Task Typed_methods_give_the_rows_of_their_sql_functions()
    {
        using var db = Db.Open();
        var options = new MeasureOptions { Bins = new Dictionary<string, Bins> { ["age"] = Bins.OfWidth(10), ["job"] = Bins.AtEdges(0.5, 2) }, Confidence = 0.9 };
        const string Text = "sex, age ~ hired | job";
        (string Function, MeasureResult Sync, MeasureResult Async)[] calls =
        [
            ("tvd_unfairness", db.TvdUnfairness("people", Text, Exact, options), await db.TvdUnfairnessAsync("people", Text, Exact, options)),
            ("repair_unfairness", db.RepairUnfairness("people", Text, Exact, options), await db.RepairUnfairnessAsync("people", Text, Exact, options)),
            ("topk_contribution", db.TopKContribution("people", Text, Exact, options), await db.TopKContributionAsync("people", Text, Exact, options)),
            ("mi_unfairness", db.MiUnfairness("people", Text, Exact, options), await db.MiUnfairnessAsync("people", Text, Exact, options)),
        ];
        Assert.All(calls, call =>
        {
            Assert.Equal(call.Sync, call.Async);
            Assert.Equal(db.Rows($"FROM {call.Function}('people', ['sex', 'age'], 'hired', 'job', 'inf', bins := {{age: 10, job: [0.5, 2]}})")[0], ((Results.IResultRow)call.Sync).Values());
        });

        Assert.Equal(calls[0].Sync, await db.TotalUnfairnessAsync("people", [Text], Exact, options));
        Assert.Equal(calls[..3].Select(call => call.Sync), await db.UnfairnessAuditAsync("people", [Text], Exact, options));
        Assert.Equal(new GateResult(calls[0].Sync, 1), await db.AssertFairAsync("people", Text, Exact, 1, options));
        Assert.Equal(Verdict.Fail, (await db.FairnessGateAsync("people", Text, Exact, 0, options)).Verdict);
        Assert.Equal(db.UnfairnessCells("people", Text, Exact), await db.UnfairnessCellsAsync("people", Text, Exact));
        Assert.Equal(db.PrivacyLedger(), await db.PrivacyLedgerAsync());
        Assert.Equal(db.PrivacyBudget(), await db.PrivacyBudgetAsync());
    }

    [Theory]
    [InlineData("peple", "sex ~ hired", "source: ")]
    [InlineData("people", "sx ~ hired", "protected: ")]
    public void A_mistake_is_an_unfairness_exception_that_starts_with_the_argument(string source, string criterion, string start)
    {
        using var db = Db.Open();
        Assert.StartsWith(start, Assert.Throws<UnfairnessException>(() => db.TvdUnfairness(source, criterion, 1)).Message);
    }

    [Theory]
    [InlineData("range(1000000000000000)")]
    [InlineData("range(20000)")]
    public async Task Cancelling_stops_the_counting_and_the_solver_and_leaves_the_connection_usable(string rows)
    {
        // Neither call could end within any test run: the first counts for ever, and the second has 400 hard strata.
        using var db = Db.Open(Db.People + $"CREATE VIEW t AS SELECT hash(i, a) % 23 AS p, hash(i + 99999, a) // 99 % 23 AS o, a FROM {rows} rows(i), range(400) strata(a)");
        using var cancellation = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        var call = db.RepairUnfairnessAsync("t", "p ~ o | a", 1, new() { Method = "maxsat", Timeout = Timeout.InfiniteTimeSpan }, cancellation.Token);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call.WaitAsync(TimeSpan.FromMinutes(1)));
        Expected.Close(0.02, db.TvdUnfairness("people", "sex ~ hired", Exact).Value);
    }
}

using Dapper;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public sealed class MonitorTests : IDisposable
{
    // The noises have a scale of 0.4, far from the margins of 200 and 0.
    private const double Epsilon = 10;

    private static readonly MeasureOptions Daily =
        new() { Measure = "impact_ratio", Favorable = true, Monitor = "daily", MinPeople = 200 };

    private readonly TempFolder _folder = new();
    private readonly BudgetLedger _ledger;
    private readonly DuckDBConnection _db;

    public MonitorTests()
    {
        _ledger = BudgetLedger.OpenOrCreate(_folder["monitors.ledger"], 2 * Epsilon);
        _db = Db.Open(
            """
            CREATE TABLE t AS
            SELECT i AS id, i % 2 AS sex, i // 2 % 10 < 5 AS fair, i // 2 % 10 < 2 + 4 * sex AS unfair
            FROM range(8000) AS people(i)
            """,
            new() { Ledger = _ledger });
    }

    private double Spent => _ledger.Status().EpsilonSpent;

    public void Dispose()
    {
        _db.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Only_the_first_pass_is_charged_and_none_shows_a_figure()
    {
        const string Sql = """
            SELECT verdict, epsilon, [value, ci_low, ci_high, row_count, margin, margin_low, margin_high] AS figures
            FROM fairness_gate('t', 'sex', 'fair', NULL, 10, 0.8, measure := 'impact_ratio', favorable := true, monitor := 'm')
            """;

        var runs = Enumerable.Range(0, 4).Select(_ => _db.Rows($"SELECT verdict, epsilon, list_count(figures) FROM ({Sql})")[0]).ToList();

        Assert.Equal([["pass", 10.0, 0L], .. Enumerable.Repeat<object[]>(["pass", 0.0, 0L], 3)], runs);
        Assert.Equal((Epsilon, 4), (Spent, Assert.Single(_ledger.Monitors()).Runs));
    }

    [Theory]
    [InlineData("doubt", Verdict.Pass)]
    [InlineData("fail", Verdict.Quiet)]
    public void An_alarm_ends_the_monitor_and_the_next_run_pays_again(string alarm, Verdict whileFair)
    {
        var options = Daily with { Alarm = alarm };
        Assert.Equal(whileFair, _db.AssertFair("t", "sex ~ fair", Epsilon, 0.8, options).Verdict);

        var ended = _db.FairnessGate("t", "sex ~ unfair", Epsilon, 0.8, options);

        Assert.Equal((Verdict.Fail, 0, true), (ended.Verdict, ended.Epsilon, ended.Margin < -100));
        Assert.Empty(_ledger.Monitors());
        Assert.Equal(Epsilon, _db.FairnessGate("t", "sex ~ fair", Epsilon, 0.8, options).Epsilon);
        Assert.Equal(whileFair, _db.FairnessGate("t", "sex ~ fair", Epsilon, 0.8, options).Verdict);
        Assert.Equal(2 * Epsilon, Spent);
    }

    [Fact]
    public void A_rollback_does_not_bring_an_ended_monitor_back()
    {
        _db.FairnessGate("t", "sex ~ fair", Epsilon, 0.8, Daily);
        _db.Execute("BEGIN");
        Assert.Throws<GateException>(() => _db.AssertFair("t", "sex ~ unfair", Epsilon, 0.8, Daily));
        _db.Execute("ROLLBACK");

        Assert.Empty(_ledger.Monitors());
    }

    [Fact]
    public void A_refusal_that_the_rows_cause_ends_the_monitor()
    {
        _db.Execute("CREATE TABLE weighed AS SELECT *, 1 AS w FROM t");
        _db.FairnessGate("weighed", "sex ~ fair", Epsilon, 0.8, Daily with { Weight = "w" });
        _db.Execute("UPDATE weighed SET w = -1 WHERE id = 0");

        Assert.Throws<UnfairnessException>(
            () => _db.FairnessGate("weighed", "sex ~ fair", Epsilon, 0.8, Daily with { Weight = "w" }));

        Assert.Empty(_ledger.Monitors());
    }

    [Theory]
    [InlineData("epsilon")]
    [InlineData("confidence")]
    [InlineData("alarm")]
    [InlineData("person")]
    public void A_live_monitor_keeps_its_terms(string argument)
    {
        _db.FairnessGate("t", "sex ~ fair", Epsilon, 0.8, Daily);
        var changed = argument switch
        {
            "confidence" => Daily with { Confidence = 0.9 },
            "alarm" => Daily with { Alarm = "fail" },
            "person" => Daily with { Person = "id" },
            _ => Daily,
        };

        var error = Assert.Throws<UnfairnessException>(
            () => _db.FairnessGate("t", "sex ~ fair", argument == "epsilon" ? 5 : Epsilon, 0.8, changed));

        Assert.Equal((argument, Epsilon, 1), (error.Problem.Argument, Spent, _ledger.Monitors().Single().Runs));
    }

    [Theory]
    [InlineData("tvd", 0.005)]
    [InlineData("repair", 300)]
    [InlineData("topk", 0.1)]
    [InlineData("mi", 0.03)]
    public void The_other_measures_can_be_monitored_on_a_public_size(string measure, double threshold)
    {
        var options = new MeasureOptions { Measure = measure, Monitor = "m" };

        Assert.True(_db.FairnessGate("t", "sex ~ fair", Epsilon, threshold, options).Passed);
        Assert.Equal(Verdict.Fail, _db.FairnessGate("t", "sex ~ unfair", Epsilon, threshold, options).Verdict);
        Assert.Throws<UnfairnessException>(
            () => _db.FairnessGate("t", "sex ~ fair", Epsilon, threshold, options with { PrivateSize = true }));
        Assert.Equal(Epsilon, Spent);
    }

    [Fact]
    public void A_monitor_needs_a_ledger_file_and_an_owner()
    {
        using var inMemory = Db.Open("CREATE TABLE t AS SELECT 1 AS sex, true AS fair");
        using var session = new GuardedSession([new("t", TableSource.DuckDb(_db, "t"))], new() { Ledger = _ledger });

        Assert.All([inMemory, session.Connection], db => Assert.Equal(
            "monitor",
            Assert.Throws<UnfairnessException>(() => db.FairnessGate("t", "sex ~ fair", 1, 0.8, Daily)).Problem.Argument));
        Assert.Equal(0, Spent);
    }

    [Fact]
    public void A_key_gives_a_margin_and_a_quiet_run_back_as_they_were()
    {
        var margin = Daily with { Monitor = null, Method = "margin", Once = "build 7" };
        var quiet = Daily with { Alarm = "fail", Once = "build 7" };
        (Verdict, double?) Run(MeasureOptions options)
        {
            var gate = _db.FairnessGate("t", "sex ~ fair", Epsilon, 0.8, options);
            return (gate.Verdict, gate.Margin);
        }

        Assert.Equal(Run(margin), Run(margin));
        Assert.Equal([(Verdict.Quiet, null), (Verdict.Quiet, null)], [Run(quiet), Run(quiet)]);
        Assert.Equal((2, 1), (_ledger.Results().Count, _ledger.Monitors().Single().Runs));
    }

    [Fact]
    public void A_stored_fail_by_the_margin_raises_again()
    {
        var options = Daily with { Monitor = null, Method = "margin", Once = "build 8" };

        Assert.Throws<GateException>(() => _db.AssertFair("t", "sex ~ unfair", Epsilon, 0.8, options));
        Assert.Throws<GateException>(() => _db.AssertFair("t", "sex ~ unfair", Epsilon, 0.8, options));
        Assert.Equal(Epsilon, Spent);
    }

    [Fact]
    public void With_survey_weights_a_margin_claims_nothing_under_the_cap()
    {
        var options = Daily with { Monitor = null, Method = "margin", Weight = "id", MaxWeight = 1000 };

        Assert.Equal(1000, _db.FairnessGate("t", "sex ~ fair", Epsilon, 0.8, options).MinPeople);
    }
}

using System.Text.Json.Nodes;
using Dapper;
using DpUnfairnessSql.Ledger;
using DuckDB.NET.Data;
using Microsoft.Data.Sqlite;

namespace DpUnfairnessSql.Tests;

public sealed class StoredResultTests : IDisposable
{
    private const string Roles = "'people', 'sex', 'hired', NULL";
    private const string Tvd = $"FROM tvd_unfairness({Roles}, 1, once := 'k')";

    private readonly TempFolder _folder = new();
    private readonly BudgetLedger _ledger;
    private readonly DuckDBConnection _owner;

    public StoredResultTests()
    {
        _ledger = BudgetLedger.OpenOrCreate(_folder["ledger"], 10);
        _owner = Db.Open(options: new() { Ledger = _ledger });
    }

    public static TheoryData<string> Calls =>
    [
        $"tvd_unfairness({Roles}, 1, sampling := true",
        "total_unfairness('people', ['sex ~ hired', 'job ~ hired'], 1",
        "unfairness_audit('people', ['sex ~ hired'], 1, per := 'job'",
        $"fairness_gate({Roles}, 1, 0.8, measure := 'impact_ratio', favorable := true, explain := true",
        $"fairness_gate({Roles}, 1, 0.1, per := 'job', labels := {{job: [0, 1, 2]}}",
        $"fairness_gate({Roles}, 1, 0.8, measure := 'impact_ratio', favorable := true, method := 'margin'",
        $"fairness_gate({Roles}, 5, 0.1, measure := 'impact_ratio', favorable := true, monitor := 'm'",
        $"unfairness_cells({Roles}, 1",
        $"group_rates({Roles}, 1, favorable := true, labels := {{sex: ['f', 'm', 'é\"']}}",
        $"reweighing({Roles}, 1, per := 'job'",
    ];

    public void Dispose()
    {
        _owner.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Calls))]
    public void A_rerun_gives_the_same_rows_and_their_time_with_no_budget_and_no_table(string call)
    {
        string sql = $"FROM {call}, once := 'k')";
        var first = _owner.Rows(sql);
        _ledger.SetBudget(0);
        _owner.Run("DROP TABLE people");

        var again = _owner.Rows(sql);

        DateTime when = Assert.Single(_ledger.Results()).When;
        Assert.NotEmpty(first);
        Assert.Equal(first.Select(row => row[..^1]), again.Select(row => row[..^1]));
        Assert.All(first, row => Assert.IsNotType<DateTime>(row[^1]));
        Assert.All(again, row => Assert.Equal(when, (DateTime)row[^1], TimeSpan.FromMilliseconds(1)));
        Assert.Single(_ledger.Charges());
    }

    [Fact]
    public void A_call_without_a_key_is_stored_and_has_no_more_columns()
    {
        object[] row = _owner.Rows($"FROM tvd_unfairness({Roles}, 1)").Single();

        StoredResult stored = Assert.Single(_owner.PrivacyResults());
        JsonObject fields = JsonNode.Parse(stored.Result).AsArray().Single().AsObject();
        Assert.Equal(("tvd_unfairness", "people", null), (stored.Function, stored.Source, stored.Key));
        Assert.Equal(row.Length, fields.Count);
        Assert.Equal(row[3], (double)fields["value"]);
    }

    [Theory]
    [InlineData($"FROM tvd_unfairness({Roles}, 1, once := 'K')")]
    [InlineData($"FROM tvd_unfairness({Roles}, 2, once := 'k')")]
    [InlineData($"FROM tvd_unfairness({Roles}, 1, once := 'k', filter := {{job: 1}})")]
    [InlineData($"FROM total_unfairness('people', ['sex ~ hired'], 1, once := 'k')")]
    [InlineData($"FROM tvd_unfairness({Roles}, 1)")]
    public void Another_call_pays(string other)
    {
        _owner.Run(Tvd);
        _owner.Run(other);
        Assert.Equal(2, _ledger.Charges().Count);
    }

    [Theory]
    [InlineData("0.0001")]
    [InlineData("0.1, per := 'name'")]
    public void A_stored_verdict_that_is_no_pass_raises_again(string rest)
    {
        string sql = $"FROM assert_fair({Roles}, 1, {rest}, once := 'k')";
        string first = _owner.Error(sql);
        string again = _owner.Error(sql);

        Assert.Contains("assert_fair: verdict", first);
        Assert.StartsWith(first.Split('\n')[0], again);
        Assert.Contains("stored at", again);
        Assert.Single(_ledger.Charges());
    }

    [Fact]
    public void A_typed_result_says_when_it_was_stored()
    {
        GateResult Gate() => _owner.FairnessGate("people", "sex ~ hired", 1, 0.1, new() { Once = "k" });

        GateResult first = Gate();
        Assert.Null(first.StoredAt);
        Assert.Equal(first with { StoredAt = _ledger.Results()[0].When }, Gate());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Without_a_ledger_file_nothing_is_kept_and_a_key_is_refused(bool isCapped)
    {
        using var connection = Db.Open(options: isCapped ? Db.Capped(5) : null);
        Assert.Contains("once: needs a ledger file", connection.Error(Tvd));
        connection.Run($"FROM tvd_unfairness({Roles}, 1)");
        Assert.Empty(connection.PrivacyResults());
        Assert.Equal(1, connection.Spent());
    }

    [Fact]
    public void The_wait_for_another_run_can_be_cancelled()
    {
        using IDisposable otherRun = _ledger.Budget.Results.TakeTurn(CancellationToken.None);
        using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        Assert.Throws<OperationCanceledException>(() => _ledger.Budget.Results.TakeTurn(patience.Token));
    }

    [Fact]
    public void A_blank_key_is_refused() =>
        Assert.Contains("once: the key is blank", _owner.Error(Tvd.Replace("'k'", "' '")));

    [Fact]
    public void An_analyst_shares_results_only_with_analysts_on_the_same_terms()
    {
        object StoredAt(bool isSizePrivate, double? least = null)
        {
            PublishedTable table = new("people", TableSource.DuckDb(_owner, "people")) { PrivateSize = isSizePrivate };
            using var session = new GuardedSession([table], new() { Ledger = _ledger, MinimumCharge = least });
            Assert.Contains("for the table's owner", session.Connection.Error("FROM privacy_results()"));
            return session.Connection.Rows(Tvd).Single()[^1];
        }

        _owner.Run(Tvd.Replace("once", "time_zone := 'UTC', once"));
        Assert.IsNotType<DateTime>(StoredAt(isSizePrivate: false));
        Assert.IsType<DateTime>(StoredAt(isSizePrivate: false));
        Assert.IsNotType<DateTime>(StoredAt(isSizePrivate: true));
        Assert.IsNotType<DateTime>(StoredAt(isSizePrivate: false, least: 2));
        Assert.Equal(4, _ledger.Charges().Count);
    }

    [Fact]
    public void A_charge_that_lost_its_result_does_not_block_the_key()
    {
        _owner.Run(Tvd);
        OnFile("DELETE FROM results");
        _owner.Run(Tvd);
        _owner.Run(Tvd);
        Assert.Equal(2, _ledger.Charges().Count);
    }

    [Theory]
    [InlineData("[{")]
    [InlineData("[{}]")]
    public void A_damaged_result_is_an_error_and_no_new_draw(string damaged)
    {
        _owner.Run(Tvd);
        OnFile($"UPDATE results SET result = '{damaged}'");
        Assert.Contains("is corrupt", _owner.Error(Tvd));
        Assert.Single(_ledger.Charges());
    }

    [Fact]
    public void A_batch_stores_with_its_charges_and_of_two_with_one_key_one_pays()
    {
        LedgerBatch[] batches = [_ledger.BeginBatch(), _ledger.BeginBatch()];
        foreach (LedgerBatch batch in batches)
        {
            using var connection = Db.Open(options: new() { Ledger = batch.Ledger });
            connection.Run(Tvd);
        }

        Assert.Empty(_ledger.Results());
        batches[0].Commit();
        Assert.Contains("another run stored", Assert.Throws<UnfairnessException>(batches[1].Commit).Message);
        Assert.Equal((1, 1, 1.0), (_ledger.Results().Count, _ledger.Charges().Count, _ledger.Status().EpsilonSpent));
    }

    [Fact]
    public void A_key_is_found_by_an_index()
    {
        string plan = OnFile($"EXPLAIN QUERY PLAN {SqliteResults.FindSql.Replace("@p0", "'k'")}").Single().detail;
        Assert.Contains("USING INDEX results_by_identity", plan);
    }

    [Fact]
    public void Opening_and_charging_read_no_stored_result()
    {
        _owner.Run(Tvd);
        long page = OnFile("SELECT rootpage FROM sqlite_master WHERE name = 'results'").Single().rootpage;
        long size = OnFile("PRAGMA page_size").Single().page_size;
        byte[] bytes = File.ReadAllBytes(_folder["ledger"]);
        Array.Fill(bytes, byte.MaxValue, (int)((page - 1) * size), (int)size);
        File.WriteAllBytes(_folder["ledger"], bytes);

        var reopened = BudgetLedger.Open(_folder["ledger"]);
        reopened.Budget.Spend(new("f", "t", "a ~ b", ExactDecimal.Of(1), ExactDecimal.Zero));

        Assert.Equal(2, reopened.Status().EpsilonSpent);
        Assert.Contains("is corrupt", Assert.Throws<UnfairnessException>(reopened.Results).Message);
    }

    [Theory]
    [InlineData("Release1/ledger-format-1.sql")]
    [InlineData("Release2/ledger-format-2.sql")]
    public void An_older_ledger_is_read_without_a_write_and_then_keeps_results(string script)
    {
        string folder = Path.Combine(Needs.RepositoryRoot, "tests/DpUnfairnessSql.Compatibility.Tests");
        OnFile(File.ReadAllText(Path.Combine(folder, script)), "old");
        byte[] before = File.ReadAllBytes(_folder["old"]);
        var old = BudgetLedger.Open(_folder["old"]);
        var charges = old.Charges();
        Assert.Empty(old.Results());
        Assert.Equal(before, File.ReadAllBytes(_folder["old"]));

        using var connection = Db.Open(options: new() { Ledger = old });
        string cheap = Tvd.Replace(", 1,", ", 0.001,");
        connection.Run(cheap);
        connection.Run(cheap);

        Assert.Equal(charges, old.Charges().SkipLast(1));
        Assert.Equal("k", Assert.Single(old.Results()).Key);
    }

    private List<dynamic> OnFile(string sql, string name = "ledger")
    {
        using var sqlite = new SqliteConnection($"Data Source={_folder[name]};Pooling=false");
        sqlite.Open();
        return sqlite.Query(sql).AsList();
    }
}

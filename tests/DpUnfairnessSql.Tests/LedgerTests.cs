using DuckDB.NET.Data;
using Microsoft.Data.Sqlite;

namespace DpUnfairnessSql.Tests;

public sealed class LedgerTests : IDisposable
{
    private const string Spend = "FROM tvd_unfairness('people', 'sex', 'hired', NULL, 0.1)";

    private readonly TempFolder _folder = new();

    private string LedgerPath => _folder["budget; one.ledger"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Ten_tenths_fit_a_budget_of_one()
    {
        using var db = Open(1);
        SpendTenTenths(db);
        Assert.Equal([1.0, 1.0, 0.0, 1e-6, 0.0, 1e-6], db.Rows("FROM privacy_budget()")[0]);
    }

    [Fact]
    public void A_rollback_brings_no_budget_back()
    {
        using var db = Open(1);
        db.Run($"BEGIN; {Spend}; ROLLBACK");
        Assert.Equal(0.1, db.Spent());
    }

    [Fact]
    public void Reopening_with_a_larger_budget_brings_none_back()
    {
        using (var db = Open(1))
        {
            SpendTenTenths(db);
        }

        using var again = Open(100);
        Assert.Throws<BudgetExceededException>(() => again.TvdUnfairness("people", "sex ~ hired", 1e-12));
        Assert.Equal(10, again.PrivacyLedger().Count);
    }

    [Fact]
    public void The_file_keeps_what_was_asked_and_when_oldest_first()
    {
        using (var db = Open(1))
        {
            db.Run("BEGIN; CREATE VIEW renamed AS FROM people");
            db.Run(Spend.Replace("people", "renamed"));
            db.Run($"ROLLBACK; {Spend}");
        }

        using var again = Open(1);
        var first = again.PrivacyLedger()[0];
        Assert.Equal("tvd_unfairness", first.Function);
        Assert.Equal("renamed", first.Source);
        Assert.Equal("sex ~ hired", first.Criterion);
        Assert.Equal(0.1, first.Epsilon);
        Assert.Equal(0, first.Delta);
        Assert.InRange(first.When, DateTime.UtcNow.AddHours(-1), DateTime.UtcNow);
    }

    [Theory]
    [InlineData(
        "FROM unfairness_audit('people', ['sex ~ hired', 'job ~ hired'], 1.2)",
        "needs epsilon 1.2, and only 1 remains")]
    [InlineData(
        "FROM unfairness_cells('people', 'sex', 'hired', NULL, 0.1, delta := 0.001)",
        "needs delta 0.001")]
    [InlineData("FROM tvd_unfairness('people', 'sex', 'hired', NULL, 'inf')", "'inf' is refused")]
    public void A_call_that_does_not_fit_whole_is_not_charged_at_all(string sql, string message)
    {
        using var db = Open(1);
        Assert.Contains(message, db.Error(sql));
        Assert.Empty(db.PrivacyLedger());
    }

    [Fact]
    public void A_statement_whose_second_call_does_not_fit_says_that_the_first_stays_charged()
    {
        using var db = Open(0.15);

        string error = db.Error($"{Spend} UNION ALL {Spend.Replace("'sex'", "'job'")}");

        Assert.Equal(0.1, db.Spent());
        Assert.DoesNotContain("Nothing was charged", error);
        Assert.Contains("This call was not charged. Earlier calls stay charged", error);
    }

    [Fact]
    public void A_ledger_that_fails_between_two_calls_speaks_of_the_second_alone()
    {
        using var db = Open(1);
        RunInSqlite("""
            CREATE TRIGGER fail_second BEFORE INSERT ON charges WHEN (SELECT count(*) FROM charges) > 0
            BEGIN SELECT RAISE(ABORT, 'no room'); END
            """);

        string error = db.Error($"{Spend} UNION ALL {Spend.Replace("'sex'", "'job'")}");

        Assert.Equal(0.1, db.Spent());
        Assert.Contains("This call released nothing", error);
    }

    [Fact]
    public void What_remains_can_be_spent_as_it_is_reported()
    {
        using var db = Open(7);
        db.TvdUnfairness("people", "sex ~ hired", 1.0 / 3e5);
        db.TvdUnfairness("people", "sex ~ hired", db.PrivacyBudget().EpsilonRemaining);
        Assert.InRange(db.PrivacyBudget().EpsilonRemaining, 0, 1e-14);
    }

    [Fact]
    public void A_second_registration_with_another_ledger_is_refused_though_macros_hide_the_first()
    {
        using var db = OpenSpentBehindMacros();
        using var second = db.Duplicate();
        second.Open();

        var otherLedger = Db.Capped(100);
        var error = Assert.Throws<UnfairnessException>(() => second.RegisterUnfairnessFunctions(otherLedger));
        Assert.Contains("cannot replace", error.Message);
        Assert.Contains("budget exceeded", db.Error(Spend));
    }

    [Fact]
    public void A_second_registration_with_no_ledger_or_the_same_one_keeps_the_cap()
    {
        using var db = OpenSpentBehindMacros();
        using var second = db.Duplicate();
        second.Open();

        second.RegisterUnfairnessFunctions();
        second.RegisterUnfairnessFunctions(new());
        db.RegisterUnfairnessFunctions(WithLedger(100));
        Assert.Contains("budget exceeded", db.Error(Spend));
        Assert.Contains("budget exceeded", second.Error(Spend));
    }

    [Fact]
    public void A_curators_new_cap_holds_on_an_open_connection()
    {
        using var db = Open(0.1);
        db.Run(Spend);
        BudgetLedger.Open(LedgerPath).SetBudget(0.2);
        db.Run(Spend);
        Assert.Contains("budget exceeded", db.Error(Spend));
    }

    [Fact]
    public void The_ledger_records_each_cap()
    {
        BudgetLedger.OpenOrCreate(LedgerPath, 0.1).SetBudget(0.2);

        var history = BudgetLedger.Open(LedgerPath).BudgetHistory();
        Assert.Equal([0.1, 0.2], history.Select(cap => cap.Epsilon));
        Assert.Equal([1e-6, 1e-6], history.Select(cap => cap.Delta));
    }

    [Fact]
    public void Without_a_ledger_spending_is_tallied_with_no_cap()
    {
        using var db = Db.Open(Db.People + $"{Spend}; {Spend}; {Spend}");
        object[] budget = db.Rows("FROM privacy_budget()")[0];
        Assert.Equal([double.PositiveInfinity, 0.3, double.PositiveInfinity], budget[..3]);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("DELETE FROM charges", "do not add up")]
    [InlineData("UPDATE spent SET epsilon = 'lots'", "is corrupt")]
    [InlineData("DELETE FROM caps", "is corrupt")]
    [InlineData("DROP TABLE spent", "is corrupt")]
    [InlineData("PRAGMA application_id = 7", "not a ledger")]
    [InlineData("PRAGMA user_version = 4", "newer format version 4")]
    [InlineData("PRAGMA user_version = 0", "its format version is 0")]
    public void A_damaged_ledger_does_not_open_and_is_left_as_it_was(string damage, string message)
    {
        using (var db = Open(1))
        {
            db.Run(Spend);
        }

        RunInSqlite(damage);
        byte[] before = File.ReadAllBytes(LedgerPath);
        var error = Assert.Throws<UnfairnessException>(() => BudgetLedger.OpenOrCreate(LedgerPath, 1));
        Assert.Contains(message, error.Message);
        Assert.Equal(before, File.ReadAllBytes(LedgerPath));
    }

    [Fact]
    public void A_ledger_that_vanishes_while_open_releases_nothing_and_is_not_made_anew()
    {
        using var db = Open(1);
        File.Delete(LedgerPath);
        Assert.Contains("does not exist", db.Error(Spend));
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    private static void SpendTenTenths(DuckDBConnection db)
    {
        for (int call = 0; call < 10; call++)
        {
            db.Run(Spend);
        }
    }

    private UnfairnessOptions WithLedger(double budget) =>
        new() { Ledger = BudgetLedger.OpenOrCreate(LedgerPath, budget) };

    private DuckDBConnection Open(double budget) => Db.Open(options: WithLedger(budget));

    /// <summary>No budget remains, and macros shadow the function that identifies the registration.</summary>
    private DuckDBConnection OpenSpentBehindMacros()
    {
        var db = Open(0.1);
        db.Run($"""
            {Spend};
            CREATE MACRO dpfair_instance() AS error('hidden');
            CREATE TEMP MACRO dpfair_instance() AS 'other'
            """);
        return db;
    }

    private void RunInSqlite(string sql)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = LedgerPath, Pooling = false };
        using var sqlite = new SqliteConnection(settings.ToString());
        sqlite.Open();
        using var command = new SqliteCommand(sql, sqlite);
        command.ExecuteNonQuery();
    }
}

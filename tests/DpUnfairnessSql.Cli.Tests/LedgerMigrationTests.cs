using System.Diagnostics;
using Dapper;
using Microsoft.Data.Sqlite;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class LedgerMigrationTests : IDisposable
{
    private const int PageSize = 4096;
    private const string Spend = "FROM tvd_unfairness('adult', 'sex', 'income', NULL, 0.1)";

    // A thousand charges, and room for three more calls.
    private const string Format1 = """
        PRAGMA page_size = 4096;
        PRAGMA application_id = 1146111570;
        PRAGMA user_version = 1;
        CREATE TABLE spent (id INTEGER PRIMARY KEY CHECK (id = 1), epsilon TEXT NOT NULL, delta TEXT NOT NULL);
        CREATE TABLE caps (id INTEGER PRIMARY KEY, at TEXT NOT NULL, epsilon TEXT NOT NULL, delta TEXT NOT NULL);
        CREATE TABLE charges (
            id INTEGER PRIMARY KEY, at TEXT NOT NULL, function TEXT NOT NULL, source TEXT NOT NULL,
            criterion TEXT NOT NULL, epsilon TEXT NOT NULL, delta TEXT NOT NULL);
        INSERT INTO spent VALUES (1, '1', '0');
        INSERT INTO caps VALUES (1, '2026-12-01T09:00:00Z', '1.3', '0.000001');
        WITH RECURSIVE calls(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM calls WHERE id < 1000)
        INSERT INTO charges
        SELECT id, '2026-12-01T09:30:00Z', 'tvd_unfairness', 'table' || id, 'sex ~ hired', '0.001', '0'
        FROM calls;
        """;

    private readonly TempFolder _folder = new();
    private readonly byte[] _oldBytes;
    private readonly IReadOnlyList<LedgerEntry> _oldCharges;

    public LedgerMigrationTests()
    {
        using (var sqlite = Sqlite.Open(Ledger))
        {
            sqlite.Execute(Format1);
        }

        _oldBytes = File.ReadAllBytes(Ledger);
        _oldCharges = BudgetLedger.Open(Ledger).Charges();
    }

    private string Ledger => _folder["ledger"];

    private string Journal => $"{Ledger}-journal";

    private string[] Query => ["query", Spend, "--ledger", Ledger];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Reading_format_1_changes_no_byte(bool isReadOnly)
    {
        new FileInfo(Ledger).IsReadOnly = isReadOnly;

        Run("budget", "--ledger", Ledger).Succeeded();
        var history = Json("budget", "--ledger", Ledger, "--history");

        new FileInfo(Ledger).IsReadOnly = false;
        Assert.Equal(1001, history.Length);
        Assert.Equal(_oldBytes, File.ReadAllBytes(Ledger));
    }

    [Fact]
    public void A_call_that_does_not_fit_migrates_nothing()
    {
        Run("query", Spend.Replace("0.1", "5"), "--ledger", Ledger).Refused(4);
        Assert.Equal(_oldBytes, File.ReadAllBytes(Ledger));
    }

    [Fact]
    public void The_first_charge_migrates_the_whole_file()
    {
        Run(Query).Succeeded();
        AssertMigrated(newCharges: 1);
    }

    [Fact]
    public void A_change_of_the_cap_migrates_the_whole_file()
    {
        Run("budget", "--ledger", Ledger, "--set-budget", "2").Succeeded();
        AssertMigrated(newCharges: 0);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_ledger_opened_as_format_1_goes_on_after_another_process_migrates_it()
    {
        var openedBefore = BudgetLedger.Open(Ledger);
        Start(Query).Finish().Succeeded();

        using var db = Db.Open(options: new() { Ledger = openedBefore });
        db.TvdUnfairness("people", "sex ~ hired", 0.1);

        AssertMigrated(newCharges: 2);
        Assert.Equal(BudgetLedger.Open(Ledger).Charges(), openedBefore.Charges());
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Processes_that_race_to_migrate_never_overspend()
    {
        Process[] racers = [.. Enumerable.Range(0, 5).Select(_ => Start(Query))];

        var exitCodes = racers.Select(racer => racer.Finish().ExitCode);

        Assert.Equal([0, 0, 0, 4, 4], exitCodes.Order());
        AssertMigrated(newCharges: 3);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_process_killed_in_mid_migration_leaves_format_1_for_the_next_to_migrate()
    {
        using (BlockCommits())
        {
            using var process = Start(Query);
            WaitForJournal();
            process.Kill();
            process.WaitForExit();
        }

        Assert.True(File.Exists(Journal));
        Assert.Equal(_oldBytes, File.ReadAllBytes(Ledger));
        Run(Query).Succeeded();
        AssertMigrated(newCharges: 1);
    }

    // A kill cannot be aimed between two writes of a commit, so this rebuilds what each would leave.
    [Fact]
    [Trait("Speed", "Slow")]
    public void A_migration_cut_off_after_any_page_is_undone_whole()
    {
        byte[] journal = MigrateAndKeepJournal();
        byte[] migrated = File.ReadAllBytes(Ledger);

        for (int written = PageSize; written <= migrated.Length; written += PageSize)
        {
            File.WriteAllBytes(Ledger, [.. migrated.Take(written), .. _oldBytes.Skip(written)]);
            File.WriteAllBytes(Journal, journal);

            Assert.Equal(_oldCharges, BudgetLedger.Open(Ledger).Charges());
            Assert.Equal(_oldBytes, File.ReadAllBytes(Ledger));
        }
    }

    /// <summary>While a reader is in its transaction, a writer waits just before its commit.</summary>
    private SqliteConnection BlockCommits()
    {
        var reader = Sqlite.Open(Ledger);
        reader.Execute("BEGIN DEFERRED");
        reader.ExecuteScalar("SELECT count(*) FROM charges");
        return reader;
    }

    private void WaitForJournal() =>
        Child.WaitUntil(() => new FileInfo(Journal) is { Exists: true, Length: > PageSize });

    /// <summary>The commit deletes its journal, but an open handle can still read it.</summary>
    private byte[] MigrateAndKeepJournal()
    {
        using var reader = BlockCommits();
        var process = Start(Query);
        WaitForJournal();
        const FileShare Everything = FileShare.ReadWrite | FileShare.Delete;
        using var journal = new FileStream(Journal, FileMode.Open, FileAccess.Read, Everything);
        reader.Close();
        process.Finish().Succeeded();

        byte[] bytes = new byte[journal.Length];
        journal.ReadExactly(bytes);
        return bytes;
    }

    private void AssertMigrated(int newCharges)
    {
        var charges = BudgetLedger.Open(Ledger).Charges();
        using var sqlite = Sqlite.Open(Ledger);
        Assert.Equal(3, sqlite.ExecuteScalar<int>("PRAGMA user_version"));
        Assert.Equal(_oldCharges, charges.Take(1000));
        Assert.Equal(1000 + newCharges, charges.Count);
    }
}

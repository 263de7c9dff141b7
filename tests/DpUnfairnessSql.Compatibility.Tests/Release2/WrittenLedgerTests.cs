using Compatibility.Release1;
using DpUnfairnessSql;
using DuckDB.NET.Data;
using Microsoft.Data.Sqlite;

namespace Compatibility.Release2;

public sealed class WrittenLedgerTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_ledger_that_the_release_wrote_is_read_and_spent()
    {
        string path = Restore("ledger-a3b3136.sql");
        using DuckDBConnection db = People.WithFunctions(BudgetLedger.Open(path));
        db.TvdUnfairness("people", "sex ~ hired", 0.1);

        BudgetLedger reopened = BudgetLedger.Open(path);
        BudgetStatus status = reopened.Status();
        IReadOnlyList<LedgerEntry> charges = reopened.Charges();
        Assert.Equal((2.5, 0.975, 1e-9), (status.EpsilonTotal, status.EpsilonSpent, status.DeltaSpent));
        Assert.Equal([false, false, true, false], charges.Select(charge => charge.Refusal is not null));
        Assert.Equal(
            """{"source":"people","protected":"age","outcome":"hired","epsilon":"0.125","bins":{"age":["40"]}}""",
            charges[2].Arguments);
    }

    private string Restore(string dump)
    {
        using Stream script = GetType().Assembly.GetManifestResourceStream(dump);
        using var reader = new StreamReader(script);
        var settings = new SqliteConnectionStringBuilder { DataSource = _folder.PathOf("a.ledger"), Pooling = false };
        using var sqlite = new SqliteConnection(settings.ToString());
        sqlite.Open();
        using var command = new SqliteCommand(reader.ReadToEnd(), sqlite);
        command.ExecuteNonQuery();
        return settings.DataSource;
    }
}

using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Tests.Policy;

public sealed class LedgerBatchTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Nothing_is_recorded_until_the_commit(bool isFile)
    {
        BudgetLedger ledger = Ledger(isFile);
        LedgerBatch batch = ledger.BeginBatch();
        Spend(batch.Ledger, 0.25, 0.5);
        Assert.Empty(ledger.Charges());
        batch.Commit();
        Assert.Equal([0.25, 0.5], Ledger(isFile, ledger).Charges().Select(charge => charge.Epsilon));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_batch_that_another_has_overtaken_records_nothing(bool isFile)
    {
        BudgetLedger ledger = Ledger(isFile);
        LedgerBatch batch = ledger.BeginBatch();
        Spend(batch.Ledger, 0.25, 0.5);
        Spend(ledger, 0.4);
        Assert.Throws<BudgetExceededException>(batch.Commit);
        Assert.Equal(0.4, Assert.Single(ledger.Charges()).Epsilon);
    }

    [Fact]
    public void A_batch_knows_what_was_spent_before_it()
    {
        BudgetLedger ledger = Ledger(isFile: true);
        Spend(ledger, 0.6);
        Assert.Throws<BudgetExceededException>(() => Spend(ledger.BeginBatch().Ledger, 0.5));
    }

    [Fact]
    public void No_call_is_free_after_the_commit()
    {
        LedgerBatch batch = Ledger(isFile: false).BeginBatch();
        batch.Commit();
        Assert.Contains("has ended", Assert.Throws<UnfairnessException>(() => Spend(batch.Ledger, 0.1)).Message);
    }

    private static void Spend(BudgetLedger ledger, params double[] epsilons)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        connection.RegisterUnfairnessFunctions(new() { Ledger = ledger });
        new Database(connection, default).Execute("CREATE TABLE t AS SELECT i % 2 AS a, i % 3 AS b FROM range(9) r(i)");
        foreach (double epsilon in epsilons)
        {
            connection.TvdUnfairness("t", "a ~ b", epsilon);
        }
    }

    // A file is opened anew, which checks that its charges add up to its totals.
    private BudgetLedger Ledger(bool isFile, BudgetLedger inMemory = null) =>
        isFile ? BudgetLedger.OpenOrCreate(_folder["l"], 1) : inMemory ?? BudgetLedger.InMemory(1);
}

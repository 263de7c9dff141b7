using DuckDB.NET.Data;
using Microsoft.Extensions.DependencyInjection;

namespace DpUnfairnessSql.Tests;

/// <summary>What the manual says of threads and hosts. Six calls race for a budget that covers four.</summary>
public sealed class ThreadTests : IDisposable
{
    private const int Threads = 6;
    private const int Affordable = 4;
    private const double Cap = 10;
    private const double Epsilon = Cap / Affordable;

    private static readonly MeasureOptions Shared = new()
    {
        Bins = new Dictionary<string, Bins> { ["p"] = Bins.OfWidth(2) },
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Threads_share_rows_in_memory_and_their_options()
    {
        var options = new UnfairnessOptions { Ledger = BudgetLedger.InMemory(Cap) };
        var items = Enumerable.Range(0, 500).Select(i => new { p = i % 4, o = i % 3 }).ToList();
        var rows = InMemoryUnfairness.Of(items, options);
        await AssertRaceKeepsTheCap(options.Ledger, () => rows.TvdUnfairness("p ~ o", Epsilon, Shared));
    }

    [Fact]
    public async Task Guarded_sessions_share_a_ledger_and_a_source()
    {
        var options = new UnfairnessOptions { Ledger = BudgetLedger.InMemory(Cap) };
        using DuckDBConnection owner = Db.Open("CREATE TABLE t AS SELECT i % 4 AS p, i % 3 AS o FROM range(500) r(i)");
        var table = new PublishedTable("t", TableSource.DuckDb(owner, "t"));
        await AssertRaceKeepsTheCap(options.Ledger, () =>
        {
            using var session = new GuardedSession([table], options);
            session.Connection.TvdUnfairness("t", "p ~ o", Epsilon);
        });
    }

    [Fact]
    public async Task The_scoped_connections_of_a_host_share_its_ledger_file()
    {
        string ledgerPath = _folder["host.ledger"];
        string file = _folder["rows.csv"];
        await File.WriteAllTextAsync(file, "p,o\n1,1\n2,0\n3,1\n");
        var services = new ServiceCollection();
        services.AddSingleton(_ => BudgetLedger.OpenOrCreate(ledgerPath, epsilon: 10));
        services.AddSingleton(provider =>
            new UnfairnessOptions { Ledger = provider.GetRequiredService<BudgetLedger>() });
        services.AddScoped(provider =>
        {
            var options = provider.GetRequiredService<UnfairnessOptions>();
            var connection = new DuckDBConnection("Data Source=:memory:");
            connection.Open();
            connection.RegisterUnfairnessFunctions(options);
            return connection;
        });

        using ServiceProvider host = services.BuildServiceProvider(validateScopes: true);
        await AssertRaceKeepsTheCap(host.GetRequiredService<BudgetLedger>(), () =>
        {
            using IServiceScope request = host.CreateScope();
            var connection = request.ServiceProvider.GetRequiredService<DuckDBConnection>();
            connection.TvdUnfairness(file, "p ~ o", Epsilon, Shared);
        });
    }

    private static async Task AssertRaceKeepsTheCap(BudgetLedger ledger, Action call)
    {
        using var start = new Barrier(Threads);
        Exception Race()
        {
            start.SignalAndWait();
            return Record.Exception(call);
        }

        Task<Exception> OnItsOwnThread() =>
            Task.Factory.StartNew(Race, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        Exception[] errors = await Task.WhenAll(Enumerable.Range(0, Threads).Select(_ => OnItsOwnThread()));
        Assert.All(errors.OfType<Exception>(), error => Assert.IsType<BudgetExceededException>(error));
        Assert.Equal(Affordable, errors.Count(error => error is null));
        Assert.Equal(Affordable, ledger.Charges().Count);
    }
}

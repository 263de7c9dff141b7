using ClickHouse.Driver.ADO;
using DpUnfairnessSql.Servers;
using DpUnfairnessSql.Testing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>A guarded call over two shards, against the server's own GROUP BY.</summary>
internal static class OnClickHouse
{
    public static void Run(int scale)
    {
        if (Comparison.Setting("DPFAIR_TEST_CLICKHOUSE")?.Split(',') is not { } urls)
        {
            return;
        }

        ClickHouseConnection[] shards = [.. urls.Select(url => (ClickHouseConnection)RemoteUrl.Parse($"{url}?table=t").CreateConnection())];
        foreach (var shard in shards)
        {
            Execute(shard, "DROP TABLE IF EXISTS bench_part");
            Execute(shard, "CREATE TABLE bench_part (p String, o String, a String) ENGINE = MergeTree ORDER BY tuple()");
            string labels = string.Join(", ", Enumerable.Range(1, 3).Select(salt => $"concat('label ', toString(intHash64(number * 4 + {salt}) % 4))"));
            Execute(shard, $"INSERT INTO bench_part SELECT {labels} FROM numbers({10_000_000 * scale})");
            Execute(shard, "OPTIMIZE TABLE bench_part");
        }

        Execute(shards[0], "CREATE TABLE IF NOT EXISTS bench AS bench_part ENGINE = Distributed(both, default, bench_part)");
        using var session = new GuardedSession([new("t", ServerTable.FromUrl($"{urls[0]}?table=bench"))], new() { Ledger = BudgetLedger.InMemory(1000) });

        // Two servers share the cores here, and single runs vary by a fifth, so this takes more rounds than the others.
        Comparison.Print(
            $"tvd, 64 text cells on two ClickHouse shards, {20 * scale}M rows",
            () => Execute(shards[0], "SELECT p, o, a, count() FROM bench GROUP BY p, o, a FORMAT TabSeparated"),
            () => session.Connection.Run("FROM tvd_unfairness('t', 'p', 'o', 'a', 1)"),
            1.15,
            rounds: 41);
        foreach (var shard in shards)
        {
            Execute(shard, "DROP TABLE bench_part");
            shard.Dispose();
        }
    }

    private static void Execute(ClickHouseConnection connection, string sql)
    {
        using var command = new ClickHouseCommand(connection) { CommandText = sql };

        // The driver's default format is one that older servers lack.
        command.CustomSettings["default_format"] = "TabSeparated";
        using var result = command.ExecuteRawResultAsync(default).Result;
        result.CopyToAsync(Stream.Null).Wait();
    }
}

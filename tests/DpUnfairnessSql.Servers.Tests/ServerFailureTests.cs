using System.Net;
using System.Net.Sockets;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

public class ServerFailureTests
{
    private const string Wide = "FROM unfairness_cells('t', ['Sex', 'n'], 'score', 'income>50K', 1)";

    [Theory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void A_server_that_is_down_is_named_as_such_without_the_password(string scheme)
    {
        // Bound but not listening, so the port is ours and refuses.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        string message = Refusal($"{scheme}://user:hunter2@{closed.LocalEndPoint}/db?table=t");
        Assert.Contains("cannot be reached", message);
        Assert.DoesNotContain("hunter2", message);
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void A_refused_login_and_a_missing_table_are_told_apart_and_a_password_can_come_from_the_environment(string server)
    {
        string password = new Uri(Url(server)).UserInfo.Split(':')[1];
        string wrong = Refusal(Url(server).Replace(password, "hunter2"));
        Assert.Contains("refused the login", wrong);
        Assert.DoesNotContain("hunter2", wrong);
        Assert.Contains("refused the login", Refusal(Url(server).Replace($":{password}", "")));
        Assert.Contains("no table 'absent'", Refusal(Url(server, "absent")));

        Environment.SetEnvironmentVariable("DPFAIR_TEST_SECRET", password);
        using var session = Publish(ServerTable.FromUrl(Url(server).Replace($":{password}", "") + "&password_env=DPFAIR_TEST_SECRET"));
        Assert.Equal(3000, session.Connection.TvdUnfairness("t", "Sex ~ n", 1).RowCount);
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void A_line_that_drops_mid_answer_gives_no_partial_result_and_one_that_is_down_costs_nothing(string server)
    {
        using var relay = new Relay(Url(server));
        using var session = Publish(ServerTable.FromUrl(relay.Url));
        relay.CutAfter = 1500;
        Assert.Contains("was lost while it counted", session.Connection.Error(Wide));
        relay.CutAfter = 0;
        Assert.Contains("cannot be reached", session.Connection.Error(Wide));
        Assert.Equal(1, session.Connection.Spent());
        relay.CutAfter = long.MaxValue;
        Assert.NotEmpty(session.Connection.UnfairnessCells("t", "Sex ~ n", 10));
    }

    [SkippableFact]
    public void A_missing_shard_gives_no_partial_result()
    {
        using var session = Publish(ServerTable.FromUrl(Url("clickhouse", "half_missing")));
        Assert.Contains("one of its shards", session.Connection.Error(Wide));
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public async Task Cancelling_stops_the_counting_on_the_server(string server)
    {
        string url = Url(server, "endless");
        _ = server == "postgresql"
            ? RunInPostgreSql("CREATE OR REPLACE VIEW endless AS SELECT a % 2 AS p, b % 2 AS o FROM generate_series(1, 30000) a, generate_series(1, 30000) b")
            : RunInClickHouse(0, "CREATE VIEW IF NOT EXISTS endless AS SELECT number % 2 AS p, number % 3 AS o FROM numbers(100000000000)");
        bool IsCounting() => server == "postgresql"
            ? RunInPostgreSql("SELECT count(*) FROM pg_stat_activity WHERE state = 'active' AND query LIKE '%endless%GROUP BY%' AND pid <> pg_backend_pid()") is > 0L
            : RunInClickHouse(0, "SELECT count() FROM system.processes WHERE query LIKE '%endless%GROUP BY%' AND query NOT LIKE '%processes%' FORMAT TabSeparated")[0] != "0";

        using var session = Publish(ServerTable.FromUrl(url));
        using var cancellation = new CancellationTokenSource();
        var call = session.Connection.TvdUnfairnessAsync("t", "p ~ o", 1, null, cancellation.Token);
        Child.WaitUntil(IsCounting);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Child.WaitUntil(() => !IsCounting());
    }

    private static string Refusal(string url) => Assert.ThrowsAny<UnfairnessException>(() => Publish(ServerTable.FromUrl(url))).Message;
}

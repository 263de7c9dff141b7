using ClickHouse.Driver.ADO;
using Npgsql;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

public class ServerValueTests
{
    // So large that the noise is under one step of the grid, and the values are exact.
    private const string Epsilon = "1e200";
    private const string Job = "'it''s \"a` job\\'";

    private static readonly string[] Calls =
    [
        $"tvd_unfairness('t', 'sex', 'income>50K', NULL, {Epsilon}$)",
        $"repair_unfairness('t', ['Sex', {Job}], 'INCOME>50K', 'score', {Epsilon}$)",
        $"repair_unfairness('t', 'Sex', 'income>50K', {Job}, {Epsilon}, method := 'maxsat'$)",
        $"topk_contribution('t', 'small', 'Sex', NULL, {Epsilon}, k := 7$)",
        $"mi_unfairness('t', 'score', 'Sex', 'small', {Epsilon}, bins := {{score: 0.1, small: 10}}$)",
        $"total_unfairness('t', ['Sex ~ score', 'small ~ income>50K | Sex'], {Epsilon}, bins := {{small: [0, 0.7]}}$)",
        $"unfairness_audit('t', ['Sex ~ score', 'Sex ~ income>50K'], {Epsilon}$)",
        $"fairness_gate('t', 'Sex', 'income>50K', NULL, {Epsilon}, 0$)",
        $"assert_fair('t', 'Sex', 'income>50K', NULL, {Epsilon}, 1$)",
        $"unfairness_cells('t', 'Sex', 'income>50K', {Job}, {Epsilon}, k := 999$)",
        $"unfairness_cells('t', 'small', 'score', NULL, {Epsilon}, k := 999, bins := {{small: 0.1, score: [0, 0.3]}}$)",
    ];

    [SkippableTheory]
    [InlineData("postgresql", null)]
    [InlineData("postgresql", "n")]
    [InlineData("clickhouse", null)]
    [InlineData("clickhouse", "n")]
    public void Every_function_gives_on_a_server_exactly_what_it_gives_on_duckdb(string server, string weight)
    {
        using var session = Publish(ServerTable.FromUrl(Url(server)), weight);
        session.Refused += (_, cause) => Console.Error.WriteLine(cause);
        using var duckDb = Db.Open(DuckDbRows + "CREATE VIEW t AS FROM \"Odd \"\"People`\"");
        Assert.All(Calls, call =>
        {
            var expected = duckDb.Rows($"FROM {call.Replace("$", weight is null ? "" : $", weight := '{weight}'")}");
            Assert.NotEmpty(expected);
            Assert.Equal(expected, session.Connection.Rows($"FROM {call.Replace("$", "")}"));
        });
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void Chunks_are_refused_with_the_reason_and_data_dependent_refusals_say_no_more(string server)
    {
        using var session = Publish(ServerTable.FromUrl(Url(server)), maxCells: 5);
        Assert.Contains("chunk_size: needs a row order", session.Connection.Error("FROM repair_unfairness('t', 'Sex', 'n', NULL, 1, method := 'maxsat', chunk_size := 9)"));
        Assert.Equal(0, session.Connection.Spent());
        Assert.Contains("depends on the data", session.Connection.Error("FROM tvd_unfairness('t', 'Sex', 'n', NULL, 1)"));
        using var badWeights = Publish(ServerTable.FromUrl(Url(server)), weight: "income>50K");
        Assert.Contains("depends on the data", badWeights.Connection.Error("FROM tvd_unfairness('t', 'Sex', 'n', NULL, 1)"));
    }

    [SkippableFact]
    public void A_users_own_connection_or_data_source_serves_and_is_left_as_it_was()
    {
        using var open = RemoteUrl.Parse(Url("postgresql")).CreateConnection();
        using var dataSource = NpgsqlDataSource.Create(open.ConnectionString);
        using var closed = (ClickHouseConnection)RemoteUrl.Parse(Url("clickhouse")).CreateConnection();
        open.Open();
        foreach (var source in new[] { ServerTable.On(open, Table), ServerTable.On(dataSource, Table), ServerTable.On(closed, Table) })
        {
            using var session = Publish(source);
            Assert.Equal(2, session.Connection.Rows("FROM tvd_unfairness('t', 'Sex', 'n', NULL, 1) UNION ALL FROM mi_unfairness('t', 'Sex', 'n', NULL, 1)").Count);
        }

        Assert.Equal((System.Data.ConnectionState.Open, System.Data.ConnectionState.Closed), (open.State, closed.State));
    }

    [SkippableFact]
    public void A_case_blind_collation_merges_labels_and_one_persons_spelling_stays_hidden()
    {
        RunInPostgreSql("""
            CREATE COLLATION IF NOT EXISTS blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
            DROP TABLE IF EXISTS spelt; CREATE TABLE spelt (p text COLLATE blind, o int, extra json);
            INSERT INTO spelt VALUES ('ShArEd', 1, '{}'), ('SHARED', 2, '{}'); INSERT INTO spelt SELECT 'shared', 1, '{}' FROM generate_series(1, 99)
            """);
        using var session = Publish(ServerTable.FromUrl(Url("postgresql", "public.spelt")));
        Assert.Equal(0, session.Connection.MiUnfairness("t", "p ~ o | extra", 1e200).Value);
        Assert.Equal("shared", Assert.Single(session.Connection.UnfairnessCells("t", "p ~ o", 1e200)).Protected);
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void Only_counts_cross_the_wire(string server)
    {
        using var relay = new Relay(Url(server));
        using var session = Publish(ServerTable.FromUrl(relay.Url));
        long before = relay.BytesFromServer;
        Assert.Equal(3000, session.Connection.TvdUnfairness("t", "score ~ income>50K", 1, new() { Bins = new Dictionary<string, Bins> { ["score"] = Bins.AtEdges(1) } }).RowCount);
        Assert.InRange(relay.BytesFromServer - before, 1, 2999);
    }
}

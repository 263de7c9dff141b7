using System.Data;
using ClickHouse.Driver.ADO;
using Npgsql;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

public class ServerValueTests
{
    // So large that the noise is under one step of the grid, and the values are exact.
    private const string Epsilon = "1e200";
    private const string Job = "'it''s \"a` job\\'";
    private const string Tvd = "FROM tvd_unfairness('t', 'Sex', 'n', NULL, 1)";

    // In each call, $ stands for the weight argument that only DuckDB's side is given.
    private static readonly string[] Calls =
    [
        $"tvd_unfairness('t', 'sex', 'income>50K', NULL, {Epsilon}$)",
        $"repair_unfairness('t', ['Sex', {Job}], 'INCOME>50K', 'score', {Epsilon}$)",
        $"repair_unfairness('t', 'Sex', 'income>50K', {Job}, {Epsilon}, method := 'maxsat'$)",
        $"topk_contribution('t', 'small', 'Sex', NULL, {Epsilon}, k := 7$)",
        $"mi_unfairness('t', 'score', 'Sex', 'small', {Epsilon}, bins := {{score: 0.1, small: 10}}$)",
        $"total_unfairness('t', ['Sex ~ score', 'small ~ income>50K | Sex'], {Epsilon}, "
            + "bins := {small: [0, 0.7]}$)",
        $"unfairness_audit('t', ['Sex ~ score', 'Sex ~ income>50K'], {Epsilon}$)",
        $"fairness_gate('t', 'Sex', 'income>50K', NULL, {Epsilon}, 0$)",
        $"assert_fair('t', 'Sex', 'income>50K', NULL, {Epsilon}, 1$)",
        $"reweighing('t', 'Sex', 'income>50K', {Job}, {Epsilon}$)",
        $"unfairness_cells('t', 'Sex', 'income>50K', {Job}, {Epsilon}, k := 999$)",
        $"unfairness_cells('t', 'small', 'score', NULL, {Epsilon}, k := 999, "
            + "bins := {small: 0.1, score: [0, 0.3]}$)",
    ];

    [SkippableTheory]
    [InlineData("postgresql", null)]
    [InlineData("postgresql", "n")]
    [InlineData("clickhouse", null)]
    [InlineData("clickhouse", "n")]
    [InlineData("clickhouse-current", null)]
    [InlineData("clickhouse-current", "n")]
    public void Every_function_gives_on_a_server_exactly_what_it_gives_on_duckdb(string server, string weight)
    {
        using var session = Publish(Url(server), weight);
        session.Refused += (_, cause) => Console.Error.WriteLine(cause);
        using var duckDb = Db.Open(DuckDbRows + $"CREATE VIEW t AS FROM {Db.QuoteName(Table)}");
        string weightArgument = weight is null ? "" : $", weight := '{weight}'";
        Assert.All(Calls, call =>
        {
            var onDuckDb = duckDb.Rows("FROM " + call.Replace("$", weightArgument));
            var onServer = session.Connection.Rows("FROM " + call.Replace("$", ""));
            Assert.NotEmpty(onDuckDb);
            Assert.Equal(onDuckDb, onServer);
        });
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void Chunks_are_refused_with_the_reason_and_free_of_charge(string server)
    {
        using var session = Publish(Url(server));
        string message = session.Connection.Error(
            "FROM repair_unfairness('t', 'Sex', 'n', NULL, 1, method := 'maxsat', chunk_size := 9)");
        Assert.Contains("chunk_size: needs a row order", message);
        Assert.Equal(0, session.Connection.Spent());
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void Too_many_cells_are_refused_without_the_reason(string server)
    {
        using var session = Publish(Url(server), maxCells: 5);
        string error = session.Connection.Error($"FROM tvd_unfairness('t', 'Sex', 'n', NULL, {Epsilon})");
        Assert.Contains("depends on the data", error);
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void Bad_weights_are_found_when_the_table_is_published(string server)
    {
        string url = Url(server);
        Assert.True(Assert.Throws<UnfairnessException>(() => Publish(url, weight: "income>50K")).DependsOnData);
    }

    [SkippableFact]
    public void A_users_open_connection_serves_and_is_left_open()
    {
        using var connection = Connection<NpgsqlConnection>(Url("postgresql"));
        connection.Open();
        AssertServesTwoCallsInOneQuery(ServerTable.On(connection, Table));
        Assert.Equal(ConnectionState.Open, connection.State);
    }

    [SkippableFact]
    public void A_users_closed_connection_serves_and_is_left_closed()
    {
        using var connection = Connection<ClickHouseConnection>(Url("clickhouse"));
        AssertServesTwoCallsInOneQuery(ServerTable.On(connection, Table));
        Assert.Equal(ConnectionState.Closed, connection.State);
    }

    [SkippableFact]
    public void A_users_data_source_serves()
    {
        using var connection = Connection<NpgsqlConnection>(Url("postgresql"));
        using var dataSource = NpgsqlDataSource.Create(connection.ConnectionString);
        AssertServesTwoCallsInOneQuery(ServerTable.On(dataSource, Table));
    }

    [SkippableFact]
    public void A_case_blind_collation_merges_labels()
    {
        using var session = PublishThreeSpellingsOfOneLabel();
        var information = session.Connection.MiUnfairness("t", "p ~ o | extra", 1e200);
        Assert.Equal(0, information.Value);
    }

    [SkippableFact]
    public void One_persons_spelling_stays_hidden()
    {
        using var session = PublishThreeSpellingsOfOneLabel();
        var cells = session.Connection.UnfairnessCells("t", "p ~ o", 1e200);
        Assert.Equal("shared", Assert.Single(cells).Protected);
    }

    [SkippableTheory]
    [InlineData("postgresql")]
    [InlineData("clickhouse")]
    public void Only_counts_cross_the_wire(string server)
    {
        using var relay = new Relay(Url(server));
        using var session = Publish(relay.Url);
        var bins = new Dictionary<string, Bins> { ["score"] = Bins.AtEdges(1) };

        long before = relay.BytesFromServer;
        var tvd = session.Connection.TvdUnfairness("t", "score ~ income>50K", 1, new() { Bins = bins });
        long bytesSent = relay.BytesFromServer - before;

        Assert.Equal(3000, tvd.RowCount);
        Assert.InRange(bytesSent, 1, 2999);
    }

    [SkippableFact]
    public void A_gate_names_a_group_only_if_its_values_have_one_spelling()
    {
        RunInPostgreSql("""
            CREATE COLLATION IF NOT EXISTS blind (
                provider = icu, locale = 'und-u-ks-level2', deterministic = false);
            DROP TABLE IF EXISTS named;
            CREATE TABLE named (plain text, loose text COLLATE blind, o int);
            INSERT INTO named
            SELECT p, CASE WHEN i = 2 THEN upper(p) ELSE p END, (i % 8 < 1 + 4 * (i % 2))::int
            FROM generate_series(1, 800) AS i, LATERAL (SELECT (ARRAY['low', 'high'])[1 + i % 2] AS p) AS label
            """);
        using var session = Publish(Url("postgresql", "public.named"));
        var ratio = new MeasureOptions { Measure = "impact_ratio", Favorable = 1 };
        GroupRateResult Worst(string column) =>
            session.Connection.FairnessGate("t", $"{column} ~ o", 1000, 0.8, ratio).Judgement.Worst;

        Assert.Equal(("low", 400), (Worst("plain").Protected, Worst("plain").People));
        Assert.ThrowsAny<UnfairnessException>(
            () => session.Connection.FairnessGate("t", "loose ~ o", 1, 0.8, ratio with { Reference = "high" }));
        Assert.Equal(("(unnamed)", 400), (Worst("loose").Protected, Worst("loose").People));
    }

    private static void AssertServesTwoCallsInOneQuery(TableSource source)
    {
        using var session = Publish(source);
        var rows = session.Connection.Rows($"{Tvd} UNION ALL FROM mi_unfairness('t', 'Sex', 'n', NULL, 1)");
        Assert.Equal(2, rows.Count);
    }

    private static GuardedSession PublishThreeSpellingsOfOneLabel()
    {
        RunInPostgreSql("""
            CREATE COLLATION IF NOT EXISTS blind (
                provider = icu, locale = 'und-u-ks-level2', deterministic = false);
            DROP TABLE IF EXISTS spelt;
            CREATE TABLE spelt (p text COLLATE blind, o int, extra json);
            INSERT INTO spelt VALUES ('ShArEd', 1, '{}'), ('SHARED', 2, '{}');
            INSERT INTO spelt SELECT 'shared', 1, '{}' FROM generate_series(1, 99)
            """);
        return Publish(Url("postgresql", "public.spelt"));
    }
}

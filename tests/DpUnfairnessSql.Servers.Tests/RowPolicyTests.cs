using ClickHouse.Driver.ADO;
using Npgsql;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>A policy picks rows by what they hold, so their exact number tells of one person's value.</summary>
public class RowPolicyTests
{
    private const string Tvd = "FROM tvd_unfairness('t', 'p', 'o', NULL, 1)";

    [SkippableTheory]
    [InlineData("policed", true)]
    [InlineData("policed_as_invoker", true)]
    [InlineData("policed_as_reader", true)]
    [InlineData("policed_as_owner", false)]
    public void PostgreSql_has_a_private_size_where_a_policy_applies(string table, bool applies)
    {
        CreatePolicedTable();
        AssertSize(ServerTable.FromUrl(AsReader(table)), applies);
    }

    [SkippableFact]
    public void A_role_that_bypasses_the_policy_has_the_exact_size()
    {
        CreatePolicedTable();
        AssertSize(ServerTable.FromUrl($"{PostgreSql}?table=policed"), isPrivate: false);
    }

    [SkippableFact]
    public void A_users_transaction_is_left_as_it_was()
    {
        CreatePolicedTable();
        using var connection = Connection<NpgsqlConnection>(AsReader("policed"));
        connection.Open();
        using var transaction = connection.BeginTransaction();
        AssertSize(ServerTable.On(connection, "policed"), isPrivate: true);

        using var count = new NpgsqlCommand("SELECT count(*) FROM policed", connection);
        Assert.Equal(500L, count.ExecuteScalar());
    }

    [SkippableFact]
    public void A_policy_that_comes_after_publishing_stops_calls_free_of_charge()
    {
        CreatePolicedTable();
        RunInPostgreSql("ALTER TABLE policed DISABLE ROW LEVEL SECURITY");
        using var session = Publish(AsReader("policed"));
        RunInPostgreSql("ALTER TABLE policed ENABLE ROW LEVEL SECURITY");

        Assert.Contains("publish it again", session.Connection.Error(Tvd));
        Assert.Equal(0, session.Connection.Spent());
    }

    [SkippableTheory]
    [InlineData("policed", true)]
    [InlineData("policed_log", true)]
    [InlineData("policed_view", true)]
    [InlineData("policed_merge", true)]
    [InlineData("unpoliced", false)]
    [InlineData("unpoliced_merge", false)]
    public void ClickHouse_has_a_private_size_where_a_policy_applies(string table, bool applies) =>
        AssertSize(ServerTable.FromUrl(InClickHouse(table)), applies);

    [SkippableTheory]
    [InlineData("limit", "1")]
    [InlineData("offset", "100")]
    [InlineData("readonly", "1")]
    public void A_profile_cannot_hide_a_policy(string setting, string value)
    {
        using var connection = Connection<ClickHouseConnection>(InClickHouse("policed"));
        connection.CustomSettings[setting] = value;
        AssertSize(ServerTable.On(connection, "policed"), isPrivate: true);
    }

    [SkippableFact]
    public void A_policy_that_keeps_nobody_is_found()
    {
        string url = InClickHouse("policed");
        RunInClickHouse(url, "TRUNCATE TABLE policed", "INSERT INTO policed VALUES (0, 0)");
        List<string> warnings = [];
        using var session = Publish(ServerTable.FromUrl(url), warnings: warnings);
        Assert.Single(warnings);
    }

    private static void AssertSize(TableSource source, bool isPrivate)
    {
        List<string> warnings = [];
        using var session = Publish(source, warnings: warnings);
        var sizes = Enumerable.Range(0, 4).Select(_ => session.Connection.TvdUnfairness("t", "p ~ o", 0.01).RowCount);
        Assert.Equal(isPrivate, session.TablesOfPrivateSize.Contains("t"));
        if (isPrivate)
        {
            // The noise has a scale of 100 or more, so four exact sizes come less than once in 10^9.
            Assert.Contains(sizes, size => size != 500);
            Assert.Contains("only the rows that it lets through", Assert.Single(warnings));
        }
        else
        {
            Assert.All(sizes, size => Assert.Equal(1000, size));
            Assert.Empty(warnings);
        }
    }

    private static string AsReader(string table) =>
        $"{PostgreSql}?table={table}&options={Uri.EscapeDataString("-c role=policed_reader")}";

    private static void CreatePolicedTable() => RunInPostgreSql("""
        DROP TABLE IF EXISTS policed CASCADE;
        DO $$ BEGIN CREATE ROLE policed_reader; EXCEPTION WHEN duplicate_object THEN END $$;
        CREATE TABLE policed AS SELECT i % 3 AS p, i % 2 AS o FROM generate_series(1, 1000) i;
        ALTER TABLE policed ENABLE ROW LEVEL SECURITY;
        CREATE POLICY hired ON policed USING (o = 1);
        CREATE VIEW policed_as_invoker WITH (security_invoker) AS SELECT * FROM policed;
        CREATE VIEW policed_as_owner AS SELECT * FROM policed;
        CREATE VIEW policed_as_reader AS SELECT * FROM policed;
        ALTER VIEW policed_as_reader OWNER TO policed_reader;
        GRANT SELECT (p, o) ON policed, policed_as_invoker, policed_as_owner TO policed_reader
        """);

    // The engine's own configuration has the policies.
    private static string InClickHouse(string table)
    {
        const string Rows = "AS SELECT number % 3 AS p, number % 2 AS o FROM numbers(1000)";
        string url = Url("clickhouse-current", table);
        RunInClickHouse(
            url,
            $"CREATE OR REPLACE TABLE policed ENGINE = MergeTree ORDER BY o {Rows}",
            $"CREATE OR REPLACE TABLE policed_log ENGINE = Log {Rows}",
            $"CREATE OR REPLACE TABLE unpoliced ENGINE = MergeTree ORDER BY o {Rows}",
            "CREATE OR REPLACE VIEW policed_view AS SELECT * FROM policed",
            "CREATE OR REPLACE TABLE policed_merge AS policed ENGINE = Merge(default, '^policed$')",
            "CREATE OR REPLACE TABLE unpoliced_merge AS policed ENGINE = Merge(default, '^unpoliced$')");
        return url;
    }
}

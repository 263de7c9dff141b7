using System.Data.Common;
using System.Globalization;
using ClickHouse.Driver.ADO;
using Npgsql;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>The servers that .ci/servers starts, each loaded with the same rows as a DuckDB table.</summary>
internal static class TestServers
{
    public const string Table = "Odd \"People`";

    public const string DuckDbRows = """
        CREATE TABLE "Odd ""People`" AS SELECT
            ['f', 'F', 'ü', '女', '', 'NULL', NULL, e'tab\tand\\slash''', 'f '][1 + (hash(i) % 9)::INT] AS "Sex",
            [0, 1, NULL][1 + (hash(i, 'o') // 3 % (2 + hash(i) % 9 % 2))::INT] AS "income>50K",
            (hash(i, 'a') // 7 % 3)::INT AS "it's ""a` job\",
            [0.3, 0.7, 0.29, -0.1, 0, '-0.0'::DOUBLE, 'nan'::DOUBLE, 25, NULL]
                [1 + (hash(i, 's') // 11 % 9)::INT] AS score,
            score::FLOAT AS small,
            (hash(i, 'n') // 13 % 4)::BIGINT * 1000000000 AS n
        FROM range(3000) rows(i);
        """;

    private const string CreatePart = """
        CREATE TABLE part (
            Sex Nullable(String),
            `income>50K` Nullable(Int32),
            `it's "a\` job\\` Int32,
            score Nullable(Float64),
            small Nullable(Float32),
            n Int64
        ) ENGINE = MergeTree ORDER BY tuple()
        """;

    private static readonly Lazy<bool> PostgreSqlLoaded = new(LoadPostgreSql);
    private static readonly Lazy<bool> ClickHouseLoaded = new(LoadClickHouse);
    private static readonly Lazy<bool> CurrentClickHouseLoaded = new(LoadCurrentClickHouse);

    public static string CurrentClickHouse =>
        Needs.Setting("DPFAIR_TEST_CLICKHOUSE_CURRENT", "the engine that .ci/clickhouse-current starts");

    public static string PostgreSql =>
        Needs.Setting("DPFAIR_TEST_POSTGRESQL", "the PostgreSQL server that .ci/servers starts");

    public static string[] ClickHouse =>
        Needs.Setting("DPFAIR_TEST_CLICKHOUSE", "the two ClickHouse servers that .ci/servers starts").Split(',');

    /// <summary>The URL of a table. The first use of a server loads it.</summary>
    public static string Url(string server, string table = Table)
    {
        var (url, loaded) = server switch
        {
            "postgresql" => (PostgreSql, PostgreSqlLoaded),
            "clickhouse-current" => (CurrentClickHouse, CurrentClickHouseLoaded),
            _ => (ClickHouse[0], ClickHouseLoaded),
        };
        _ = loaded.Value;
        return $"{url}?table={Uri.EscapeDataString(table)}";
    }

    public static GuardedSession Publish(string url, string weight = null, int maxCells = 1000) =>
        Publish(ServerTable.FromUrl(url), weight, maxCells);

    public static GuardedSession Publish(
        TableSource source,
        string weight = null,
        int maxCells = 1000,
        string person = null,
        List<string> warnings = null)
    {
        var table = new PublishedTable("t", source) { Weight = weight, Person = person };
        var options = new UnfairnessOptions
        {
            Ledger = BudgetLedger.InMemory(1e300),
            MaxCells = maxCells,
            MinimumCharge = 0,
            OnWarning = warning => warnings?.Add(warning),
        };
        return new GuardedSession([table], options);
    }

    public static T Connection<T>(string url)
        where T : DbConnection => (T)RemoteUrl.Parse(url).CreateConnection();

    public static object RunInPostgreSql(string sql)
    {
        using var connection = Connection<NpgsqlConnection>($"{PostgreSql}?table=t");
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public static List<string> RunInClickHouse(int shard, params string[] statements) =>
        RunInClickHouse($"{ClickHouse[shard]}?table=t", statements);

    public static List<string> RunInClickHouse(string url, params string[] statements)
    {
        using var connection = Connection<ClickHouseConnection>(url);
        List<string> answers = [];
        foreach (string sql in statements)
        {
            using var command = new ClickHouseCommand(connection) { CommandText = sql };
            using var result = command.ExecuteRawResultAsync(default).Result;
            using var reader = new StreamReader(result.ReadDecompressedStreamAsync().Result);
            answers.Add(reader.ReadToEnd().Trim());
        }

        return answers;
    }

    private static bool LoadPostgreSql()
    {
        string[] rows = RowLiterals(PostgreSqlLiteral);
        RunInPostgreSql($"""
            DROP TABLE IF EXISTS "Odd ""People`";
            CREATE TABLE "Odd ""People`" (
                "Sex" text, "income>50K" int, "it's ""a` job\" int, score float8, small real, n bigint);
            INSERT INTO "Odd ""People`" VALUES {string.Join(",\n", rows)}
            """);
        return true;
    }

    private static bool LoadClickHouse()
    {
        string[] rows = RowLiterals(ClickHouseLiteral);
        for (int shard = 0; shard < 2; shard++)
        {
            var ownRows = rows.Where((_, index) => index % 2 == shard);
            string insert = $"INSERT INTO part VALUES {string.Join(",", ownRows)}";
            RunInClickHouse(shard, "DROP TABLE IF EXISTS part", CreatePart, insert);
        }

        RunInClickHouse(
            0,
            "DROP TABLE IF EXISTS `Odd \"People\\``",
            "CREATE TABLE `Odd \"People\\`` AS part ENGINE = Distributed(both, default, part)",
            "CREATE TABLE IF NOT EXISTS half_missing AS part ENGINE = Distributed(broken, default, part)");
        return true;
    }

    private static bool LoadCurrentClickHouse()
    {
        RunInClickHouse(
            $"{CurrentClickHouse}?table=t",
            "DROP TABLE IF EXISTS part",
            CreatePart,
            $"INSERT INTO part VALUES {string.Join(",", RowLiterals(ClickHouseLiteral))}",
            "CREATE OR REPLACE VIEW `Odd \"People\\`` AS SELECT * FROM part");
        return true;
    }

    private static string[] RowLiterals(Func<object, string> literal)
    {
        string Tuple(object[] row) => $"({string.Join(", ", row.Select(literal))})";

        using var db = Db.Open(DuckDbRows);
        var rows = db.Rows($"FROM {Db.QuoteName(Table)}");
        return [.. rows.Select(Tuple)];
    }

    private static string PostgreSqlLiteral(object value) => value switch
    {
        null => "NULL",
        string text => $"E'{Escape(text)}'",
        double or float => $"'{Digits(value)}'::float8",
        _ => Digits(value),
    };

    private static string ClickHouseLiteral(object value) => value switch
    {
        null => "NULL",
        string text => $"'{Escape(text)}'",
        double.NaN or float.NaN => "nan",
        _ => Digits(value),
    };

    private static string Escape(string text) => text.Replace(@"\", @"\\").Replace("'", @"\'");

    private static string Digits(object number) => Convert.ToString(number, CultureInfo.InvariantCulture);
}

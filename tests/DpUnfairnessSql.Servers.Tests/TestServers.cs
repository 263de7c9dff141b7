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
            [0.3, 0.7, 0.29, -0.1, 0, '-0.0'::DOUBLE, 'nan'::DOUBLE, 25, NULL][1 + (hash(i, 's') // 11 % 9)::INT] AS score,
            score::FLOAT AS small, (hash(i, 'n') // 13 % 4)::BIGINT * 1000000000 AS n
        FROM range(3000) rows(i);
        """;

    private static readonly Lazy<string> Values = new(() =>
    {
        using var db = Db.Open(DuckDbRows);
        static string Literal(object value) => value switch
        {
            null => "NULL",
            string text => $"ESCAPED'{text.Replace(@"\", @"\\").Replace("'", @"\'")}'",
            double.NaN or float.NaN => "NOT_A_NUMBER",
            double or float => $"FLOAT({Convert.ToString(value, CultureInfo.InvariantCulture)})",
            _ => $"{value}",
        };
        return string.Join(",\n", db.Rows("FROM \"Odd \"\"People`\"").Select(row => $"({string.Join(", ", row.Select(Literal))})"));
    });

    private static readonly Lazy<bool> PostgreSqlLoaded = new(() => RunInPostgreSql($"""
        DROP TABLE IF EXISTS "Odd ""People`";
        CREATE TABLE "Odd ""People`" ("Sex" text, "income>50K" int, "it's ""a` job\" int, score float8, small real, n bigint);
        INSERT INTO "Odd ""People`" VALUES {Floats("'$1'::float8").Replace("ESCAPED", "E").Replace("NOT_A_NUMBER", "'NaN'::float8")}
        """) is null);

    private static readonly Lazy<bool> ClickHouseLoaded = new(() =>
    {
        string[] rows = Floats("$1").Replace("ESCAPED", "").Replace("NOT_A_NUMBER", "nan").Split(",\n");
        foreach (int shard in new[] { 0, 1 })
        {
            RunInClickHouse(
                shard,
                "DROP TABLE IF EXISTS part",
                """
                CREATE TABLE part (Sex Nullable(String), `income>50K` Nullable(Int32), `it's "a\` job\\` Int32, score Nullable(Float64), small Nullable(Float32), n Int64)
                ENGINE = MergeTree ORDER BY tuple()
                """,
                $"INSERT INTO part VALUES {string.Join(",", rows.Where((_, index) => index % 2 == shard))}");
        }

        RunInClickHouse(
            0,
            "DROP TABLE IF EXISTS `Odd \"People\\``",
            "CREATE TABLE `Odd \"People\\`` AS part ENGINE = Distributed(both, default, part)",
            "CREATE TABLE IF NOT EXISTS half_missing AS part ENGINE = Distributed(broken, default, part)");
        return true;
    });

    public static string PostgreSql => Needs.Setting("DPFAIR_TEST_POSTGRESQL", "the PostgreSQL server that .ci/servers starts");

    public static string[] ClickHouse => Needs.Setting("DPFAIR_TEST_CLICKHOUSE", "the two ClickHouse servers that .ci/servers starts").Split(',');

    public static string Url(string server, string table = Table)
    {
        string url = server == "postgresql" ? PostgreSql : ClickHouse[0];
        _ = (server == "postgresql" ? PostgreSqlLoaded : ClickHouseLoaded).Value;
        return $"{url}?table={Uri.EscapeDataString(table)}";
    }

    public static GuardedSession Publish(TableSource source, string weight = null, int maxCells = 1000) =>
        new([new("t", source) { Weight = weight }], new() { Ledger = BudgetLedger.InMemory(1e300), MaxCells = maxCells });

    public static object RunInPostgreSql(string sql)
    {
        using var connection = (NpgsqlConnection)RemoteUrl.Parse($"{PostgreSql}?table=t").CreateConnection();
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public static List<string> RunInClickHouse(int shard, params string[] statements)
    {
        using var connection = (ClickHouseConnection)RemoteUrl.Parse($"{ClickHouse[shard]}?table=t").CreateConnection();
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

    private static string Floats(string form) => System.Text.RegularExpressions.Regex.Replace(Values.Value, @"FLOAT\(([^)]*)\)", form);
}

using DpUnfairnessSql.Counts;
using Npgsql;
using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>An error that one value causes would tell an analyst that the value is there.</summary>
public class ExtremeValueTests
{
    private const string Doubles = "0 -0.0 5e-324 -5e-324 2.3e-308 -1e-300 1e-200 -1e-200 0.3 -25 9007199254740993 "
        + "1e200 -1e200 1e293 1.7976931348623157e293 1.797693134862316e293 8.988465674311579e307 "
        + "8.98846567431158e307 1.7e308 1.7976931348623157e308 -1.7976931348623157e308 NaN Infinity -Infinity";

    private static readonly Bins[] ExtremeBins =
    [
        .. new[] { 1e-15, 1.2345678901234567e-15, 0.30000000000000004, 0.5, 1, 10, 123456789012345.67, 1e15 }
            .Select(Bins.OfWidth),
        Bins.AtEdges(double.MinValue, -double.Epsilon, 0, double.Epsilon, 1e-15, 1e15, double.MaxValue),
    ];

    [SkippableTheory]
    [InlineData("float8", "DOUBLE", Doubles)]
    [InlineData("numeric", "DOUBLE", Doubles)]
    [InlineData("real", "FLOAT", "0 1e-45 -1e-45 0.7 3.4028235e38 -3.4028235e38 NaN Infinity -Infinity")]
    [InlineData("smallint", "SMALLINT", "0 32767 -32768")]
    [InlineData("integer", "INTEGER", "0 2147483647 -2147483648")]
    [InlineData("bigint", "BIGINT", "0 9223372036854775807 -9223372036854775808")]
    [InlineData("numeric(38, 0)", "HUGEINT", "0 -99999999999999999999999999999999999999")]
    [InlineData("numeric(99, 99)", "DOUBLE", "0 1e-99 -1e-99 NaN")]
    [InlineData("numeric(900, 400)", "DOUBLE", "0 5e-324 -5e-324 1.7e308")]
    public void PostgreSql_bins_extremes_as_duckdb_does(string type, string duckDbType, string values)
    {
        var server = OnPostgreSql(type, values);
        using var db = Db.Open(TableSql(duckDbType, values));
        var duckDb = TableSource.DuckDb(db, "extremes");
        Assert.All(ExtremeBins, bins => Assert.Equal(Cells(duckDb, bins), Cells(server, bins)));
    }

    [SkippableFact]
    public void ClickHouse_bins_extremes_as_duckdb_does()
    {
        using var db = Db.Open(TableSql("DOUBLE", Doubles));
        var values = db.Rows("SELECT x FROM extremes WHERE x IS NOT NULL").Select(row => (double)row[0]);
        var rows = values.Select(value => $"({BitConverter.DoubleToUInt64Bits(value)})");
        RunInClickHouse(
            0,
            "DROP TABLE IF EXISTS extreme_bits",
            "CREATE TABLE extreme_bits (bits UInt64) ENGINE = Memory",
            $"INSERT INTO extreme_bits VALUES {string.Join(", ", rows)}",
            """
            CREATE VIEW IF NOT EXISTS extremes AS
            SELECT reinterpretAsFloat64(reinterpretAsString(bits)) AS x, 1 AS o FROM default.extreme_bits
            """);
        db.Run("DELETE FROM extremes WHERE x IS NULL");

        var server = ServerTable.FromUrl($"{TestServers.ClickHouse[0]}?table=extremes");
        var duckDb = TableSource.DuckDb(db, "extremes");
        var widths = ExtremeBins.Where(bins => bins.Width is not null);
        Assert.All(widths, bins => Assert.Equal(Cells(duckDb, bins), Cells(server, bins)));
    }

    [SkippableTheory]
    [InlineData("float8", "5e-324", 10, "[0, 10)")]
    [InlineData("float8", "-5e-324", 10, "[-10, 0)")]
    [InlineData("float8", "1.7e308", 0.5, "Infinity")]
    [InlineData("float8", "25", 1e-15, "[25, 25.000000000000001)")]
    [InlineData("numeric", "1e400", 10, "Infinity")]
    [InlineData("numeric", "-1e131071", 0.1, "-Infinity")]
    [InlineData("numeric", "-1e-16383", 0.1, "[-0.1, 0)")]
    [InlineData("numeric(2, -400)", "1e400", 10, "Infinity")]
    [InlineData("numeric(2, 400)", "1e-400", 10, "[0, 10)")]
    public void An_extreme_value_has_its_bin(string type, string value, double width, string label) =>
        Assert.Contains($"{label}: 1", Cells(OnPostgreSql(type, value), Bins.OfWidth(width)));

    [SkippableTheory]
    [InlineData("numeric", "1e400")]
    [InlineData("numeric", "1e-400")]
    [InlineData("float8", "5e-324")]
    [InlineData("float8", "1.7e308")]
    [InlineData("float8", "NaN")]
    public void An_extreme_weight_is_a_bad_weight_and_no_error(string type, string value)
    {
        var source = OnPostgreSql(type, value);
        RunInPostgreSql("DELETE FROM extremes WHERE x IS NULL");
        var schema = source.Describe(default);
        Assert.Equal(-1, source.SumWeights(schema["x"], People.OnePerRow, default));
    }

    [Theory]
    [InlineData("UHUGEINT", "0 340282366920938463463374607431768211455")]
    [InlineData("HUGEINT", "-170141183460469231731687303715884105728 170141183460469231731687303715884105727")]
    [InlineData("UBIGINT", "0 18446744073709551615")]
    [InlineData("TINYINT", "-128 127")]
    [InlineData("DECIMAL(38, 37)", "-1e-37 9.9999999999999999999999999999999999999")]
    public void DuckDb_keeps_the_ends_of_its_own_types_apart(string type, string values)
    {
        using var db = Db.Open(TableSql(type, values));
        var source = TableSource.DuckDb(db, "extremes");
        var narrowBins = ExtremeBins.Where(bins => bins.Width is not > 100);
        Assert.All(narrowBins, bins => Assert.Equal(3, Cells(source, bins).Length));
    }

    [Fact]
    public void DuckDb_spells_the_least_and_greatest_value_of_every_type()
    {
        using var db = Db.Open("CREATE TABLE every AS SELECT *, 1 AS o FROM test_all_types()");
        var source = TableSource.DuckDb(db, "every");
        var columns = db.Rows("DESCRIBE FROM test_all_types()").Select(row => (string)row[0]);
        Assert.All(columns, column => Assert.Equal(3, Cells(source, bins: null, column).Length));
    }

    [SkippableTheory]
    [InlineData("json", "1 2")]
    [InlineData("json[]", "{1} {{1},{2}}")]
    [InlineData("point[]", "{} {NULL}")]
    [InlineData("xid", "1 2")]
    [InlineData("jsonpath", "$.a $.b")]
    [InlineData("int[]", "{1} {{1},{2}}")]
    [InlineData("timestamptz", "infinity 294276-12-30")]
    [InlineData("interval", "P178000000Y P-178000000Y")]
    public void PostgreSql_groups_values_of_awkward_types(string type, string values) =>
        Assert.Equal(3, Cells(OnPostgreSql(type, values), bins: null).Length);

    [SkippableFact]
    public void A_label_that_is_not_utf8_is_read_as_latin1()
    {
        RunInPostgreSql("DROP DATABASE IF EXISTS any_bytes");
        RunInPostgreSql("CREATE DATABASE any_bytes ENCODING 'SQL_ASCII' LOCALE 'C' TEMPLATE template0");
        string url = $"{PostgreSql}?dbname=any_bytes&table=t";
        using var connection = Connection<NpgsqlConnection>(url);
        connection.Open();
        using var create = new NpgsqlCommand(
            @"CREATE TABLE t AS SELECT unnest(ARRAY[E'caf\351', '女']) AS x, 1 AS o", connection);
        create.ExecuteNonQuery();

        Assert.Equal(["café: 1", "女: 1"], Cells(ServerTable.FromUrl(url), bins: null));
    }

    private static string TableSql(string type, string values) => $"""
        DROP TABLE IF EXISTS extremes;
        CREATE TABLE extremes (x {type}, o int DEFAULT 1);
        INSERT INTO extremes (x) VALUES ('{values.Replace(" ", "'), ('")}');
        INSERT INTO extremes (x) VALUES (NULL)
        """;

    private static TableSource OnPostgreSql(string type, string values)
    {
        RunInPostgreSql(TableSql(type, values));
        return ServerTable.FromUrl($"{PostgreSql}?table=extremes");
    }

    /// <summary>Each label with its count.</summary>
    private static string[] Cells(TableSource source, Bins bins, string column = "x")
    {
        var recoding = new Recoding { Bins = bins };
        var plan = new MeasureOptions().PlanFor([new([column], ["o"])]) with
        {
            NeedsLabels = true,
            Recodings = new Dictionary<string, Recoding> { [column] = recoding },
        };
        var schema = source.Describe(default);
        source.Rehearse(plan, schema, default);
        var tally = source.Count(plan, schema, default)[0];
        var cells = tally.Cells.Zip(tally.Spellings, (cell, keys) => $"{recoding.TextOf(keys[0])}: {cell.Count}");
        return [.. cells.Order(StringComparer.Ordinal)];
    }
}

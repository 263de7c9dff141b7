using Dapper;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public class SourceTests
{
    private static string Tvd(string source) => $"tvd_unfairness('{source.Replace("'", "''")}', 'sex', 'hired', NULL, 'inf')";

    [Theory]
    [InlineData("CREATE TEMP TABLE t AS FROM people; CREATE TABLE t AS FROM people LIMIT 1", "t")]
    [InlineData("CREATE VIEW t AS FROM people", "T")]
    [InlineData("BEGIN; CREATE TABLE t AS FROM people LIMIT 0; INSERT INTO t FROM people", "t")]
    [InlineData("ATTACH ':memory:' AS other; CREATE SCHEMA other.s; CREATE TABLE other.s.t AS FROM people", "other.s.t")]
    [InlineData("ATTACH ':memory:' AS other; CREATE TABLE other.t AS FROM people; CREATE TABLE t AS FROM people LIMIT 1; USE other", "t")]
    [InlineData("CREATE TABLE \"it's a.table\" AS FROM people", "\"it's a.table\"")]
    [InlineData("CREATE TABLE \"order\" AS FROM people", "order")]
    [InlineData("CREATE TABLE counted AS FROM people", "counted")]
    public void The_source_is_what_the_callers_own_query_would_read(string setup, string source)
    {
        using var db = Db.Open(Db.People + setup);
        Expected.Close(0.02, db.Value(Tvd(source)));
    }

    [Fact]
    public void A_cte_hides_the_table_of_its_name()
    {
        using var db = Db.Open();
        Assert.Equal(500L, db.One($"WITH people AS (FROM main.people WHERE job = 0) SELECT row_count FROM {Tvd("people")}"));
    }

    [Theory]
    [InlineData("it's.v1.parquet")]
    [InlineData("people.csv")]
    public void A_file_is_read_by_its_absolute_or_relative_path(string name)
    {
        using var folder = new TempFolder();
        using var db = Db.Open(Db.People + $"COPY people TO '{folder[name].Replace("'", "''")}'");
        Expected.Close(0.02, db.Value(Tvd(folder[name])));
        Expected.Close(0.02, db.Value(Tvd("./" + Path.GetRelativePath(".", folder[name]))));
    }

    [Theory]
    [InlineData("")]
    [InlineData(";access_mode=READ_ONLY")]
    public void A_database_file_is_measured_and_left_byte_for_byte(string mode)
    {
        using var folder = new TempFolder();
        Db.Open(settings: $"Data Source={folder["db.duckdb"]}").Dispose();
        byte[] before = File.ReadAllBytes(folder["db.duckdb"]);
        using (var db = Db.Open("SELECT 1", new() { Ledger = BudgetLedger.OpenOrCreate(folder["ledger"], 1) }, $"Data Source={folder["db.duckdb"]}{mode}"))
        {
            Assert.Equal(1000, db.TvdUnfairness("people", "sex ~ hired", 1).RowCount);
        }

        Assert.Equal(before, File.ReadAllBytes(folder["db.duckdb"]));
    }

    [Fact]
    public void Every_argument_can_be_a_prepared_parameter()
    {
        using var db = Db.Open(Db.People + "PREPARE p AS SELECT value FROM topk_contribution($1, $2, $3, $4, $5, k := $6)");
        Expected.Close(0.05, db.Number("EXECUTE p('people', 'sex', 'hired', NULL, 'inf', 1)"));
        Expected.Close(0.075, db.Number("EXECUTE p('people', ['sex'], 'hired', ['job'], 'inf', 3)"));
        Expected.Close(0.02, db.QuerySingle<double>("SELECT value FROM tvd_unfairness($t, $p, 'hired', NULL, $e)", new { t = "people", p = "sex", e = double.PositiveInfinity }));
    }

    [Fact]
    public void Concurrent_connections_get_their_own_values_and_share_one_tally()
    {
        using var db = Db.Open();
        DuckDBConnection[] others = [.. Enumerable.Range(0, 6).Select(_ => db.Duplicate())];
        Parallel.For(0, others.Length, index =>
        {
            using var own = others[index];
            own.Open();
            own.RegisterUnfairnessFunctions();
            own.Run($"CREATE TEMP TABLE mine AS FROM people LIMIT {100 + index}");
            Assert.All(Enumerable.Range(0, 10), _ => Assert.Equal(100 + index, own.TvdUnfairness("mine", "sex ~ hired", 0.1).RowCount));
        });
        Assert.Equal(6, db.Spent());
    }

    [Theory]
    [InlineData("", 18)]
    [InlineData(";perfect_ht_threshold=3", 3)]
    [InlineData(";lock_configuration=true", 12)]
    public void Registering_widens_direct_grouping_unless_the_user_has_decided(string setting, int threshold)
    {
        using var db = Db.Open(settings: $"Data Source=:memory:{setting}");
        Assert.Equal(threshold, db.Number("SELECT current_setting('perfect_ht_threshold')"));
    }

    [Fact]
    public void Registering_again_after_a_rollback_brings_the_functions_back()
    {
        using var db = new DuckDBConnection("Data Source=:memory:");
        db.Open();
        db.Run(Db.People + "BEGIN");
        db.RegisterUnfairnessFunctions();
        Expected.Close(0.02, db.Value(Tvd("people")));
        db.Run("ROLLBACK");
        Assert.Contains("RegisterUnfairnessFunctions", Assert.Throws<UnfairnessException>(() => db.TvdUnfairness("people", "sex ~ hired", 1)).Message);
        db.RegisterUnfairnessFunctions();
        Expected.Close(0.02, db.Value(Tvd("people")));
    }
}

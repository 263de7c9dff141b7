using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public sealed class GuardedSessionTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly DuckDBConnection _owner;
    private readonly GuardedSession _session;
    private readonly List<Exception> _refusals = [];

    public GuardedSessionTests()
    {
        var options = new UnfairnessOptions { Ledger = BudgetLedger.InMemory(1e20), MaxCells = 500 };
        _owner = Db.Open(Db.People + $"""
            COPY people TO '{_folder["people.csv"]}'; COPY people TO '{_folder["people.parquet"]}';
            ATTACH '{_folder["db.duckdb"]}' AS file; CREATE TABLE file.people AS FROM people; DETACH file;
            CREATE TABLE grouped AS SELECT sex::ENUM('f', 'm', 'secret-label') AS sex, hired, count(*) AS n FROM people GROUP BY ALL;
            CREATE VIEW broken AS SELECT name::INT AS p, hired AS o, name FROM people;
            CREATE TABLE hard AS SELECT hash(i) % 22 AS p, hash(i + 99999) % 22 AS o FROM range(20000) rows(i);
            CREATE SEQUENCE reads;
            CREATE VIEW endless AS SELECT nextval('reads') % 2 AS p, 1 AS o FROM range(1000000000000000);
            """, options);
        PublishedTable Whole(string name) => new(name, TableSource.DuckDb(_owner, name));
        _session = new(
            [
                new("staff", TableSource.DuckDb(_owner, "people")) { Columns = ["sex", "hired", "job", "AGE"] },
                new("grouped", TableSource.DuckDb(_owner, "grouped")) { Weight = "n" },
                Whole("broken"), Whole("hard"), Whole("endless"),
            ],
            options);
        _session.Refused += (_, cause) => _refusals.Add(cause);
    }

    private DuckDBConnection Analyst => _session.Connection;

    public void Dispose()
    {
        _session.Dispose();
        _owner.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("tvd_unfairness('$', 'age', 'hired', 'job', 1e16, bins := {age: 10}, method := 'stratified')")]
    [InlineData("repair_unfairness('$', 'sex', 'hired', NULL, 1e16, method := 'maxsat', chunk_size := 30)")]
    [InlineData("topk_contribution('$', ['sex', 'job'], 'hired', [], 1e16, k := 3)")]
    [InlineData("mi_unfairness('$', 'sex', 'hired', NULL, 1e16)")]
    [InlineData("total_unfairness('$', ['sex ~ hired', 'age ~ job'], 1e16)")]
    [InlineData("unfairness_audit('$', ['sex ~ hired', 'age ~ job'], 1e16)")]
    [InlineData("fairness_gate('$', 'sex', 'hired', NULL, 1e16, 0.01)")]
    [InlineData("assert_fair('$', 'sex', 'hired', NULL, 1e16, 0.1)")]
    [InlineData("unfairness_cells('$', 'age', 'hired', 'sex', 1e16, bins := {age: [40]})")]
    public void The_analyst_gets_the_owners_functions_with_the_same_columns_and_values(string call)
    {
        string Rounded(string table) => $"SELECT coalesce(round(TRY_CAST(COLUMNS(*) AS DOUBLE), 9)::VARCHAR, COLUMNS(*)::VARCHAR) FROM {call.Replace("$", table)}";
        Assert.Equal(_owner.Rows($"DESCRIBE FROM {call.Replace("$", "people")}"), Analyst.Rows($"DESCRIBE FROM {call.Replace("$", "staff")}"));
        Assert.Equal(0, Analyst.Spent());
        Assert.Equal(_owner.Rows(Rounded("people")), Analyst.Rows(Rounded("staff")));
        Assert.Equal(2, Analyst.PrivacyLedger().Count);
    }

    [Fact]
    public void The_listing_has_the_published_columns_and_no_others()
    {
        Assert.Equal(
            ["staff.sex VARCHAR", "staff.hired BOOLEAN", "staff.job BIGINT", "staff.age BIGINT", "grouped.sex ENUM", "grouped.hired BOOLEAN"],
            Analyst.PublishedTables().Take(6).Select(column => $"{column.TableName}.{column.ColumnName} {column.DataType}"));
        _owner.TvdUnfairness("people", "sex ~ hired", 1);
        Assert.Null(Assert.Single(Analyst.PrivacyLedger()).Source);
    }

    [Fact]
    public void The_analyst_can_keep_and_join_results_and_the_curators_weight_applies()
    {
        Analyst.Run("CREATE TABLE mine AS FROM tvd_unfairness('staff', 'sex', 'hired', NULL, 1e16)");
        Assert.Equal(1000L, Analyst.One("""
            SELECT row_count FROM mine JOIN tvd_unfairness('grouped', 'sex', 'hired', NULL, 1e16) AS g USING (row_count),
                mi_unfairness('staff', 'job', 'hired', NULL, 1) AS other(a, b, c, d, e, f, g, h, i)
            WHERE abs(mine.value - g.value) < 1e-9
            """));
    }

    [Theory]
    [InlineData("FROM staff")]
    [InlineData("FROM people")]
    [InlineData("FROM query_table('people')")]
    [InlineData("FROM tvd_unfairness('people', 'sex', 'hired', NULL, 1)")]
    [InlineData("FROM tvd_unfairness('$/people.csv', 'sex', 'hired', NULL, 1)")]
    [InlineData("FROM unfairness_cells('staff', 'name', 'hired', NULL, 1)")]
    [InlineData("FROM unfairness_cells('staff', 'rowid', 'hired', NULL, 1)")]
    [InlineData("FROM unfairness_cells('staff', 'sex', 'hired', NULL, 1, weight := 'age')")]
    [InlineData("FROM unfairness_cells('grouped', 'n', 'hired', NULL, 1)")]
    [InlineData("FROM tvd_unfairness('broken', 'name', 'o', NULL, 1, bins := {name: 1})")]
    [InlineData("FROM repair_unfairness('grouped', 'sex', 'hired', NULL, 1, method := 'maxsat', chunk_size := 1)")]
    [InlineData("FROM tvd_unfairness('staff', 'sex', 'hired', NULL, 'inf')")]
    [InlineData("FROM dpfair_guarded(NULL)")]
    [InlineData("""FROM dpfair_guarded('{"function": "unfairness_cells", "source": "staff", "protected": "name", "outcome": "sex", "epsilon": "1"}')""")]
    [InlineData("FROM '$/people.csv'")]
    [InlineData("FROM read_parquet('$/people.parquet')")]
    [InlineData("FROM parquet_metadata('$/people.parquet')")]
    [InlineData("FROM read_text('$/people.csv')")]
    [InlineData("FROM read_blob('$/db.duckdb')")]
    [InlineData("FROM read_json('$/people.csv')")]
    [InlineData("FROM read_duckdb('$/db.duckdb')")]
    [InlineData("FROM sniff_csv('$/people.csv')")]
    [InlineData("FROM glob('$/*')")]
    [InlineData("ATTACH '$/db.duckdb' AS stolen")]
    [InlineData("CREATE TABLE t(a TEXT); COPY t FROM '$/people.csv'")]
    [InlineData("COPY (SELECT 1) TO '$/new.csv'")]
    [InlineData("EXPORT DATABASE '$/new'")]
    [InlineData("IMPORT DATABASE '$'")]
    [InlineData("LOAD '$/people.duckdb_extension'")]
    [InlineData("INSTALL '$/people.duckdb_extension'")]
    [InlineData("SET enable_external_access = true")]
    [InlineData("RESET lock_configuration")]
    [InlineData("SET allowed_directories = ['$']")]
    [InlineData("SET temp_directory = '$'")]
    [InlineData("PRAGMA profiling_output = '$/new.json'")]
    public void An_ordinary_way_to_the_rows_is_refused_free_of_charge(string sql)
    {
        Assert.DoesNotContain("secret", Analyst.Error(sql.Replace("$", _folder.Root)));
        Assert.Equal(0, _owner.Spent());
        Assert.Equal(3, Directory.GetFileSystemEntries(_folder.Root).Length);
    }

    [Fact]
    public void An_unpublished_column_is_refused_as_one_that_does_not_exist()
    {
        string Refusal(string column) => Assert.Throws<UnfairnessException>(() => Analyst.TvdUnfairness("staff", $"{column} ~ hired", 1)).Message;
        Assert.Equal(Refusal("nume").Replace("nume", "name"), Refusal("name"));
    }

    [Fact]
    public void Every_refusal_that_depends_on_the_data_is_charged_and_reads_the_same()
    {
        string[] calls = ["'broken', 'p', 'o', NULL, 1", "'broken', 'name', 'o', NULL, 1", "'hard', 'p', 'o', NULL, 1"];
        string message = Assert.Single(calls.Select(call => Analyst.Error($"FROM repair_unfairness({call}, method := 'maxsat', timeout := 0.01)")).Distinct());
        Assert.Contains("depends on the data", message);
        Assert.Equal(3, Analyst.Spent());
        Assert.Equal([true, false, false], _refusals.Select(cause => cause.Message.Contains("secret-")));
    }

    [Fact]
    public void A_tiny_timeout_cannot_ask_whether_anyone_lies_beyond_an_edge()
    {
        foreach (int edge in new[] { 77, 78 })
        {
            string call = $"FROM repair_unfairness('$', 'age', 'hired', NULL, 1, method := 'maxsat', timeout := 1e-12, bins := {{age: [{edge}]}})";
            Assert.Single(Analyst.Rows(call.Replace("$", "staff")));
            Assert.Contains("timeout:", _owner.Error(call.Replace("$", "people")));
        }
    }

    [Fact]
    public async Task Cancelling_the_analysts_query_stops_the_counting()
    {
        using var watcher = _owner.Duplicate();
        watcher.Open();
        using var command = new DuckDBCommand("FROM tvd_unfairness('endless', 'p', 'o', NULL, 1)", Analyst);
        var query = Task.Run(command.ExecuteNonQuery);
        Child.WaitUntil(() => watcher.One("SELECT last_value FROM duckdb_sequences()") is > 10_000L);
        command.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => query.WaitAsync(TimeSpan.FromMinutes(1)));

        // The curator's connection runs one query at a time, so this returns only if the endless one has stopped.
        Assert.Equal(1000, (await Analyst.TvdUnfairnessAsync("staff", "sex ~ hired", 1).WaitAsync(TimeSpan.FromMinutes(1))).RowCount);
        Assert.Equal(2, Analyst.Spent());
    }

    [Fact]
    public void A_session_leaves_the_threads_to_the_curators_instance()
    {
        const string Threads = "SELECT current_setting('threads')";
        _owner.Run("SET threads = 3");
        using var session = new GuardedSession([new("people", TableSource.DuckDb(_owner, "people"))], Db.Capped(1));
        Assert.Equal(1L, session.Connection.One(Threads));
        Assert.Equal(3L, _owner.One(Threads));
    }

    [Fact]
    public void A_session_needs_a_cap_and_keeps_it()
    {
        Assert.Contains("needs a cap", Assert.Throws<UnfairnessException>(() => new GuardedSession([], new())).Message);
        Assert.Throws<UnfairnessException>(() => Analyst.RegisterUnfairnessFunctions(Db.Capped(1e30)));
        Assert.Throws<BudgetExceededException>(() => Analyst.TvdUnfairness("staff", "sex ~ hired", 1e21));
    }

    [Fact]
    public void A_result_longer_than_a_chunk_arrives_whole()
    {
        _owner.Run("CREATE TABLE wide AS SELECT i % 3000 AS p, 1 AS o FROM range(6000) rows(i)");
        using var session = new GuardedSession([new("wide", TableSource.DuckDb(_owner, "wide"))], Db.Capped(1000));
        Assert.Equal(3000, session.Connection.UnfairnessCells("wide", "p ~ o", 1000, new() { K = 5000 }).DistinctBy(cell => cell.Protected).Count());
    }
}

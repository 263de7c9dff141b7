using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public sealed class GuardedSessionTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly TempFolder _folder = new();
    private readonly DuckDBConnection _owner;
    private readonly GuardedSession _session;
    private readonly List<Exception> _refusals = [];

    public GuardedSessionTests()
    {
        var options = new UnfairnessOptions { Ledger = BudgetLedger.InMemory(1e20), MaxCells = 500, MinimumCharge = 0 };
        _owner = Db.Open(Db.People + $"""
            COPY people TO '{_folder["people.csv"]}';
            COPY people TO '{_folder["people.parquet"]}';
            ATTACH '{_folder["db.duckdb"]}' AS file;
            CREATE TABLE file.people AS FROM people;
            DETACH file;

            CREATE TABLE grouped AS
                SELECT sex::ENUM('f', 'm', 'secret-label') AS sex, hired, count(*) AS n
                FROM people GROUP BY ALL;
            CREATE VIEW broken AS SELECT name::INT AS p, hired AS o, name FROM people;
            CREATE TABLE hard AS
                SELECT hash(i) % 22 AS p, hash(i + 99999) % 22 AS o FROM range(20000) rows(i);
            CREATE SEQUENCE reads;
            CREATE VIEW endless AS SELECT nextval('reads') % 2 AS p, 1 AS o FROM range(1000000000000000);
            """, options);
        var staff = new PublishedTable("staff", Source("people"))
        {
            Columns = ["sex", "hired", "job", "AGE"],
            AllowCustomMaxSat = true,
        };
        var grouped = new PublishedTable("grouped", Source("grouped")) { Weight = "n" };
        _session = new([staff, grouped, Whole("broken"), Whole("hard"), Whole("endless")], options);
        _session.Refused += (_, cause) => _refusals.Add(cause);
    }

    /// <summary>A call of each function, with $ for the source.</summary>
    public static TheoryData<string> Calls =>
    [
        "tvd_unfairness('$', 'age', 'hired', 'job', 1e16, bins := {age: 10}, method := 'stratified')",
        "repair_unfairness('$', 'sex', 'hired', NULL, 1e16, method := 'maxsat', chunk_size := 1000)",
        "topk_contribution('$', ['sex', 'job'], 'hired', [], 1e16, k := 3)",
        "mi_unfairness('$', 'sex', 'hired', NULL, 1e16)",
        "total_unfairness('$', ['sex ~ hired', 'age ~ job'], 1e16)",
        "unfairness_audit('$', ['sex ~ hired', 'age ~ job'], 1e16)",
        "fairness_gate('$', 'sex', 'hired', NULL, 1e16, 0.01)",
        "assert_fair('$', 'sex', 'hired', NULL, 1e16, 0.1)",
        "unfairness_cells('$', 'age', 'hired', 'sex', 1e16, bins := {age: [40]})",
    ];

    private DuckDBConnection Analyst => _session.Connection;

    public void Dispose()
    {
        _session.Dispose();
        _owner.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Calls))]
    public void The_analyst_gets_the_owners_columns_free_of_charge(string call)
    {
        string describe = $"DESCRIBE FROM {call}";
        var owners = _owner.Rows(describe.Replace("$", "people"));
        var analysts = Analyst.Rows(describe.Replace("$", "staff"));
        Assert.Equal(owners, analysts);
        Assert.Equal(0, Analyst.Spent());
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Calls))]
    public void The_analyst_gets_the_owners_values_from_the_same_budget(string call)
    {
        const string RoundedNumbers = "round(TRY_CAST(COLUMNS(*) AS DOUBLE), 9)::VARCHAR";
        string query = $"SELECT coalesce({RoundedNumbers}, COLUMNS(*)::VARCHAR) FROM {call}";
        var owners = _owner.Rows(query.Replace("$", "people"));
        var analysts = Analyst.Rows(query.Replace("$", "staff"));
        Assert.Equal(owners, analysts);
        Assert.Equal(2, Analyst.PrivacyLedger().Count);
    }

    [Fact]
    public void The_listing_has_the_published_columns_and_no_others()
    {
        string[] published =
        [
            "staff.sex VARCHAR", "staff.hired BOOLEAN", "staff.job BIGINT", "staff.age BIGINT",
            "grouped.sex ENUM", "grouped.hired BOOLEAN",
        ];
        var listed = Analyst.PublishedTables()
            .Select(column => $"{column.TableName}.{column.ColumnName} {column.DataType}");
        Assert.Equal(published, listed.Take(6));
    }

    [Fact]
    public void The_ledger_does_not_name_an_unpublished_source()
    {
        _owner.TvdUnfairness("people", "sex ~ hired", 1);
        var charge = Assert.Single(Analyst.PrivacyLedger());
        Assert.Null(charge.Source);
    }

    [Fact]
    public void The_analyst_can_keep_and_join_results()
    {
        Analyst.Run("CREATE TABLE mine AS FROM tvd_unfairness('staff', 'sex', 'hired', NULL, 1e16)");
        Assert.Equal(1000L, Analyst.One("""
            SELECT row_count
            FROM mine
                JOIN tvd_unfairness('grouped', 'sex', 'hired', NULL, 1e16) AS g USING (row_count),
                mi_unfairness('staff', 'job', 'hired', NULL, 1) AS other(a, b, c, d, e, f, g, h, i)
            WHERE abs(mine.value - g.value) < 1e-9
            """));
    }

    [Fact]
    public void The_curators_weight_applies()
    {
        var result = Analyst.TvdUnfairness("grouped", "sex ~ hired", 1e16);
        Assert.Equal(1000, result.RowCount);
        Expected.Close(0.02, result.Value);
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
    [InlineData("""
        FROM dpfair_guarded('{
            "function": "unfairness_cells", "source": "staff",
            "protected": "name", "outcome": "sex", "epsilon": "1"
        }')
        """)]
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
        string message = Analyst.Error(sql.Replace("$", _folder.Root));
        Assert.DoesNotContain("secret", message);
        Assert.Equal(0, _owner.Spent());
        Assert.Equal(3, Directory.GetFileSystemEntries(_folder.Root).Length);
    }

    [Fact]
    public void An_unpublished_column_is_refused_as_one_that_does_not_exist()
    {
        string absent = Refusal(() => Analyst.TvdUnfairness("staff", "nume ~ hired", 1));
        string unpublished = Refusal(() => Analyst.TvdUnfairness("staff", "name ~ hired", 1));
        Assert.Equal(absent.Replace("nume", "name"), unpublished);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Every_refusal_that_depends_on_the_data_is_charged_and_reads_the_same()
    {
        string message = Assert.Single(FailOnTheDataInThreeWays().Distinct());
        Assert.Contains("depends on the data", message);
        Assert.Equal(3000, Analyst.Spent());
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_refusal_of_maxsat_points_to_chunk_size() =>
        Assert.All(FailOnTheDataInThreeWays(), message => Assert.Contains("set chunk_size", message));

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_curator_hears_the_cause_of_each_refusal()
    {
        FailOnTheDataInThreeWays();
        var quotesARow = _refusals.Select(cause => cause.Message.Contains("secret-"));
        Assert.Equal([true, false, false], quotesARow);
    }

    [Theory]
    [InlineData(77)]
    [InlineData(78)]
    public void A_tiny_timeout_cannot_ask_whether_anyone_lies_beyond_an_edge(int edge)
    {
        string CallOn(string source) => $$"""
            FROM repair_unfairness(
                '{{source}}', 'age', 'hired', NULL, 1,
                method := 'maxsat', timeout := 1e-12, bins := {age: [{{edge}}]})
            """;
        Assert.Single(Analyst.Rows(CallOn("staff")));
        Assert.Contains("timeout:", _owner.Error(CallOn("people")));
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
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => query.WaitAsync(Patience));

        // The curator's connection runs one query at a time, so this waits for the endless one to stop.
        var next = await Analyst.TvdUnfairnessAsync("staff", "sex ~ hired", 1).WaitAsync(Patience);
        Assert.Equal(1000, next.RowCount);
        Assert.Equal(2, Analyst.Spent());
    }

    [Fact]
    public void A_session_leaves_the_threads_to_the_curators_instance()
    {
        const string Threads = "SELECT current_setting('threads')";
        _owner.Run("SET threads = 3");
        using var session = new GuardedSession([Whole("people")], Db.Capped(1));
        Assert.Equal(1L, session.Connection.One(Threads));
        Assert.Equal(3L, _owner.One(Threads));
    }

    [Fact]
    public void A_session_needs_a_cap()
    {
        var uncapped = new UnfairnessOptions();
        Assert.Contains("needs a cap", Refusal(() => new GuardedSession([], uncapped)));
    }

    [Fact]
    public void A_session_keeps_its_cap()
    {
        var higherCap = Db.Capped(1e30);
        Assert.Throws<UnfairnessException>(() => Analyst.RegisterUnfairnessFunctions(higherCap));
        Assert.Throws<BudgetExceededException>(() => Analyst.TvdUnfairness("staff", "sex ~ hired", 1e21));
    }

    [Fact]
    public void A_result_longer_than_a_chunk_arrives_whole()
    {
        _owner.Run("CREATE TABLE wide AS SELECT i % 3000 AS p, 1 AS o FROM range(6000) rows(i)");
        using var session = new GuardedSession([Whole("wide")], Db.Capped(1000));
        var cells = session.Connection.UnfairnessCells("wide", "p ~ o", 1000, new() { K = 5000 });
        Assert.Equal(3000, cells.DistinctBy(cell => cell.Protected).Count());
    }

    private static string Refusal(Func<object> call) => Assert.Throws<UnfairnessException>(call).Message;

    private TableSource Source(string table) => TableSource.DuckDb(_owner, table);

    private PublishedTable Whole(string table) => new(table, Source(table));

    /// <summary>The analyst's errors for a failed cast, too many cells and a solver's timeout.</summary>
    private string[] FailOnTheDataInThreeWays()
    {
        string Error(string source, string column) => Analyst.Error($"""
            FROM repair_unfairness(
                '{source}', '{column}', 'o', NULL, 1000, method := 'maxsat', timeout := 0.01)
            """);
        return [Error("broken", "p"), Error("broken", "name"), Error("hard", "p")];
    }
}

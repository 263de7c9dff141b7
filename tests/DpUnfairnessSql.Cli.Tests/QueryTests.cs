using DpUnfairnessSql.Cli.Commands;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class QueryTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_main_query_runs_on_the_sample_from_an_argument_a_file_or_standard_input()
    {
        var row = Assert.Single(Json("query", MainQuery));
        Assert.Equal(0.0148659653929, row.Number("value"), tolerance: 0.001);
        Assert.Equal(48842, row.Number("row_count"));
        Assert.Equal("a\n2\n", Run("query", "--file", _folder.Write("q.sql", "-- two\nSELECT 1 AS b; CREATE TABLE t AS SELECT 2 AS a; FROM t;"), "--format", "csv").Output);
        Assert.Equal(new Outcome(0, "é\n-\n1\n", ""), Start(["query", "-"]).Finish("SELECT 1 AS é"));
    }

    [SkippableFact]
    public void The_sample_has_the_counts_of_the_real_table()
    {
        const string Hours = "CASE WHEN \"hours-per-week\" < 35 THEN 'under 35' WHEN \"hours-per-week\" <= 45 THEN '35 to 45' ELSE 'over 45' END";
        Assert.Empty(Json("query", $"FROM adult EXCEPT ALL SELECT sex, race, income, {Hours} FROM '{Needs.SharedFile("data/adult.csv")}'"));
    }

    [Fact]
    public void The_sample_is_shuffled_the_same_way_each_time() => Assert.Equal(
        13531, Json("query", "FROM repair_unfairness('adult', 'sex', 'income', NULL, 'inf', method := 'maxsat', chunk_size := 100)")[0].Number("value"));

    [Fact]
    public void Json_keeps_full_precision_and_every_type() => Assert.Equal(
        """[{"x": 0.30000000000000004, "x_1": "Infinity", "n": null, "big": 9007199254740993, "d": "2020-01-02", "l": [{"k": "a\"b"}], "t": true}]""" + "\n",
        Run("query", "--format", "json", "SELECT 0.1::DOUBLE + 0.2 AS x, 'inf'::DOUBLE AS x, NULL AS n, 9007199254740993 AS big, DATE '2020-01-02' AS d, [{k: 'a\"b'}] AS l, true AS t").Output);

    [Fact]
    public void Text_stays_text_in_a_spreadsheet_and_on_a_terminal()
    {
        const string Sql = "SELECT '=1+1' AS \"@name\", ' +x' AS b, '-2' AS c, -2 AS d, 'a;=b' AS e, '' AS f, NULL AS g, chr(27) || '[31m' AS h";
        Assert.StartsWith("'@name,b,c,d,e,f,g,h\n'=1+1,' +x,-2,-2,\"a;=b\",\"\",,", Run("query", "--format", "csv", Sql).Output);
        Assert.EndsWith("NULL  \\u001b[31m\n", Run("query", Sql).Output);
    }

    [Fact]
    public void A_database_opens_read_only_with_files_beside_it()
    {
        Db.Open(settings: $"Data Source={_folder["db.duckdb"]}").Dispose();
        string[] options = ["--database", _folder["db.duckdb"], "--table", $"extra={_folder.Write("e.csv", "a,b\n1,x\n")}"];
        Expected.Close(0.02, Json(["query", "SELECT value FROM extra, tvd_unfairness('people', 'sex', 'hired', NULL, 'inf')", .. options])[0].Number("value"));
        Run(["query", "DELETE FROM people", .. options]).Refused(2, "read-only");
        Run(["query", "FROM adult", .. options]).Refused(2, "adult does not exist");
        Assert.Equal(1, Run(["gate", "people", "--criterion", "sex ~ hired", "--epsilon", "50", "--threshold", "0", "--guarded", .. options]).ExitCode);
    }

    [Theory]
    [InlineData("give the SQL", "query")]
    [InlineData("no option '--formt'", "query", "--formt")]
    [InlineData("xml", "query", "SELECT 1", "--format", "xml")]
    [InlineData("'no.sql' does not exist", "query", "--file", "no.sql")]
    [InlineData("'no.duckdb' does not exist", "query", "SELECT 1", "--database", "no.duckdb")]
    [InlineData("NAME=FILE", "query", "SELECT 1", "--table", "x.csv")]
    [InlineData("no such file", "query", "SELECT 1", "--table", "x=no.csv")]
    [InlineData("syntax error", "query", "SELEC 1")]
    [InlineData("needs a cap", "query", "SELECT 1", "--guarded")]
    [InlineData("--epsilon", "audit", "adult", "--criterion", "sex ~ income")]
    [InlineData("'lots' is not a number", "audit", "adult", "--criterion", "sex ~ income", "--epsilon", "lots")]
    [InlineData("no file or table 'no.csv'", "audit", "no.csv", "--criterion", "sex ~ income", "--epsilon", "1")]
    [InlineData("Nearest: 'income'", "audit", "adult", "--criterion", "sex ~ incom", "--epsilon", "1")]
    [InlineData("--ledger", "budget")]
    [InlineData("frobnicate", "frobnicate")]
    public void Bad_usage_exits_2_and_names_the_cause(string cause, params string[] arguments) => Run(arguments).Refused(2, cause);

    [Theory]
    [InlineData("--remote", "postgresql://u:hunter2@127.0.0.1:1/db?table=t")]
    [InlineData("--remote", "t=postgresql://u:hunter2/x@127.0.0.1:1/db?table=t")]
    [InlineData("--remot", "t=postgresql://u:hunter2@127.0.0.1:1/db?table=t")]
    [InlineData("--table", "t=clickhouse://u:hunter2 x@127.0.0.1:1/db?table=t")]
    public void A_misplaced_url_does_not_echo_its_password(string option, string value)
    {
        var outcome = Run("query", "SELECT 1", "--budget", "1", option, value);
        outcome.Refused(2, "error: ");
        Assert.DoesNotContain("hunter2", outcome.Errors);
    }

    [Fact]
    public void A_guarded_query_sees_releases_of_what_is_published_and_no_rows()
    {
        string file = _folder.Write("g.csv", "sex,hired,name,n\nf,yes,ann,30\nm,no,bob,70\n");
        string[] options = ["--guarded", "--budget", "1", "--table", $"t={file}", "--publish", "t=sex,hired", "--weight", "t=n"];
        Assert.Equal(100, Json(["query", "FROM tvd_unfairness('t', 'sex', 'hired', NULL, 1)", .. options])[0].Number("row_count"));
        Assert.Equal(2, Json(["query", "FROM published_tables()", .. options]).Length);
        Run(["query", "FROM t", .. options]).Refused(2, "does not exist");
        Run(["query", $"FROM '{file}'", .. options]).Refused(2, "disabled");
        Run(["query", "FROM tvd_unfairness('t', 'sex', 'hired', NULL, 'inf')", .. options]).Refused(4, "'inf' is refused");
    }

    [Fact]
    public void DuckDbs_file_logging_escapes_the_locked_settings_but_writes_no_file()
    {
        Assert.NotEqual(0, Start(["query", "--guarded", "--budget", "1", $"CALL enable_logging(storage_path = '{_folder["log.csv"]}'); SELECT 1"], ("TMPDIR", _folder.Root)).Finish().ExitCode);
        Assert.False(Path.Exists(_folder["log.csv"]));
    }

    [SkippableFact]
    public void A_remote_table_is_guarded_and_its_password_is_not_in_the_ledger()
    {
        string url = Needs.Setting("DPFAIR_TEST_POSTGRESQL", "the PostgreSQL server that .ci/servers starts");
        string password = new Uri(url).UserInfo.Split(':')[1];
        string[] options = ["--remote", $"t={url}?table=pg_catalog.pg_am", "--ledger", _folder["ledger"], "--budget", "2"];
        Assert.Equal(3, Json(["audit", "t", "--criterion", "amname ~ amtype", "--epsilon", "1", .. options]).Length);
        Run(["query", "FROM t", .. options]).Refused(2, "does not exist");
        Assert.DoesNotContain(password, File.ReadAllText(_folder["ledger"]));
        Start(["query", "FROM published_tables()", .. options.Select(option => option.Replace($":{password}", ""))], ("PGPASSWORD", password)).Finish().Succeeded();
    }

    [Fact]
    public void Without_z3_all_that_does_not_need_it_works_and_the_rest_says_how_to_install_it()
    {
        const string Sql = "CREATE TABLE t AS SELECT hash(i) % $ AS p, hash(i + 99999) % $ AS o FROM range(9000) r(i); FROM repair_unfairness('t', 'p', 'o', NULL, 1, method := 'maxsat')";
        Start(["query", Sql.Replace("$", "8")], ("DPFAIR_Z3_LIBRARY", _folder["absent"])).Finish().Succeeded();
        Start(["query", Sql.Replace("$", "40")], ("DPFAIR_Z3_LIBRARY", _folder["absent"])).Finish().Refused(2, "apt-get install libz3-4");
    }

    [Fact]
    public void Any_bin_text_is_bins_or_a_clear_error()
    {
        Assert.Equal(("income>=50K", "[5]"), BinText.Parse("income>=50K=5,") is var (column, bins) ? (column, $"{bins}") : default);
        var random = new Random(1);
        var errors = Enumerable.Range(0, 5000).Select(trial => Record.Exception(() => BinText.Parse(random.Mutate(trial % 2 == 0 ? "age=10" : "score=3,7")))).ToArray();
        Assert.All(errors.OfType<Exception>(), error => Assert.Matches("^(--bin|bins): ", Assert.IsType<UnfairnessException>(error).Message));
        Assert.InRange(errors.Count(error => error is null), 500, 4500);
    }
}

using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class GuardedQueryTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _file;

    public GuardedQueryTests() =>
        _file = _folder.Write("g.csv", "sex,hired,name,n\nf,yes,ann,30\nm,no,bob,70\n");

    private string Ledger => _folder["ledger"];

    private static string ServerUrl =>
        Needs.Setting("DPFAIR_TEST_POSTGRESQL", "the PostgreSQL server that .ci/servers starts");

    private static string Password => new Uri(ServerUrl).UserInfo.Split(':')[1];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_release_counts_people_by_the_published_weight()
    {
        var rows = Json(Guarded("FROM tvd_unfairness('t', 'sex', 'hired', NULL, 1)"));
        Assert.Equal(100, rows[0].Number("row_count"));
    }

    [Fact]
    public void Only_the_published_columns_are_listed()
    {
        var columns = Json(Guarded("FROM published_tables()"));
        Assert.Equal(2, columns.Length);
    }

    [Fact]
    public void The_table_cannot_be_read() => Run(Guarded("FROM t")).Refused(2, "'t' are private");

    [Fact]
    public void The_file_cannot_be_read() => Run(Guarded($"FROM '{_file}'")).Refused(2, "disabled");

    [Fact]
    public void An_exact_value_is_refused()
    {
        const string Sql = "FROM tvd_unfairness('t', 'sex', 'hired', NULL, 'inf')";
        Run(Guarded(Sql)).Refused(4, "'inf' is refused");
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void DuckDbs_file_logging_escapes_the_locked_settings_but_writes_no_file()
    {
        string log = _folder["log.csv"];
        string sql = $"CALL enable_logging(storage_path = '{log}'); SELECT 1";
        var query = Start(["query", "--guarded", "--budget", "1", sql], ("TMPDIR", _folder.Root));
        Assert.NotEqual(0, query.Finish().ExitCode);
        Assert.False(Path.Exists(log));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void A_remote_table_is_audited_without_its_password_reaching_the_ledger()
    {
        string[] audit = ["audit", "t", "--criterion", "amname ~ amtype", "--epsilon", "1"];
        var measures = Json([.. audit, .. Remote(ServerUrl)]);
        Assert.Equal(3, measures.Length);
        Assert.DoesNotContain(Password, File.ReadAllText(Ledger));
    }

    [SkippableFact]
    public void A_remote_table_takes_a_person_a_filter_and_segments()
    {
        string[] audit = ["audit", "t", "--criterion", "amname ~ amhandler", "--epsilon", "1", "--person", "t=oid"];
        string[] segments = ["--per", "amtype", "--labels", "amtype=i", "--filter", "amname=!heap"];

        var measures = Json([.. audit, .. segments, .. Remote(ServerUrl)]);

        Assert.Equal(3, measures.Count(row => row.Text("segment") == "i"));
    }

    [SkippableFact]
    public void A_remote_table_cannot_be_read() =>
        Run(["query", "FROM t", .. Remote(ServerUrl)]).Refused(2, "'t' are private");

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void A_remote_password_can_come_from_the_environment()
    {
        string withoutPassword = ServerUrl.Replace($":{Password}", "");
        string[] query = ["query", "FROM published_tables()", .. Remote(withoutPassword)];
        Start(query, ("PGPASSWORD", Password)).Finish().Succeeded();
    }

    private string[] Guarded(string sql) =>
    [
        "query", sql, "--guarded", "--budget", "1",
        "--table", $"t={_file}", "--publish", "t=sex,hired", "--weight", "t=n",
    ];

    private string[] Remote(string url) =>
        ["--remote", $"t={url}?table=pg_catalog.pg_am", "--ledger", Ledger, "--budget", "2"];
}

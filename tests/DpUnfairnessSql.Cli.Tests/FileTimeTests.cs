using System.Text.Json;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>A time with an offset is an instant, and one without is on the clocks of the run's zone.</summary>
public sealed class FileTimeTests : IDisposable
{
    private const string Sydney = "Australia/Sydney";

    // In Sydney the first two are on 1 February, and in UTC the last two.
    private static readonly (string Time, int Rows)[] Times =
    [
        ("2025-02-01T08:30:00+11:00", 100),
        ("2025-02-01 05:00:00", 200),
        ("2025-02-01T20:00:00Z", 400),
    ];

    private readonly TempFolder _folder = new();

    public FileTimeTests()
    {
        IEnumerable<string> rows = Times.SelectMany(each =>
            Enumerable.Range(0, each.Rows).Select(row => $"{each.Time},{"fm"[row % 2]},{row / 2 % 2}\n"));
        _folder.Write("t.csv", $"applied,sex,hired\n{string.Concat(rows)}");
    }

    public static TheoryData<string> Commands => ["query", "path", "guarded", "policy", "audit", "gate", "check"];

    private string File => _folder["t.csv"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Commands))]
    public void Date_bins_are_days_of_the_zone(string command)
    {
        Assert.Equal(["2025-01-31: 100", "2025-02-01: 600"], Days(command, "UTC"));
        Assert.Equal(["2025-02-01: 300", "2025-02-02: 400"], Days(command, Sydney));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("2025-02-01T00:00:00+11:00..", "UTC", 700)]
    [InlineData("2025-02-01..", "UTC", 600)]
    [InlineData("2025-02-01T08:00:00+11:00..", Sydney, 500)]
    [InlineData("2025-02-01T08:00:00..2025-02-02", Sydney, 100)]
    [InlineData("2025-01-31T21:30:00Z", Sydney, 100)]
    [InlineData("2025-02-01 08:30:00", Sydney, 100)]
    [InlineData("2025-01-31T18:00:00Z", Sydney, 200)]
    public void A_match_keeps_its_offset_or_takes_the_zone(string match, string zone, int people)
    {
        string inSql = match.Split("..") switch
        {
            [string from, ""] => $"{{'from': '{from}'}}",
            [string from, string below] => $"{{'from': '{from}', 'below': '{below}'}}",
            _ => $"'{match}'",
        };
        string sql = Tvd("t", $"filter := {{'applied': {inSql}}}, time_zone := '{zone}'");

        Assert.Equal(people, People([.. Gate(), "--filter", $"applied={match}", "--time-zone", zone]));
        Assert.Equal(people, People(Query(sql)));
    }

    [Fact]
    public void A_row_that_makes_the_column_text_changes_no_other_rows_time()
    {
        string[] gate = [.. Gate(), "--filter", "applied=2025-02-01 08:30:00", "--time-zone", Sydney];
        System.IO.File.AppendAllText(File, "never,f,1\n");
        Assert.Equal(100, People(gate));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("time_zone := 'Asia/Tokyo'")]
    [InlineData("sampling := false")]
    public void Calls_that_disagree_on_the_zone_cannot_share_a_file_of_instants(string other)
    {
        string sql = $"{PerDay("t", Sydney)}; {Tvd("t", other)}";
        Run(Query(sql)).Refused(2, "'applied'", "time_zone");
        Run([.. Query(sql), "--guarded", "--budget", "1e7"]).Refused(2, "'applied'", "time_zone");
        Run("query", sql.Replace("'t'", $"'{File}'")).Refused(2, "'applied'", "time_zone");

        _folder.Write("t.csv", "applied,sex,hired\n2025-02-01 05:00:00,f,1\n2025-02-01 06:00:00,m,0\n");
        Assert.Equal(2, People(Query(sql)));
    }

    [Fact]
    public void A_zone_that_is_computed_is_not_taken_for_UTC() =>
        Run(Query(Tvd("t", "time_zone := 'Australia/' || 'Sydney'"))).Refused(2, "'applied'", "time_zone");

    [Fact]
    public void A_misspelt_zone_is_named() =>
        Run(Query(PerDay("t", "Australia/Sidney"))).Refused(2, "no time zone 'Australia/Sidney'");

    [Fact]
    public void A_warning_of_one_bin_goes_by_the_zone()
    {
        string parquet = _folder["t.parquet"];
        Run("query", $"""
            COPY (
                SELECT unnest(['2025-01-31 20:00:00Z', '2025-02-01 02:00:00Z']::TIMESTAMPTZ[]) AS applied, 1 AS hired)
            TO '{parquet}'
            """).Succeeded();
        string[] audit = ["audit", parquet, "--criterion", "applied ~ hired", "--bin", "applied=day", "--epsilon", "1"];

        Assert.DoesNotContain("one bin", Run(audit).Succeeded().Errors);
        Assert.Contains("one bin", Run([.. audit, "--time-zone", Sydney]).Errors);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData]
    [InlineData("--guarded", "--budget", "1")]
    public void The_machines_zone_and_calendar_change_nothing(params string[] options)
    {
        const string Sql = """
            SELECT concat_ws(' ', instant, year(instant), CAST(instant AS DATE)) AS shown, instant
            FROM (SELECT TIMESTAMPTZ '2025-02-01 02:00:00' AS instant)
            """;
        string[] query = ["query", Sql, "--format", "csv", .. options];

        Outcome abroad = Start(query, ("TZ", "America/Los_Angeles"), ("LC_ALL", "th_TH.UTF-8")).Finish();

        Assert.Contains("2025-02-01 02:00:00+00 2025 2025-02-01,2025-02-01 02:00:00", abroad.Succeeded().Output);
    }

    [Fact]
    public void A_curators_zone_is_that_of_the_analysts_bins()
    {
        string path =
            _folder.Write("late.csv", "sex,hired,applied\nf,1,2025-01-31T21:30:00Z\nm,0,2025-01-31T21:30:00Z\n");
        string[] terms = ["--guarded", "--budget", "1e7", "--bin", "t.applied=month", "--time-zone", Sydney];

        var outcome = Run(["query", Tvd("t", "per := 'applied'"), "--table", $"t={path}", .. terms]);

        Assert.Contains("2025-02-01", outcome.Succeeded().Output);
    }

    private static string Tvd(string source, string arguments) =>
        $"FROM tvd_unfairness('{source}', 'sex', 'hired', NULL, 1e6, {arguments})";

    private static string PerDay(string source, string zone) =>
        Tvd(source, $"per := ['applied'], bins := {{'applied': 'day'}}, time_zone := '{zone}'");

    private static double People(string[] arguments) => Assert.Single(Json(arguments)).Number("row_count");

    private string[] Query(string sql) => ["query", sql, "--table", $"t={File}"];

    private string[] Gate() => ["gate", File, "--criterion", "sex ~ hired", "--epsilon", "1e6", "--threshold", "0.9"];

    private IEnumerable<string> Days(string command, string zone)
    {
        string[] perDay = ["--per", "applied", "--bin", "applied=day", "--time-zone", zone];
        string policy = _folder.Write("policy.yml", $$"""
            source: t.csv
            epsilon: 1e6
            budget: 1e7
            checks:
              - {criterion: sex ~ hired, per: [applied], bins: {applied: day}, time_zone: {{zone}}, threshold: 0.9}
            """);
        JsonElement[] rows = Json(command switch
        {
            "query" => Query(PerDay("t", zone)),
            "path" => ["query", PerDay(File, zone)],
            "guarded" => [.. Query(PerDay("t", zone)), "--guarded", "--budget", "1e7"],
            "policy" => ["query", PerDay("t", zone), "--policy", policy],
            "audit" => ["audit", File, "--criterion", "sex ~ hired", "--epsilon", "1e6", "--measure", "tvd", .. perDay],
            "gate" => [.. Gate(), .. perDay],
            _ => ["check", policy],
        });
        return rows.Select(row => $"{row.Text("segment")}: {row.Number("row_count")}").Order(StringComparer.Ordinal);
    }
}

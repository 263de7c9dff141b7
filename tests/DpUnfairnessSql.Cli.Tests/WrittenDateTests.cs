using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Dates in the forms that are read only where a column must hold dates.</summary>
public sealed class WrittenDateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("2026-01-05", "", "05-Jan-26", "Jan 5, 2026", "Monday, January 5th, 2026", "05JAN2026", "2026.01.05")]
    [InlineData("2026-09-01", "", "2026-09", "2026/9", "September 2026", "Sept. 1, 2026")]
    [InlineData("1950-03-04", "--date-order mdy", "3/4/50", "4 Mar 50")]
    [InlineData("2049-04-03", "--date-order dmy", "3/4/49", "03.04.49")]
    [InlineData("2026-01-05 13:30:00", "--date-order mdy", "1/5/2026 1:30 PM", "1/5/26 13:30", "Jan 5, 2026, 1:30pm")]
    [InlineData("2026-01-05 00:05:09.5", "", "5 Jan 2026 12:05:09.5 AM", "05-Jan-26 0:05:09.50")]
    [InlineData("2026-01-05", "--date-numbers yyyymmdd", "20260105", "20260105.0", "2026-01-05")]
    [InlineData("2026-01-05", "--date-numbers excel", "46027", "46027.0")]
    [InlineData("2026-01-05 09:30:00", "--date-numbers excel", "46027.395833")]
    [InlineData("2026-01-05 00:00:00", "--date-numbers unix-s", "1767571200")]
    [InlineData("2026-01-05 00:00:00.123", "--date-numbers unix-ms", "1767571200123")]
    [InlineData("1969-12-31 00:00:00", "--date-numbers unix-ms", "-86400000")]
    public void A_binned_column_is_read_in_each_form(string expected, string options, params string[] values)
    {
        const string Sql = """
            CREATE VIEW unused AS FROM tvd_unfairness('t', 'x', 'g', NULL, 1, bins := {x: 'month'});
            SELECT DISTINCT x::VARCHAR AS x FROM t
            """;
        string[] given = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var rows = Json(["query", Sql, "--table", $"t={Write(values)}", .. given]);

        Assert.Equal(expected, Assert.Single(rows).Text("x"));
    }

    [Fact]
    public void A_column_of_labels_keeps_its_codes()
    {
        string[] codes = ["05-Jan-26", "1.2.10", "2026-03", "46027"];

        string[] segments = Segments(Write(codes), "--date-order", "dmy", "--date-numbers", "excel");

        Assert.Equal(codes, segments);
    }

    [Fact]
    public void Dates_among_times_are_binned_with_them()
    {
        string file = Write("2026-01-31 23:59", "2026-02-01", "Feb 2, 2026 9:00 AM");
        const string Sql = "FROM tvd_unfairness('t', 'g', 'h', NULL, 'inf', per := ['x'], bins := {x: 'day'})";

        Assert.Equal(["2026-01-01", "2026-02-01"], Segments(file, "--bin", "x=month"));
        Assert.Equal(3, Json("query", Sql, "--table", $"t={file}").Length);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("2026-02-01..", 4)]
    [InlineData("2026-02-01..2026-02-02", 2)]
    public void A_range_keeps_the_same_dates_beside_a_time(string range, int people)
    {
        foreach (string early in (string[])["2020-01-01", "2020-01-01 10:00"])
        {
            var rows = Json(Audit(Write(early, "2026-02-01", "2026-02-02"), "--filter", $"x={range}"));
            Assert.Equal(people, rows[0].Number("row_count"));
        }
    }

    [Theory]
    [InlineData("--per", "x", "--filter", "x=2026-01-01..")]
    [InlineData("--filter", "x=2026-01-05T00:00:00-05:00..")]
    public void A_time_that_would_change_how_the_dates_count_is_refused(params string[] options) =>
        Run(Audit(Write("2026-01-05", "2026-01-05 10:00"), options)).Refused(2, "mixes them with times");

    [Fact]
    public void A_month_in_a_filter_is_not_taken_for_its_first_day() =>
        Run(Audit(Write("2026-03-01", "2026-03-02"), "--per", "x", "--bin", "x=month", "--filter", "x=2026-03"))
            .Refused(2, "is a month");

    [Theory]
    [InlineData("05-Jan-26", true)]
    [InlineData("05-Jan-2026", false)]
    public void A_guessed_century_is_noted(string date, bool isNoted)
    {
        var outcome = Run(Audit(Write(date), "--per", "x", "--bin", "x=year")).Succeeded();
        Assert.Equal(isNoted, outcome.Errors.Contains("1950 to 2049"));
    }

    [Fact]
    public void A_policy_reads_unix_times_in_its_zone()
    {
        string policy = $$"""
            source: '{{Write("1769904000000")}}'
            epsilon: inf
            date_numbers: unix-ms
            time_zone: America/New_York
            checks: [{criterion: g ~ h, per: [x], bins: {x: month}, threshold: 0.9}]
            """;

        Assert.Equal("2026-01-01", Json("check", _folder.Write("policy.yml", policy)).Single().Text("segment"));
    }

    private static string[] Audit(string file, params string[] options) =>
        ["audit", file, "--criterion", "g ~ h", "--measure", "tvd", "--epsilon", "inf", .. options];

    private static string[] Segments(string file, params string[] options) =>
        [.. Json(Audit(file, ["--per", "x", .. options])).Select(row => row.Text("segment")).Order()];

    private string Write(params string[] values) =>
        _folder.Write("t.csv", "g,h,x\n" + string.Concat(values.Select(x => $"a,y,\"{x}\"\nb,n,\"{x}\"\n")));
}

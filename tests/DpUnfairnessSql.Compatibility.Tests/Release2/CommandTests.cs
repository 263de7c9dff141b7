using System.Text.Json;
using System.Xml.Linq;
using Compatibility.Release1;

namespace Compatibility.Release2;

/// <summary>The flags and formats that release a3b3136 added. Each is used, since help may be rearranged.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Source = "visits --database people.duckdb --epsilon inf";
    private const string Gate = $"gate {Source} --criterion sex~hired";
    private const string Ratio = $"{Gate} --measure impact_ratio --threshold 0.8";

    private const string MeasureHeader =
        "measure,method,criterion,value,ci_low,ci_high,epsilon,sensitivity,row_count";

    private readonly Dpfair _dpfair = new();

    public CommandTests() => Visits.Create(_dpfair.Folder.PathOf("people.duckdb")).Dispose();

    public void Dispose() => _dpfair.Dispose();

    [Theory]
    [InlineData("--favorable yes --person id --min-people 40 --delta 1e-8", 800)]
    [InlineData("--favorable !no,NULL --filter job=cook --filter seen=2025-02-01.. --min-people 40", 400)]
    [InlineData("--favorable yes --labels sex=F --private-size --sampling --min-people 40", 1600)]
    [InlineData("--favorable yes --weight share --max-weight 1 --filter age=20..50 --min-people 40", 800)]
    public void A_gate_takes_the_named_arguments(string flags, int rows)
    {
        JsonElement row = Assert.Single(_dpfair.Json(1, $"{Ratio} {flags}"));
        Assert.StartsWith($"{MeasureHeader},threshold,verdict,passed,min_people", row.Header());
        Assert.Equal(Visits.Ratio, row.Number("value"), People.Tolerance);
        Assert.Equal((rows, 40), (row.Number("row_count"), row.Number("min_people")));
    }

    [Fact]
    public void An_audit_takes_them_too()
    {
        JsonElement[] rows = _dpfair.Json(0,
            $"audit {Source} --criterion sex~hired --measure tvd --per seen --bin seen=month --favorable yes " +
            "--labels sex=F,M --filter job=cook --person id --private-size");
        Assert.StartsWith($"segment,{MeasureHeader}", rows[0].Header());
        Assert.Equal(["2025-01-01", "2025-02-01"], rows.Select(row => row.Text("segment")).Order());
    }

    [Fact]
    public void A_gate_prints_junit_and_markdown_with_the_same_exit_code()
    {
        var junit = XDocument.Parse(_dpfair.Run(1, $"{Gate} --threshold 0.1 --per job --format junit"));
        Assert.NotNull(Assert.Single(junit.Descendants("testcase")).Element("failure"));
        Assert.Contains("`sex ~ hired`", _dpfair.Run(0, $"{Gate} --threshold 0.2 --format markdown"));
    }

    [Fact]
    public void A_star_ranks_the_other_columns()
    {
        JsonElement[] rows = _dpfair.Json(
            0, "audit people --database people.duckdb --epsilon inf --criterion sex~* --report proxies.html");
        Assert.StartsWith($"{MeasureHeader},chance,column,beyond_chance,clear", rows[0].Header());
        Assert.Equal(
            [("age", true), ("hired", true), ("job", false)],
            rows.Select(row => (row.Text("column"), row.GetProperty("clear").GetBoolean())));
        Assert.Contains("<html", File.ReadAllText(_dpfair.Folder.PathOf("proxies.html")));
    }

    [Theory]
    [InlineData("--person visits=id --private-size visits --allow-custom-maxsat", "id")]
    [InlineData("--weight visits=share --max-weight visits=1", "share")]
    public void A_curator_sets_the_terms(string flags, string hidden)
    {
        const string Sql = """
            SELECT protected, admissible,
                (SELECT list(column_name) FROM published_tables())::VARCHAR AS published
            FROM group_rates('visits', 'sex', 'hired', 'age', 100, favorable := 'yes') ORDER BY 1
            """;
        JsonElement[] rows = _dpfair.Json(0,
            "query - --guarded --database people.duckdb --publish visits --ledger a.ledger --budget 1000 " +
            $"--min-charge 200 --labels visits.sex=F --bin visits.age=100 {flags}", Sql);

        Assert.Equal(["(other)", "F"], rows.Select(row => row.Text("protected")));
        Assert.Single(rows.Select(row => row.Text("admissible")).Distinct());
        Assert.DoesNotContain(hidden, rows[0].Text("published"));
        Assert.Equal(200, _dpfair.Json(0, "budget --ledger a.ledger")[0].Number("epsilon_spent"));
    }

    [Theory]
    [InlineData("dmy", "2025-02-01")]
    [InlineData("mdy", "2025-01-02")]
    public void A_file_has_a_first_line_and_an_order_of_dates(string order, string day)
    {
        string rows = string.Concat(Enumerable.Repeat("F,no,01/02/2025\nM,yes,01/02/2025\n", 5));
        File.WriteAllText(_dpfair.Folder.PathOf("a.csv"), $"sex,hired,seen\ntext,text,day\n{rows}");
        JsonElement row = Assert.Single(_dpfair.Json(1,
            "gate a.csv --criterion sex~hired --epsilon inf --threshold 0.1 --per seen --bin seen=day " +
            $"--header-line 1 --first-line 3 --date-order {order}"));
        Assert.Equal((day, 10), (row.Text("segment"), row.Number("row_count")));
    }

    [Fact]
    public void The_ledger_shows_a_calls_arguments()
    {
        _dpfair.Run(1,
            "gate people --database people.duckdb --criterion age~hired --bin age=40, --epsilon 100 " +
            "--threshold 0.01 --ledger a.ledger --budget 100");
        JsonElement charge = _dpfair.Json(0, "budget --ledger a.ledger --history")[^1];
        using var arguments = JsonDocument.Parse(charge.Text("arguments"));
        Assert.True(arguments.RootElement.GetProperty("bins").TryGetProperty("age", out _));
    }
}

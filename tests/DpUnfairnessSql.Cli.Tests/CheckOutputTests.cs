using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Report.Checks;
using DpUnfairnessSql.Policies.Tables;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class CheckOutputTests
{
    private static readonly GateResult Pass = Result("north", 0.1, 0.2);
    private static readonly GateResult Fail = Result("south", 0.6, 0.7);
    private static readonly GateResult Unsure = Result(null, 0.4, 0.6);

    private static readonly CheckResult[] OneOfEach =
        [Check(Pass), Check(Fail), Check(Unsure), Check(Unsure) with { WarnsIfInconclusive = true }];

    [Fact]
    public void The_worst_segment_decides()
    {
        CheckResult[] checks = [Check(Pass, Pass), Check(Pass, Unsure), Check(Unsure, Fail, Pass), Check()];
        Verdict[] expected = [Verdict.Pass, Verdict.Inconclusive, Verdict.Fail, Verdict.Inconclusive];
        Assert.Equal(expected, checks.Select(check => check.Verdict));
    }

    [Fact]
    public void The_reason_names_the_segments_at_fault() => Assert.Equal(
        "Fails in 1 of 3 segments shown: \"south\". Inconclusive in 1 of 3 segments shown: (missing). " +
        "In \"south\": From 0.6.",
        Check(Pass, Unsure, Fail).Reason);

    [Fact]
    public void A_check_with_no_segment_keeps_its_row_in_json()
    {
        var row = Assert.Single(JsonSerializer.Deserialize<JsonElement[]>(Printed(OutputFormat.Json, Check())));
        Assert.Equal("inconclusive", row.Text("verdict"));
        Assert.False(row.GetProperty("passed").GetBoolean());
    }

    [Fact]
    public void JUnit_tells_failures_from_errors_and_warnings()
    {
        var suite = XDocument.Parse(Printed(OutputFormat.JUnit, OneOfEach)).Descendants("testsuite").Single();
        var firstChildren = suite.Elements().Select(test => test.Elements().First().Name.LocalName);
        Assert.Equal(["system-out", "failure", "error", "skipped"], firstChildren);
        Assert.Equal(["dpfair", "4", "1", "1", "1", "0"], suite.Attributes().Select(total => total.Value));
    }

    [Fact]
    public void A_failure_is_a_failure_even_when_set_to_warn() =>
        Assert.Contains("<failure", Printed(OutputFormat.JUnit, Check(Fail) with { WarnsIfInconclusive = true }));

    [Fact]
    public void JUnit_is_valid_for_any_text()
    {
        const string text = "<a>]]>&\"\0\uFFFF\uD800😀";
        var check = Check(Fail with { Segment = text }) with { Name = text };
        var xml = XDocument.Parse(Printed(OutputFormat.JUnit, check));
        Assert.Equal("<a>]]>&\"\\u0000\\uffff\uFFFD😀", xml.Descendants("testcase").Single().Attribute("name").Value);
    }

    [Theory]
    [InlineData("@team <b>[a](b)", "`@team <b>[a](b)`")]
    [InlineData("a|b", @"`a\|b`")]
    [InlineData("`@team``", "``` `@team`` ```")]
    [InlineData("a\n# b", @"`a\n# b`")]
    public void Markdown_keeps_a_label_as_text(string label, string cell) =>
        Assert.Contains($"\n| {cell} | fail |", Printed(OutputFormat.Markdown, Check(Fail with { Segment = label })));

    [Fact]
    public void Markdown_has_users_text_only_in_code_spans()
    {
        var check = Check(Fail with { Segment = "@a", Criterion = "@b ~ c" }) with { Name = "@c" };
        Assert.DoesNotContain("@", Regex.Replace(Printed(OutputFormat.Markdown, check), "`[^`\n]+`", ""));
    }

    [Fact]
    public void The_table_fits_80_columns()
    {
        string words = string.Join(' ', Enumerable.Repeat("long", 40));
        string table = Printed(OutputFormat.Table, Check(Pass, Fail with { Segment = words }) with { Name = words });
        Assert.All(table.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }

    [Theory]
    [InlineData("junit", "<failure message=\"tvd is between")]
    [InlineData("markdown", "### FAIL: `sex ~ income`")]
    public void A_gate_prints_for_a_pipeline_and_keeps_its_exit_code(string format, string expected)
    {
        var gate = Run(
            "gate", "adult", "--criterion", "sex ~ income", "--epsilon", "1",
            "--threshold", "0.001", "--format", format);
        Assert.Equal(1, gate.ExitCode);
        Assert.Contains(expected, gate.Output);
    }

    [Theory]
    [InlineData("query", "SELECT 1", "--format", "junit")]
    [InlineData("budget", "--budget", "1", "--format", "Markdown")]
    [InlineData("audit", "adult", "--criterion", "sex ~ income", "--epsilon", "1", "--format", "markdown")]
    public void Other_commands_refuse_the_formats_for_verdicts(params string[] arguments) =>
        Run(arguments).Refused(2, "for gate and check");

    [Fact]
    public void The_page_gives_each_verdict_in_words_and_the_worst_first()
    {
        var results = Regex.Matches(Page("Hiring", OneOfEach), "</a></td><td[^>]*>(.*?)<");
        string[] expected = ["Fail", "Inconclusive", "Inconclusive (warning)", "Pass"];
        Assert.Equal(expected, results.Select(result => result.Groups[1].Value));
    }

    [Fact]
    public void The_page_keeps_users_text_as_text()
    {
        var check = Check(Fail with { Segment = "<script>", Criterion = "<script>" }) with { Name = "<script>" };
        Assert.DoesNotContain("<script", Page("<script>", check));
    }

    [Fact]
    public void The_page_draws_a_failing_interval_beyond_its_threshold()
    {
        string page = Page("Hiring", Check(Fail));
        double X(string line) => double.Parse(
            Regex.Match(page, $"class=\"{line}\" x1=\"(.*?)%").Groups[1].Value, CultureInfo.InvariantCulture);

        Assert.True(X("interval") > X("limit"), page);
    }

    private static string Page(string title, params CheckResult[] checks)
    {
        var call = new MeasureCall(title, "t", [Criterion.Parse($"{title} ~ hired")], 1, new() { Per = ["region"] });
        AskedCheck[] asked = [.. checks.Select(check => new AskedCheck(call, check))];
        return RunOptions.Invariantly(() => CheckPage.Html(title, asked));
    }

    private static GateResult Result(string segment, double low, double high) => new()
    {
        Segment = segment,
        Measure = "tvd",
        Criterion = "sex ~ hired",
        Value = (low + high) / 2,
        CiLow = low,
        CiHigh = high,
        Threshold = 0.5,
        Reason = FormattableString.Invariant($"From {low}."),
    };

    private static CheckResult Check(params GateResult[] results) =>
        new("Hiring", results) { HasSegments = true, Epsilon = 1, Delta = 0 };

    private static string Printed(OutputFormat format, params CheckResult[] checks)
    {
        var output = new StringWriter();
        CheckPrinter.Print(checks, format, output);
        return output.ToString();
    }
}

using System.Net;
using System.Text.RegularExpressions;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>A report on a file with markup in its names and labels, and a label of one person.</summary>
public sealed class HostileReport : IDisposable
{
    public const string Script = "<script>document.title='ran'</script>x^{2}";
    public const string RareLabel = "loner";

    public HostileReport()
    {
        string[] groups = [Script, "bell\a", ""];
        string[] outcomes = ["yes", "no", "no", "no"];
        var rows = Enumerable.Range(0, 900).Select(row => $"{groups[row % 3]},{outcomes[row % 4]}\n");
        string file = Folder.Write("t.csv", $"<b>group,hired\n{RareLabel},yes\n{string.Concat(rows)}");
        string[] audit = ["audit", file, "--criterion", "<b>group ~ hired", "--epsilon", "10"];
        Run([.. audit, "--report", Page]).Succeeded();
    }

    public string Page => Folder["r.html"];

    public string Html => File.ReadAllText(Page);

    public string Chart =>
        Assert.Single(Regex.Matches(Html, "<div class=\"bars\">.*?</figure>", RegexOptions.Singleline)).Value;

    internal TempFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();
}

public sealed class HostileReportTests(HostileReport report) : IClassFixture<HostileReport>
{
    [Fact]
    public void Its_chart_shows_markup_as_text() =>
        Assert.Contains($"<span>{WebUtility.HtmlEncode(HostileReport.Script)}</span>", report.Chart);

    [Fact]
    public void It_holds_no_markup_of_the_users() => Assert.DoesNotMatch("<script|<b>", report.Html);

    [Fact]
    public void It_holds_nothing_to_fetch() =>
        Assert.DoesNotMatch(@"(src|href)=""(?!data:|#)|url\(|@import", report.Html);

    [Fact]
    public void It_holds_no_rare_label() => Assert.DoesNotContain(HostileReport.RareLabel, report.Html);

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void It_opens_in_a_browser_with_its_chart_drawn_and_nothing_run()
    {
        const string Seen = """
            [page.title, page.scripts.length, page.querySelectorAll('.bars .interval').length,
                page.querySelector('#check-1').textContent]
            """;
        Assert.Equal(
            """["Unfairness audit: t.csv",0,3,"Hired by <b>group"]""", Browser.Look(report.Page, width: 900, Seen));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void It_prints_on_at_most_three_pages() => Assert.InRange(Browser.Print(report.Page).Length, 1, 3);
}

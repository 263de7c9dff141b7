using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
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

    public XElement[] Charts => [.. Regex.Matches(Html, "base64,([^\"]*)").Select(Decode)];

    internal TempFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();

    private static XElement Decode(Match image)
    {
        byte[] svg = Convert.FromBase64String(image.Groups[1].Value);
        return XElement.Parse(Encoding.UTF8.GetString(svg));
    }
}

public sealed class HostileReportTests(HostileReport report) : IClassFixture<HostileReport>
{
    [Fact]
    public void It_has_a_chart_of_the_groups() => Assert.Single(report.Charts);

    [Fact]
    public void A_chart_shows_markup_as_text()
    {
        const string InvisibleJoiner = "\u2060";
        var ratesChart = report.Charts[0];
        var texts = ratesChart.Descendants().Select(text => text.Value.Replace(InvisibleJoiner, ""));
        Assert.Contains(HostileReport.Script, texts);
    }

    [Fact]
    public void It_holds_no_markup_of_the_users() => Assert.DoesNotMatch("<script|<b>", report.Html);

    [Fact]
    public void It_holds_nothing_to_fetch() =>
        Assert.DoesNotMatch(@"(src|href)=""(?!data:)|url\(|@import", report.Html);

    [Fact]
    public void It_holds_no_rare_label()
    {
        Assert.DoesNotContain(HostileReport.RareLabel, report.Html);
        Assert.DoesNotContain(report.Charts, chart => chart.Value.Contains(HostileReport.RareLabel));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void It_opens_in_a_browser_with_every_chart_drawn()
    {
        // The page allows no script, so a frame around it does the looking.
        string frame = report.Folder.Write("frame.html", """
            <iframe src="r.html" width="900" onload="
              const page = this.contentDocument;
              const widths = [...page.images].map(image => image.naturalWidth);
              const criterion = page.querySelector('body > h2').textContent;
              const seen = [page.title, page.scripts.length, widths, criterion];
              document.body.textContent = JSON.stringify(seen);
            "></iframe>
            """);
        Assert.Contains(
            """["Unfairness audit: t.csv",0,[820],"&lt;b&gt;group ~ hired"]""",
            Browse(frame, "--dump-dom").Output);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void It_prints_on_at_most_three_pages()
    {
        string pdf = report.Folder["r.pdf"];
        Browse(report.Page, $"--print-to-pdf={pdf}");
        int pages = Regex.Count(File.ReadAllText(pdf), @"/Type /Page\b");
        Assert.InRange(pages, 1, 3);
    }

    private Outcome Browse(string page, string action)
    {
        string browser = Needs.Program("chromium", "chromium-browser", "google-chrome");
        List<string> flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
            $"--user-data-dir={report.Folder["profile"]}",
        ];
        if (Environment.IsPrivilegedProcess)
        {
            flags.Add("--no-sandbox");
        }

        return Child.Start(browser, [.. flags, action, new Uri(page).AbsoluteUri]).Finish();
    }
}

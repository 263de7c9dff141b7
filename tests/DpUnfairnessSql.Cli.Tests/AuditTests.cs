using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using DpUnfairnessSql.Cli.Output;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class AuditTests : IDisposable
{
    private const string Markup = "<script>document.title='ran'</script>x^{2}";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_audit_prints_values_intervals_spending_and_how_to_read_them()
    {
        var audit = Start(["audit", "adult", "--criterion", "sex ~ income", "--epsilon", "1", "--budget", "3"]).Finish().Succeeded();
        Assert.Matches(@"sex ~ income  tvd +0\.01\d+ +0\.01\d+ to 0\.01\d+ +0\.3333\n", audit.Output);
        Assert.All(["\ntvd ", "\nrepair ", "\ntopk ", "Spent epsilon 1.", "2 remains"], text => Assert.Contains(text, audit.Output));
        Assert.Empty(audit.Errors);
        Assert.Contains("NOT private", Run("audit", "adult", "--criterion", "sex ~ income", "--epsilon", "inf").Output);
        Assert.Contains("Examples:\n  dpfair audit", Run("audit", "--help").Succeeded().Output);
    }

    [Fact]
    public void Warnings_about_the_data_go_to_standard_error_and_never_to_a_guarded_run()
    {
        string file = _folder.Write("t.csv", "pay,sex\n" + string.Concat(Enumerable.Range(0, 300).Select(row => $"{row},f{(row == 9 ? "." : "")}\n")));
        string[] audit = ["audit", file, "--criterion", "sex ~ pay", "--epsilon", "1"];
        var owner = Run(audit).Succeeded();
        Assert.Contains("--bin 'pay=WIDTH'", owner.Errors);
        Assert.Contains("'sex' has labels that differ only in their final punctuation", owner.Errors);
        Assert.DoesNotContain("--bin", owner.Output);
        Assert.DoesNotContain("pay", Run([.. audit, "--bin", "pay=100"]).Succeeded().Errors);
        Assert.Empty(Run([.. audit, "--guarded"]).Succeeded().Errors);
    }

    [Theory]
    [InlineData("1", 3)]
    [InlineData("0.7", 7)]
    public void A_report_stays_within_the_stated_epsilon_and_delta(string epsilon, int criteria)
    {
        string[] options = ["--ledger", _folder["ledger"], "--budget", epsilon, "--budget-delta", "1e-9", "--report", _folder["r.html"], "--epsilon", epsilon];
        Run(["audit", "adult", .. Enumerable.Range(0, criteria).SelectMany(_ => new[] { "--criterion", "sex ~ income" }), .. options]).Succeeded();
        var status = BudgetLedger.Open(_folder["ledger"]).Status();
        Assert.Equal((true, true), (status.EpsilonRemaining < 1e-15, status.DeltaRemaining < 1e-22));
    }

    [Fact]
    public void A_report_that_cannot_be_finished_costs_nothing_and_replaces_nothing()
    {
        string[] audit = ["audit", "adult", "--criterion", "sex ~ income", "--ledger", _folder["ledger"], "--budget", "1", "--report"];
        Run([.. audit, _folder.Write("old.html", "old"), "--epsilon", "1.5"]).Refused(4);
        Run([.. audit, _folder["no/r.html"], "--epsilon", "1"]).Refused(2, "folder does not exist");
        Run([.. audit, _folder["ledger"], "--epsilon", "1"]).Refused(2, "left alone");
        Assert.Empty(BudgetLedger.Open(_folder["ledger"]).Charges());
        Assert.Equal(("old", 2), (File.ReadAllText(_folder["old.html"]), Directory.GetFiles(_folder.Root).Length));
    }

    [Fact]
    public void A_report_holds_no_rare_label_no_markup_of_the_users_and_nothing_to_fetch()
    {
        string html = File.ReadAllText(HostileReport());
        var charts = Regex.Matches(html, "base64,([^\"]*)").Select(chart => XElement.Parse(Encoding.UTF8.GetString(Convert.FromBase64String(chart.Groups[1].Value)))).ToArray();
        Assert.Equal(5, charts.Length);
        Assert.Contains(charts[3].Descendants(), text => text.Value.Replace("\u2060", "") == Markup);
        Assert.DoesNotMatch(@"<script|<b>|loner|(src|href)=""(?!data:)|url\(|@import", html);
        Assert.DoesNotContain(charts, chart => chart.Value.Contains("loner"));
    }

    [Fact]
    public void A_group_with_a_hidden_outcome_gets_a_range_and_not_a_rate_of_100_percent()
    {
        Run("audit", "adult", "--criterion", "race ~ income", "--epsilon", "0.5", "--report", _folder["r.html"]).Succeeded();
        Assert.Matches(@"<td>Other</td><td[^>]*>\d+</td><td[^>]*>\d\d to 100%</td><td[^>]*>hidden</td>", File.ReadAllText(_folder["r.html"]));
    }

    [SkippableFact]
    public void A_report_opens_and_prints_in_a_browser_with_every_chart_drawn()
    {
        string browser = Needs.Program("chromium", "chromium-browser", "google-chrome");
        string report = HostileReport();

        // The page allows no script, so a frame around it does the looking.
        string frame = _folder.Write("frame.html", """
            <iframe src="r.html" width="900" onload="
              const page = this.contentDocument;
              document.body.textContent = JSON.stringify([page.title, page.scripts.length, [...page.images].map(image => image.naturalWidth), page.querySelector('h2 ~ h2').textContent]);
            "></iframe>
            """);
        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files", $"--user-data-dir={_folder["profile"]}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        Assert.Contains(
            """["Unfairness audit: t.csv",0,[820,820,820,820,820],"&lt;b&gt;group ~ hired"]""",
            Child.Start(browser, [.. flags, "--dump-dom", new Uri(frame).AbsoluteUri]).Finish().Output);
        Child.Start(browser, [.. flags, $"--print-to-pdf={_folder["r.pdf"]}", new Uri(report).AbsoluteUri]).Finish();
        Assert.InRange(Regex.Count(File.ReadAllText(_folder["r.pdf"]), @"/Type /Page\b"), 1, 3);
    }

    [Fact]
    public void Long_work_shows_progress_on_a_terminal_and_erases_it()
    {
        var errors = new StringWriter();
        var terminal = new Terminal(TextReader.Null, TextWriter.Null, errors, isInteractive: true, CancellationToken.None);
        Assert.True(terminal.WithProgress("Counting", () => SpinWait.SpinUntil(() => errors.GetStringBuilder().Length > 0, TimeSpan.FromMinutes(1))));
        Assert.Matches(@"Counting, \d+ s \(Ctrl-C stops\)\r\e\[K$", errors.ToString());
    }

    [SkippableFact]
    public void A_signal_stops_endless_counting_and_leaves_no_copy_of_the_data()
    {
        // SIGTERM takes the path of Ctrl-C, and unlike SIGINT it is not ignored by what a shell starts in the background.
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals");
        string temp = Directory.CreateDirectory(_folder["temp"]).FullName;
        var process = Start(
            ["query", $"COPY t TO '{_folder["started"]}'; CREATE VIEW v AS SELECT i % 2 AS p, i % 3 AS o FROM range(1000000000000000) r(i); FROM tvd_unfairness('v', 'p', 'o', NULL, 1)",
                "--table", $"t={_folder.Write("t.csv", "a,b\nx,1\n")}"],
            ("TMPDIR", temp));
        Child.WaitUntil(() => File.Exists(_folder["started"]));
        Child.Start("sh", ["-c", $"kill -TERM {process.Id}"]).Finish();
        process.Finish().Refused(130, "stopped");
        Assert.Empty(Directory.GetDirectories(temp, "dpfair-*"));
    }

    private string HostileReport()
    {
        string rows = string.Concat(Enumerable.Range(0, 900).Select(row => $"{(row % 3 == 0 ? Markup : row % 3 == 1 ? "bell\a" : "")},{(row % 4 == 0 ? "yes" : "no")}\n"));
        Run("audit", _folder.Write("t.csv", $"<b>group,hired\nloner,yes\n{rows}"), "--criterion", "<b>group ~ hired", "--epsilon", "10", "--report", _folder["r.html"]).Succeeded();
        return _folder["r.html"];
    }
}

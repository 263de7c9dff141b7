using System.Diagnostics;
using System.Text.Json;
using System.Xml.Linq;
using Microsoft.Data.Sqlite;

namespace DpUnfairnessSql.Cli.Tests.Policy;

/// <summary>The fair checks' margins are 40 scales of the noise or more from an alarm.</summary>
public sealed class PolicyMonitorTests : PolicyFolder
{
    private const string Rule = "favorable: yes, measure: impact_ratio, threshold: 0.8, min_people: 200";
    private const string BySex = $"- {{criterion: sex ~ hired, {Rule}}}\n";
    private const string ByRace = $"- {{criterion: race ~ hired, {Rule}}}\n";
    private const string Monitor = "source: people.csv\nledger: l\nbudget: 2\nepsilon: 2\nmonitor: daily\n";
    private const string Passing = $"{Monitor}checks:\n{BySex}{BySex}{BySex}";
    private const string Quiet = $"{Monitor}alarm: fail\nchecks:\n{BySex}";
    private const string ByMargin = $"{Top}method: margin\nchecks:\n{ByRace}";

    private static readonly string[] Formats = ["table", "csv", "json", "junit", "markdown"];

    private IReadOnlyList<MonitorStatus> Live => BudgetLedger.Open(Folder["l"]).Monitors();

    [Fact]
    public void The_first_run_pays_for_all_checks_and_the_next_is_free_on_a_spent_budget()
    {
        Assert.All(Rows(Passing), row => Assert.Equal(("pass", 2), (row.Text("verdict"), row.Number("run_epsilon"))));
        Assert.All(Rows(Passing), row => Assert.Equal(("pass", 0), (row.Text("verdict"), row.Number("run_epsilon"))));
        Assert.Equal(2, Assert.Single(Charges).Epsilon);

        IReadOnlyList<StoredResult> stored = BudgetLedger.Open(Folder["l"]).Results();
        Assert.Equal(6, stored.Count);
        Assert.All(stored, result => Assert.Contains("\"pass\"", result.Result));
    }

    [Fact]
    public void An_alarm_shows_each_margin_and_the_next_run_must_pay()
    {
        Check(Passing).Succeeded();
        JsonElement[] rows = Rows($"{Monitor}checks:\n{BySex}{ByRace}");

        Assert.Equal(["inconclusive", "fail"], rows.Select(row => row.Text("verdict")));
        Assert.True(rows[1].Number("margin_high") < 0);
        Assert.Empty(Live);
        Check(Passing).Refused(4, "budget");
    }

    [Fact]
    public void A_dry_run_says_whether_the_run_is_free()
    {
        Assert.Contains("would cost epsilon 2 ", Check(Passing, "--dry-run", "--rows", "500").Succeeded().Errors);
        Check(Passing).Succeeded();

        Assert.Contains("would cost epsilon 0 ", Check(Passing, "--dry-run").Succeeded().Errors);
        Assert.All(Rows(Passing, "--dry-run"), row => Assert.Equal(0, row.Number("epsilon")));
        Check(Quiet, "--dry-run").Refused(2, "alarm", "cannot change");
        Assert.Equal(1, Assert.Single(Live).Runs);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("epsilon: 1", "belongs at the top")]
    [InlineData("monitor: other", "belongs at the top")]
    [InlineData("alarm: fail", "belongs at the top")]
    [InlineData("once: k", "belongs at the top")]
    [InlineData("confidence: 0.9", "in another check")]
    [InlineData("filter: {sexx: f}", "sexx")]
    public void A_slip_in_a_check_leaves_the_monitor_alive(string setting, string cause)
    {
        Check(Passing).Succeeded();
        Check($"{Passing}- {{criterion: sex ~ hired, {Rule}, {setting}}}").Refused(2, cause);
        Assert.Equal(1, Assert.Single(Live).Runs);
    }

    [Theory]
    [InlineData("ledger: l\n", "needs 'ledger'")]
    [InlineData("epsilon: 2\n", "'epsilon' is missing")]
    [InlineData("monitor: daily\n", "alarm")]
    public void A_missing_key_is_named(string line, string cause) => Check(Quiet.Replace(line, "")).Refused(2, cause);

    [Fact]
    public void A_key_gives_the_stored_run_and_does_not_ask_the_monitor_again()
    {
        Check(Passing, "--once", "k").Succeeded();
        Assert.Contains("stored at", Check(Passing, "--once", "k").Succeeded().Output);
        Check($"{Passing}{ByRace}", "--once", "k").Refused(2, "only some");
        Assert.Equal(1, Assert.Single(Live).Runs);
    }

    [Fact]
    public void Quiet_is_no_pass_has_no_figure_and_exits_with_zero()
    {
        JsonElement row = Assert.Single(Rows(Quiet));
        Assert.Equal(("quiet", false), (row.Text("check_verdict"), row.GetProperty("passed").GetBoolean()));
        Assert.Equal(JsonValueKind.Null, row.GetProperty("margin").ValueKind);

        string table = Check(Quiet, "--report", Folder["r.html"]).Succeeded().Output;
        string junit = Check(Quiet, "--format", "junit").Succeeded().Output;
        string markdown = Check(Quiet, "--format", "markdown").Succeeded().Output;
        Assert.Contains("1 quiet, 0 passed", table);
        Assert.Single(XDocument.Parse(junit).Descendants("skipped"));
        Assert.All(
            [table, junit, markdown, File.ReadAllText(Folder["r.html"])],
            text => Assert.DoesNotMatch("unknown|NaN|Interval|<svg", text));
    }

    [Fact]
    public void A_margin_is_shown_against_zero()
    {
        Assert.Matches(@"margin +from +to +threshold\n[- ]*\n +(-[\d.]+ +){3}0\n", Check(ByMargin).Output);
        Assert.Matches(@"margin is -[\d.]+ \(.*\), and must be over 0", Check(ByMargin, "--format", "junit").Output);
        Assert.Contains("| over 0 |", Check(ByMargin, "--format", "markdown", "--report", Folder["r.html"]).Output);
        Assert.Contains("The dashed line is the limit, 0.", File.ReadAllText(Folder["r.html"]));
        Assert.Equal(2 * Math.Log(10), Rows(ByMargin, "--dry-run", "--rows", "400")[0].Number("interval_width"), 0.01);
    }

    [Fact]
    public void The_margins_columns_come_after_all_others()
    {
        string Header(string policy) => Check(policy, "--format", "csv").Output.Split('\n')[0];

        string plain = Header($"{Top}checks:\n{Fair}");
        Assert.EndsWith(",reason,check_verdict,warning,run_epsilon,run_delta", plain);
        Assert.Equal($"{plain},margin,margin_low,margin_high", Header(ByMargin));
    }

    [Fact]
    public void A_gates_free_run_says_that_it_spent_nothing()
    {
        Assert.Contains("spent epsilon 2 ", Cli.Run([.. Gate(), "--format", "markdown"]).Succeeded().Output);
        Assert.Contains("spent epsilon 0 ", Cli.Run([.. Gate(), "--format", "markdown"]).Succeeded().Output);
        Assert.DoesNotMatch("ci_low|margin_low", Cli.Run(Gate()).Succeeded().Output);
        Assert.Matches(@"\ndaily +doubt +2 +3 ", Cli.Run("budget", "--ledger", Folder["l"]).Output);
        Assert.Single(Cli.Json("budget", "--ledger", Folder["l"]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void No_output_holds_the_secret()
    {
        // A secret that no figure could match by chance. It is 10620.38 people.
        Check(Passing).Succeeded();
        using (var ledger = new SqliteConnection($"Data Source={Folder["l"]};Pooling=False"))
        {
            ledger.Open();
            using var plant = new SqliteCommand("UPDATE monitors SET secret = '-7654321987'", ledger);
            Assert.Equal(1, plant.ExecuteNonQuery());
        }

        string[][] listings =
        [
            ["budget"], ["budget", "--history"], ["history"], ["history", "--report", Folder["h.html"]],
            ["query", "FROM privacy_results()"], ["query", "FROM privacy_budget()"],
        ];
        Outcome[] outcomes =
        [
            .. Formats.Select(format => Check(Passing, "--format", format, "--report", Folder["r.html"]).Succeeded()),
            .. Formats.Select(format => Cli.Run([.. Gate(), "--format", format]).Succeeded()),
            Check(Passing, "--dry-run").Succeeded(),
            Check(Quiet),
            .. from listing in listings
               from format in Formats[..3]
               select Cli.Run([.. listing, "--ledger", Folder["l"], "--format", format]).Succeeded(),
        ];
        string[] pages = [File.ReadAllText(Folder["r.html"]), File.ReadAllText(Folder["h.html"])];

        Assert.Equal(11, Assert.Single(Live).Runs);
        Assert.All(
            outcomes.Select(outcome => outcome.Output + outcome.Errors).Concat(pages),
            text => Assert.DoesNotMatch(@"7654321987|(?<![\d.])106[0-3]\d(?!\d)", text));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Racing_first_runs_pay_once()
    {
        BudgetLedger.OpenOrCreate(Folder["l"], 10);
        string policy = Folder.Write("p.yml", Passing);
        Process[] racers = [.. Enumerable.Range(0, 4).Select(_ => Cli.Start(["check", policy]))];
        Outcome[] outcomes = [.. racers.Select(racer => racer.Finish().Succeeded())];

        Assert.Single(outcomes, outcome => outcome.Output.Contains("spent epsilon 2 "));
        Assert.Single(Charges);
        Assert.Equal(4, Assert.Single(Live).Runs);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_run_that_is_killed_after_its_claim_ends_the_monitor()
    {
        BudgetLedger ledger = BudgetLedger.OpenOrCreate(Folder["l"], 10);
        Check(Passing).Succeeded();

        // Many checks keep the run between its claim and its record for long enough.
        string policy = Folder.Write("long.yml", Passing + string.Concat(Enumerable.Repeat(BySex, 150)));
        Process run = Cli.Start(["check", policy]);
        Child.WaitUntil(() => ledger.Monitors().Count == 0);
        run.Kill();
        run.WaitForExit();

        Assert.Empty(run.StandardOutput.ReadToEnd());
        run.Dispose();
        Assert.Empty(Live);
        Assert.Contains("spent epsilon 2 ", Check(Passing).Succeeded().Output);
        Assert.Equal([2, 2], Charges.Select(charge => charge.Epsilon));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void A_table_on_a_server_is_monitored()
    {
        string policy = Passing.Replace("people.csv", CheckTests.LoadPostgreSql());
        Assert.Contains("spent epsilon 2 ", Check(policy).Succeeded().Output);
        Check($"{policy}{BySex.Replace("sex", "sexx")}").Refused(2, "'sexx'");
        Assert.Contains("spent epsilon 0 ", Check(policy).Succeeded().Output);
        Assert.Equal(1, Check($"{policy}{ByRace}").ExitCode);
        Assert.Single(Charges);
    }

    private string[] Gate() =>
    [
        "gate", Folder["people.csv"], "--criterion", "sex ~ hired", "--favorable", "yes", "--measure", "impact_ratio",
        "--threshold", "0.8", "--min-people", "200", "--epsilon", "2", "--monitor", "daily",
        "--ledger", Folder["l"], "--budget", "2",
    ];
}

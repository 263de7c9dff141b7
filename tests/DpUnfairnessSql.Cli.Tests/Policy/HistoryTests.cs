using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.History;

namespace DpUnfairnessSql.Cli.Tests.Policy;

public sealed class HistoryTests : PolicyFolder
{
    private const string Named = Top + "checks:\n- {name: <b>Race</b>, criterion: race ~ hired, threshold: 0.001}\n";

    private string[] History => ["history", "--ledger", Folder["l"]];

    [Fact]
    public void It_gives_back_what_was_released_without_the_data_or_a_charge()
    {
        double[] released = [Rows(Named)[0].Number("value"), Rows(Named)[0].Number("value")];
        File.Delete(Folder["people.csv"]);
        byte[] ledger = File.ReadAllBytes(Folder["l"]);

        JsonElement[] calls = Cli.Json(History);
        Assert.Equal(released, calls.Select(call => call.GetProperty("result")[0].Number("value")));
        Assert.All(calls, call => Assert.Equal("<b>Race</b>", call.Text("check")));
        Assert.Matches(@"<b>Race</b> .* tvd .* 0\.001 +fail", Cli.Run(History).Succeeded().Output);
        Assert.Equal(ledger, File.ReadAllBytes(Folder["l"]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_report_draws_a_check_once_for_all_of_its_runs_beside_the_budget()
    {
        Check(Named);
        Check(Named.Replace("0.001", "0.2"));
        string page = Report();
        Assert.Contains("<h2>&lt;b&gt;Race&lt;/b&gt;</h2>", page);
        Assert.Contains("2 runs: 1 fail, 1 pass.", page);
        Assert.Contains("The budget has epsilon 8 ", page);
        Assert.Collection(
            Charts(page),
            budget => Assert.Contains("epsilon left", budget),
            check => Assert.Contains("stroke-dasharray", check));
    }

    [Fact]
    public void The_budget_falls_with_each_charge_and_rises_with_its_cap()
    {
        Check(Named);
        BudgetLedger ledger = BudgetLedger.Open(Folder["l"]);
        ledger.SetBudget(20);
        Check(Named);
        Assert.Equal([10.0, 9, 19, 18], HistoryPage.EpsilonLeft(ledger).Select(step => step.Left));
    }

    [Fact]
    public void Other_filters_and_segments_are_other_checks()
    {
        string[] gate = ["gate", Folder["people.csv"], "--criterion", "race ~ hired", "--threshold", "0.001"];
        string[] paid = [.. gate, "--epsilon", "1", "--ledger", Folder["l"], "--budget", "10"];
        Cli.Run([.. paid, "--filter", "sex=f"]);
        Cli.Run([.. paid, "--filter", "sex=m"]);
        Cli.Run([.. paid, "--per", "code"]);
        string page = Report();
        Assert.Equal(6, Regex.Count(page, @"<p>Latest: .{4,12}, on .{10}\. 1 run:"));
        Assert.Contains("race ~ hired, in (missing)", page);
    }

    [Fact]
    public void A_gate_with_no_segment_to_show_is_kept_as_inconclusive()
    {
        Check(Top + "checks:\n- {criterion: race ~ hired, threshold: 0.001, per: family}\n");
        Assert.Contains("inconclusive", Cli.Run(History).Succeeded().Output);
        Assert.Contains("1 run: 1 inconclusive.", Report());
    }

    [Fact]
    public void A_result_that_is_no_measure_takes_one_line_and_is_whole_in_json()
    {
        const string Sql = "FROM group_rates('adult', 'sex', 'income', NULL, 1, favorable := '>50K')";
        JsonElement[] released = Cli.Json("query", Sql, "--ledger", Folder["l"], "--budget", "1");
        Assert.Contains("group_rates, 2 rows", Cli.Run(History).Succeeded().Output);
        IEnumerable<JsonElement> kept = Cli.Json(History)[0].GetProperty("result").EnumerateArray();
        Assert.Equal(released.Select(row => row.Number("rate")), kept.Select(row => row.Number("rate")));
    }

    [Fact]
    public void Margins_stand_against_zero_and_free_runs_have_only_a_verdict()
    {
        StoredCall[] calls =
        [
            Stored(1, """ "verdict": "quiet", "margin": null """),
            Stored(2, """ "verdict": "fail", "margin": -40, "margin_low": "-Infinity", "margin_high": -28.5 """),
        ];
        CheckSeries series = Assert.Single(CheckSeries.Of(calls));
        Assert.Null(series.Runs[0].Value);
        Assert.True(series.Latest is { Value: -40, Low: double.NegativeInfinity, High: -28.5, Threshold: 0 });

        string chart = Charts(HistoryPage.Html(BudgetLedger.InMemory(1), calls))[1];
        Assert.All(["impact_ratio margin", "no figure", "quiet", "fail"], text => Assert.Contains(text, chart));
        Assert.DoesNotContain("NaN", chart);
    }

    [Fact]
    public void An_empty_ledger_says_so()
    {
        BudgetLedger.OpenOrCreate(Folder["l"], 1);
        Cli.Run(History).Refused(0, "holds no results");
        Assert.Empty(Cli.Json(History));
        Assert.Contains("holds no result", Report());
    }

    [Fact]
    public void Bad_input_is_named_and_makes_no_ledger()
    {
        Cli.Run("history").Refused(2, "--ledger");
        Cli.Run(History).Refused(2, "does not exist");
        Cli.Run([.. History, "--format", "junit"]).Refused(2, "Use table, csv or json");
        Assert.False(File.Exists(Folder["l"]));
        var error = Assert.Throws<UnfairnessException>(() => new StoredCall(new() { Result = "[{" }));
        Assert.Contains("is corrupt", error.Message);
    }

    private static StoredCall Stored(int day, string fields) => new(new()
    {
        When = new DateTime(2025, 1, day),
        Result = $$"""[{"measure": "impact_ratio", "value": null, "threshold": 0.8, {{fields}}}]""",
    });

    private static string[] Charts(string page) =>
    [
        .. Regex.Matches(page, " src=\"[^,]*,([^\"]+)")
            .Select(image => Encoding.UTF8.GetString(Convert.FromBase64String(image.Groups[1].Value))),
    ];

    private string Report()
    {
        Cli.Run([.. History, "--report", Folder["h.html"]]).Succeeded();
        return File.ReadAllText(Folder["h.html"]);
    }
}

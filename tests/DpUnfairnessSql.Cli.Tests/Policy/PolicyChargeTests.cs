using System.Text.Json;

namespace DpUnfairnessSql.Cli.Tests.Policy;

public class PolicyChargeTests : PolicyFolder
{
    private const string Rate = "- {criterion: race ~ hired, favorable: yes, measure: impact_ratio, threshold: 0.8}\n";

    [Fact]
    public void What_the_checks_leave_of_epsilon_is_split_evenly()
    {
        Check($"{Top}checks:\n{Fair}- {{criterion: sex ~ hired, threshold: 1, epsilon: 0.7}}\n{Fair}");
        Assert.Equal([0.15, 0.7, 0.15], Charges.Select(charge => charge.Epsilon));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Shares_that_do_not_divide_evenly_fit_a_budget_of_their_total() =>
        Check($"source: people.csv\nbudget: 5\nepsilon: 5\nchecks:\n{Fair}{Fair}{Fair}").Succeeded();

    [Theory]
    [InlineData("budget: 0.9")]
    [InlineData("budget: 10\nbudget_delta: 1.5e-9")]
    public void A_run_that_fits_only_in_part_is_not_charged(string caps)
    {
        Check($"{Top.Replace("budget: 10", caps)}checks:\n{Rate}{Rate}").Refused(4, "Nothing was charged");
        Assert.Empty(Charges);
    }

    [Fact]
    public async Task Of_runs_at_once_only_whole_ones_are_charged_and_shown()
    {
        string path = Folder.Write("p.yml", $"{Top.Replace("10", "1.5")}checks:\n{Fair}{Fair}");
        Task<Outcome> Start() => Task.Factory.StartNew(() => Cli.Run("check", path), TaskCreationOptions.LongRunning);

        Outcome[] runs = await Task.WhenAll(Start(), Start(), Start());
        Assert.Equal([0, 4, 4], runs.Select(run => run.ExitCode).Order());
        Assert.Single(runs, run => run.Output.Length > 0);
        Assert.Equal(2, Charges.Count);
    }

    [Fact]
    public void Nothing_is_shown_if_the_ledger_cannot_be_written()
    {
        BudgetLedger.OpenOrCreate(Folder["l"], 10);
        new FileInfo(Folder["l"]).IsReadOnly = true;
        Check($"{Top}checks:\n{Fair}", "--report", Folder["r.html"]).Refused(2, "read-only");
        new FileInfo(Folder["l"]).IsReadOnly = false;
        Assert.False(File.Exists(Folder["r.html"]));
    }

    [Fact]
    public void A_refusal_that_the_rows_decide_charges_the_whole_run()
    {
        string tooMany = "- {criterion: sex ~ hired | race, threshold: 1, max_cells: 5}\n";
        Check($"{Top}checks:\n{tooMany}{Fair}").Refused(2, "line 6", "whole run was charged");
        Assert.Equal([true, false], Charges.Select(charge => charge.Refusal is not null));
    }

    [Fact]
    public void A_dry_run_needs_no_source_and_creates_no_ledger()
    {
        File.Delete(Folder["people.csv"]);
        Outcome outcome = Check($"{Top}checks:\n{Fair}{Rate}", "--dry-run", "--rows", "4000").Succeeded();
        Assert.Contains("epsilon 1 and delta 1E-09", outcome.Errors);
        Assert.Contains("has room", outcome.Errors);
        Assert.Equal([Folder["p.yml"]], Directory.GetFiles(Folder.Root));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_dry_run_gives_the_costs_that_the_run_is_charged()
    {
        string declared = Rate.Replace("yes,", "yes, labels: {race: [a, b]},");
        string policy = $"{Top}checks:\n{Fair}{Rate}{declared}{Fair.Replace("}", ", per: race}")}";
        JsonElement[] planned = Rows(policy, "--dry-run");
        Check(policy);
        Assert.Equal(
            Charges.Select(charge => (charge.Epsilon, charge.Delta)),
            planned.Select(row => (row.Number("epsilon"), row.Number("delta"))));
    }

    [Fact]
    public void A_dry_run_says_when_the_ledger_has_no_room()
    {
        BudgetLedger.OpenOrCreate(Folder["l"], 0.5);
        Assert.Equal(4, Check($"{Top}checks:\n{Fair}", "--dry-run").ExitCode);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("")]
    [InlineData(", sampling: true")]
    [InlineData(", measure: repair")]
    [InlineData(", measure: topk")]
    [InlineData(", per: sex")]
    [InlineData(", filter: {pay: {from: 0}}")]
    [InlineData(", measure: parity_gap, favorable: yes")]
    [InlineData(", measure: impact_ratio, favorable: yes, sampling: true")]
    public void An_estimated_width_is_within_a_factor_of_four_of_a_like_tables(string options)
    {
        string policy = $"{Top}checks:\n- {{criterion: race ~ hired, threshold: 0.5{options}}}";
        double estimate = Rows(policy, "--dry-run", "--rows", "4000")[0].Number("interval_width");
        JsonElement real = Rows(policy)[0];
        Assert.InRange(estimate / (real.Number("ci_high") - real.Number("ci_low")), 0.25, 4);
    }
}

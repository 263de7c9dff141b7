using System.Text.Json;

namespace DpUnfairnessSql.Cli.Tests.Policy;

public class StatedCostTests : PolicyFolder
{
    // The last check shows no segment, and is paid for all the same.
    private const string Policy = Top + "checks:\n" + Fair + """
        - {criterion: sex ~ hired, threshold: 1, per: race, delta: 2e-9}
        - {criterion: sex ~ hired, threshold: 1, per: family}
        """;

    private const string Cost = "epsilon 1 and delta 3E-09";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("table")]
    [InlineData("junit")]
    [InlineData("markdown")]
    public void Each_text_and_the_page_state_the_cost(string format)
    {
        Assert.Contains(Cost, Check(Policy, "--format", format, "--report", Folder["r.html"]).Output);
        Assert.Contains(Cost, File.ReadAllText(Folder["r.html"]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Each_row_states_what_the_ledger_was_charged()
    {
        JsonElement[] rows = Rows(Policy);
        BudgetStatus budget = BudgetLedger.Open(Folder["l"]).Status();
        Assert.All(rows, row => Assert.Equal(budget.EpsilonSpent, row.Number("run_epsilon"), 1e-15));
        Assert.All(rows, row => Assert.Equal(budget.DeltaSpent, row.Number("run_delta")));
        Assert.Contains(",warning,run_epsilon,run_delta\n", Check(Policy, "--format", "csv").Output);
    }

    [Fact]
    public void A_run_that_is_charged_for_an_error_states_the_cost() =>
        Check($"max_cells: 1\n{Policy}").Refused(2, Cost);

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_gate_states_its_cost_to_a_pipeline()
    {
        Outcome gate = Cli.Run(
            "gate", Folder["people.csv"], "--criterion", "sex ~ hired", "--threshold", "1", "--epsilon", "1",
            "--per", "race", "--delta", "3e-9", "--format", "markdown");
        Assert.Contains(Cost, gate.Output);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("", "", "row")]
    [InlineData("", ", person: family", "row")]
    [InlineData("person: family\n", "", "person")]
    public void The_page_of_checks_names_what_the_whole_run_protects(string top, string inCheck, string unit)
    {
        string policy = $"{Top}{top}checks:\n{Fair}- {{criterion: sex ~ hired, threshold: 1{inCheck}}}";
        Check(policy, "--report", Folder["r.html"]);
        Assert.Contains($"any one {unit}", File.ReadAllText(Folder["r.html"]));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData]
    [InlineData("--favorable", "yes")]
    [InlineData("--favorable", "yes", "--private-size")]
    [InlineData("--weight", "family", "--max-weight", "5")]
    public void An_audit_without_an_id_speaks_of_rows(params string[] options)
    {
        string page = AuditPage(options);
        Assert.Contains("any one row", page);
        Assert.DoesNotMatch(@"(?<!--)\bperson\b|\d (weighted )?people|>people<", page);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void An_audit_with_an_id_speaks_of_a_person() =>
        Assert.Contains("any one person", AuditPage("--person", "family"));

    private string AuditPage(params string[] options)
    {
        string[] audit = ["audit", Folder["people.csv"], "--criterion", "pay ~ hired", "--epsilon", "1"];
        Cli.Run([.. audit, "--report", Folder["r.html"], .. options]).Succeeded();
        return File.ReadAllText(Folder["r.html"]);
    }
}

namespace DpUnfairnessSql.Cli.Tests.Policy;

public sealed class NewLedgerTests : PolicyFolder
{
    private const string Said = "NEW LEDGER";
    private const string Published = "New ledger: none was found";
    private const string Strict = Top + "strict: true\nmeasure: tvd\nchecks:\n" + Fair;

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("table")]
    [InlineData("markdown")]
    [InlineData("junit")]
    public void Only_the_run_that_makes_the_ledger_says_so_and_it_passes_under_strict(string format)
    {
        string[] options = ["--format", format, "--report", Folder["r.html"]];
        Outcome first = Check(Strict, options).Succeeded();
        Assert.Contains($"warning: '{Folder["l"]}' did not exist, so a {Said}", first.Errors);
        Assert.Contains(Published, first.Output);
        Assert.DoesNotContain(Folder.Root, first.Output);
        Assert.Contains(Published, File.ReadAllText(Folder["r.html"]));

        Outcome second = Check(Strict, options).Succeeded();
        Assert.DoesNotContain(Said, second.Errors);
        Assert.DoesNotContain(Published, second.Output + File.ReadAllText(Folder["r.html"]));
    }

    [Fact]
    public void A_dry_run_foretells_it()
    {
        Assert.Contains($"would make a {Said}", Check(Strict, "--dry-run").Succeeded().Errors);
        Assert.False(File.Exists(Folder["l"]));
    }

    [Fact]
    public void A_strict_gate_says_so()
    {
        string[] gate = ["--threshold", "0.004", "--strict", "--format", "junit"];
        Outcome outcome = Measure("gate", "sex ~ hired", gate).Succeeded();
        Assert.Contains(Said, outcome.Errors);
        Assert.Contains(Published, outcome.Output);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("sex ~ hired")]
    [InlineData("sex ~ *")]
    public void An_audits_report_says_so(string criterion)
    {
        Assert.Contains(Said, Measure("audit", criterion, "--report", Folder["r.html"]).Succeeded().Errors);
        Assert.Contains(Published, File.ReadAllText(Folder["r.html"]));
    }

    [Fact]
    public void A_query_says_so() =>
        Assert.Contains(Said, Cli.Run("query", "SELECT 1", "--ledger", Folder["l"], "--budget", "1").Errors);

    [Fact]
    public void A_ledger_made_on_purpose_or_no_file_at_all_brings_no_warning()
    {
        Assert.Empty(Cli.Run("budget", "--ledger", Folder["l"], "--budget", "1").Succeeded().Errors);
        Assert.Empty(Cli.Run("query", "SELECT 1", "--budget", "1").Succeeded().Errors);
    }

    [Fact]
    public void Without_a_budget_a_missing_ledger_stops_the_run() =>
        Check(Strict.Replace("budget: 10\n", "")).Refused(2, "does not exist");

    private Outcome Measure(string command, string criterion, params string[] options) => Cli.Run(
    [
        command, Folder["people.csv"], "--criterion", criterion, "--epsilon", "5",
        "--ledger", Folder["l"], "--budget", "10", .. options,
    ]);
}

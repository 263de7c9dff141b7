using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Ledger => _folder["ledger"];

    private string Page => _folder["r.html"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("1", 3)]
    [InlineData("0.7", 7)]
    public void A_report_stays_within_the_stated_epsilon_and_delta(string epsilon, int criteria)
    {
        string[] texts =
        [
            "sex ~ income", "race ~ income", "sex ~ race", "race ~ sex", "income ~ sex", "income ~ race", "sex ~ hours",
        ];
        var allCriteria = texts.Take(criteria).SelectMany(text => new[] { "--criterion", text });
        string[] caps = ["--ledger", Ledger, "--budget", epsilon, "--budget-delta", "1e-9"];
        string[] report = ["--report", Page, "--epsilon", epsilon];

        Run(["audit", "adult", .. allCriteria, .. caps, .. report]).Succeeded();

        var status = BudgetLedger.Open(Ledger).Status();
        Assert.True(status.EpsilonRemaining < 1e-15, $"{status}");
        Assert.True(status.DeltaRemaining < 1e-22, $"{status}");
    }

    [Fact]
    public void A_report_over_budget_costs_nothing_and_leaves_the_old_page()
    {
        string oldPage = _folder.Write("old.html", "old");

        ReportUnderCapOfOne(oldPage, epsilon: "1.5").Refused(4);

        Assert.Empty(BudgetLedger.Open(Ledger).Charges());
        Assert.Equal("old", File.ReadAllText(oldPage));
        Assert.Equal([Ledger, oldPage], Directory.GetFiles(_folder.Root).Order());
    }

    [Theory]
    [InlineData("no/r.html", "folder does not exist")]
    [InlineData("ledger", "left alone")]
    [InlineData("r.pdf", "print it")]
    [InlineData("r.DOCX", "print it")]
    public void A_report_with_no_place_to_go_costs_nothing(string page, string cause)
    {
        var ledger = BudgetLedger.OpenOrCreate(Ledger, epsilon: 1);

        ReportUnderCapOfOne(_folder[page], epsilon: "1").Refused(2, cause);

        Assert.Empty(ledger.Charges());
        Assert.Equal([Ledger], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void A_group_with_a_hidden_outcome_gets_a_range_and_not_a_rate_of_100_percent()
    {
        string[] audit = ["audit", "adult", "--criterion", "race ~ income", "--epsilon", "0.5"];
        Run([.. audit, "--report", Page]).Succeeded();
        Assert.Matches(
            @"<td>Other</td><td[^>]*>\d+</td><td[^>]*>\d+ to 100%</td><td[^>]*>0 to \d+%</td>",
            File.ReadAllText(Page));
    }

    private Outcome ReportUnderCapOfOne(string page, string epsilon) => Run(
        "audit", "adult", "--criterion", "sex ~ income", "--epsilon", epsilon,
        "--ledger", Ledger, "--budget", "1", "--report", page);
}

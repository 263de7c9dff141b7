namespace DpUnfairnessSql.Cli.Tests.Reports;

public sealed class GroupExportTests(Applicants applicants) : IClassFixture<Applicants>
{
    private const string Groups = "--criterion sex~hired --favorable Yes --unknown NULL --groups";
    private const string Errors = "--criterion sex~approved --favorable true --truth repaid --unknown NULL --groups";

    [Fact]
    public void Exact_csv_is_the_published_table()
    {
        Outcome export = Cli.Run(applicants.Audit($"{Groups} --epsilon inf --format csv")).Succeeded();
        string[] lines = export.Output.Split('\n');

        Assert.Equal(
            "criterion,segment,protected,admissible,people,selected,rate,ratio,gap,reading,unknown_people", lines[0]);
        Assert.Equal("sex ~ hired,,Female,,4800,1440,0.3,0.6,0.2,under 0.8,60", lines[1]);
        Assert.Equal("sex ~ hired,,Male,,4800,2400,0.5,1,0,0.8 or more,60", lines[2]);
        Assert.Matches(@"^sex ~ hired,,,,60,40,0.6\d+,,,group unknown,60$", lines[3]);
        Assert.Contains("NOT private", export.Errors);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void With_noise_each_figure_has_its_interval_and_the_missing_are_told_of()
    {
        string[] audit = applicants.Audit($"{Groups} --epsilon 0.2");
        var women = Cli.Json(audit).Single(row => row.Text("protected") == "Female");

        Assert.InRange(women.Number("ratio"), women.Number("ratio_low"), women.Number("ratio_high"));
        Assert.InRange(women.Number("ratio_high") - women.Number("ratio_low"), 0.001, 0.2);
        Assert.Equal(System.Text.Json.JsonValueKind.Null, women.GetProperty("unknown_people").ValueKind);
        Assert.Contains("left out for privacy", Cli.Run([.. audit, "--format", "csv"]).Errors);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Error_rates_stay_within_the_stated_cost()
    {
        string ledger = applicants.Folder["errors.ledger"];
        string[] caps = ["--ledger", ledger, "--budget", "0.7", "--budget-delta", "1e-9"];
        var rows = Cli.Json([.. applicants.Audit($"{Errors} --criterion race~approved --epsilon 0.7"), .. caps]);

        BudgetStatus status = BudgetLedger.Open(ledger).Status();
        Assert.True(status is { EpsilonRemaining: < 1e-15, DeltaRemaining: < 1e-22 }, $"{status}");
        Assert.Equal(4, rows.Select(row => row.Text("criterion")).Distinct().Count());
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Error_rates_are_read_from_a_snapshot_for_nothing()
    {
        string counts = applicants.Folder["counts.csv"];
        string[] columns = ["--column", "sex", "--column", "approved", "--column", "repaid"];
        Cli.Run(["snapshot", applicants.File, .. columns, "--epsilon", "inf", "--out", counts]).Succeeded();

        var rows = Cli.Json(["audit", counts, .. Errors.Split(' '), "--epsilon", "0"]);

        Assert.Equal(0.3, rows.Single(row => row.Text("reading") == "over 5 points").Number("gap"), 1e-12);
    }

    [Theory]
    [InlineData("--criterion sex~hired --groups", "--groups", "--favorable")]
    [InlineData($"{Groups} --worst 2 --format csv", "--groups", "--report")]
    [InlineData("--criterion sex~salary --max-value 9 --truth repaid", "--truth", "--favorable")]
    [InlineData("--criterion sex~hired --favorable Yes --truth repaid --format csv", "--truth", "--groups")]
    [InlineData("--criterion sex~hired --favorable Yes --truth-favorable true", "--truth", "really happened")]
    [InlineData("--criterion sex~hired --favorable Yes --truth repayed", "--truth", "repaid")]
    [InlineData("--criterion sex~hired --favorable Yes --truth repaid", "--truth-favorable", "Yes")]
    [InlineData("--criterion sex~hired --favorable Yes --truth hired", "--truth", "also in the criterion")]
    public void A_slip_is_named_and_costs_nothing(string options, string option, string cause)
    {
        string ledger = applicants.Folder[$"{Guid.NewGuid():N}.ledger"];
        BudgetLedger.OpenOrCreate(ledger, epsilon: 1);

        Cli.Run([.. applicants.Audit(options), "--epsilon", "1", "--ledger", ledger]).Refused(2, option, cause);

        Assert.Empty(BudgetLedger.Open(ledger).Charges());
    }

    [Fact]
    public void An_exact_gate_says_that_it_is_not_private()
    {
        string[] gate = ["gate", applicants.File, "--criterion", "race ~ hired", "--threshold", "0.005", "--epsilon"];
        Assert.Contains("Not private", Cli.Run([.. gate, "inf"]).Errors);
        Assert.DoesNotContain("Not private", Cli.Run([.. gate, "1"]).Errors);
    }
}

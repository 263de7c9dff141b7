using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class PrivateSizeReportTests : LoansFile
{
    [Fact]
    [Trait("Speed", "Slow")]
    public void The_size_is_approximate_and_the_unit_is_a_person()
    {
        string page = Report(Loans, "1e6", "--person", "customer_id", "--filter", "year=2024");

        Assert.Contains("About 1,200 people where year is “2024”.", page);
        Assert.Contains("protects a person with all of those rows", page);
        Assert.DoesNotMatch(@"reaches \d", page);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Each_segment_has_its_own_rates()
    {
        string page = Report(Loans, "inf", "--per", "region", "--person", "customer_id");

        string[] sections = page.Split("<h2>");
        Assert.Contains("50.0%", sections.Single(section => section.StartsWith("North<", StringComparison.Ordinal)));
        Assert.Contains("100.0%", sections.Single(section => section.StartsWith("South<", StringComparison.Ordinal)));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void An_outcome_that_may_be_hidden_leaves_its_groups_rates_a_range()
    {
        string page = Report(Loans, "50", "--filter", "region=South");

        Assert.Matches(@">\d+ to 100%<", page);
        Assert.DoesNotContain("100.0%", page);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Undeclared_segments_stay_within_the_stated_cost()
    {
        string ledger = Path.ChangeExtension(Loans, "ledger");

        Report(Loans, "1", "--per", "region", "--ledger", ledger, "--budget", "1", "--budget-delta", "1e-9");

        Assert.Equal(1e-9, Json("budget", "--ledger", ledger)[0].Number("delta_spent"), tolerance: 1e-20);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_report_says_when_no_segment_is_shown()
    {
        string[] nobody = ["--filter", "year=2025", "--filter", "customer_id=C0"];

        Assert.Contains("Nothing was measured", Report(Loans, "1", ["--per", "region", .. nobody]));
    }

    [Fact]
    public void Empty_declared_segments_are_drawn()
    {
        string[] declared = ["--labels", "region=North,West", "--labels", "sex=f,m", "--favorable", "yes"];

        Assert.Contains("<td>West: f</td>", Report(Loans, "1", ["--per", "region", .. declared]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_finding_names_the_segment_and_a_chart_compares_them()
    {
        string page = Report(Loans, "inf", "--per", "region", "--favorable", "yes");

        Assert.Contains("People with sex “f” in region “South” are treated worse", page);
        Assert.Contains("<h3>Lowest impact ratio by sex, per region</h3>", page);
    }

    private static string Report(string file, string epsilon, params string[] options)
    {
        string path = Path.ChangeExtension(file, "html");
        Run(Audit(file, epsilon, ["--report", path, .. options])).Succeeded();
        return File.ReadAllText(path);
    }
}

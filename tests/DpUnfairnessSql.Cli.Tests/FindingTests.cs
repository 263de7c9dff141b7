using System.Net;
using System.Text.RegularExpressions;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>The command line takes no seed, so each epsilon here leaves noise far too small to matter.</summary>
public sealed class FindingTests : IDisposable
{
    // Counts under about 100 are hidden, as at epsilon 1, but with noise of a person or two.
    private static readonly string[] Hiding = ["--epsilon", "12", "--delta", "1e-130"];
    private static readonly string[] Favorable = ["--favorable", "Yes"];

    private readonly TempFolder _folder = new();

    private string Page => _folder["r.html"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void Hidden_hires_give_ranges_and_no_deviations()
    {
        string file = Hires(("M", 50, 400), ("F", 0, 400));
        string page = Report(file, Hiding);
        Assert.Contains("--favorable", Printed(file, Hiding));

        Assert.Equal(2, Regex.Count(page, @">8\d to 100%</td>"));
        Assert.DoesNotMatch(@">100\.0%|0\.00%|>expected<", page);
        Assert.Matches(@"About [45]\d rows [^.]*are left out", page);
    }

    [Fact]
    public void Declared_groups_leave_nobody_out()
    {
        string page = Report(Hires(("M", 50, 400), ("F", 0, 400)), [.. Hiding, .. Favorable, "--labels", "sex=F,M"]);

        Assert.DoesNotMatch("are left out|may be left out", page);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_group_with_no_hires_is_named_as_treated_worse()
    {
        string page = Report(Hires(("M", 50, 400), ("F", 0, 400)), [.. Hiding, .. Favorable]);

        Assert.Matches("<section class=\"finding fail\"><h2>People with sex “F” are treated worse", page);
        Assert.Matches(@"against about 1\d(\.\d)?% with sex “M”", page);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData]
    [InlineData("--favorable", "Yes")]
    public void A_hidden_group_is_counted_and_the_finding_does_not_speak_for_it(params string[] options)
    {
        string page = Report(Hires(("M", 400, 800), ("X", 400, 800), ("F", 0, 60)), [.. Hiding, .. options]);

        Assert.Matches(@"About [56]\d rows [^.]*are left out", page);
        Assert.Matches(
            @"<h2>(By sex, no group of \d+ rows or more|This audit does not settle|In this data, hired)", page);
        Assert.DoesNotMatch(@"“F”|<td>F<|>expected<", page);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Declared_labels_bring_a_hidden_group_into_the_finding()
    {
        string file = Hires(("M", 400, 800), ("F", 0, 60));
        Assert.StartsWith("People with sex “F” are", Printed(file, [.. Hiding, .. Favorable, "--labels", "sex=F,M"]));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("By sex, no group of 30 rows or more", 160)]
    [InlineData("People with sex “F” are treated worse", 159)]
    public void The_line_is_four_fifths(string opening, int hired) => Assert.StartsWith(
        opening, Printed(Hires(("M", 200, 400), ("F", hired, 400)), ["--epsilon", "inf", .. Favorable]));

    [Fact]
    public void A_small_lucky_group_does_not_make_chance_of_a_gap_between_large_ones()
    {
        string file = Hires(("M", 500, 1000), ("F", 380, 1000), ("X", 16, 30));
        Assert.StartsWith("People with sex “F” are treated worse", Printed(file, ["--epsilon", "inf", .. Favorable]));
    }

    [Fact]
    public void A_small_lucky_group_does_not_make_a_finding_of_a_narrow_gap_between_large_ones()
    {
        string file = Hires(("M", 2500, 5000), ("F", 2250, 5000), ("X", 19, 30));
        Assert.StartsWith("Inconclusive: in this data", Printed(file, ["--epsilon", "inf", .. Favorable]));
    }

    [Fact]
    public void An_interval_across_the_line_is_inconclusive()
    {
        string file = Hires(("M", 200, 400), ("F", 160, 400));
        Assert.StartsWith("Inconclusive", Printed(file, ["--epsilon", "inf", "--sampling", .. Favorable]));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("By sex, no group of 30 rows or more", "30")]
    [InlineData("By sex, no group of 10 rows or more", "10")]
    public void A_group_under_min_people_narrows_the_finding_as_it_does_a_gates(string opening, string minPeople)
    {
        string file = Hires(("M", 200, 400), ("F", 200, 400), ("X", 5, 10));
        Assert.StartsWith(opening, Printed(file, ["--epsilon", "inf", "--min-people", minPeople, .. Favorable]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_lone_group_gets_no_ratio() => Assert.Matches(
        @"M +400 +200 +50\.0% +– +no other group", Printed(Hires(("M", 200, 400)), ["--epsilon", "inf", .. Favorable]));

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("--favorable", ">50K")]
    [InlineData("--per", "hours", "--sampling")]
    public void Intersections_fit_in_80_columns(params string[] options)
    {
        var audit = Run(["audit", "adult", "--criterion", "sex, race ~ income", "--epsilon", "1", .. options]);
        Assert.All(audit.Succeeded().Output.Split('\n'), line => Assert.True(line.Length <= 80, line));
    }

    [Theory]
    [InlineData("table", 1e-9)]
    [InlineData("csv", 0)]
    public void Groups_take_delta_only_where_they_are_shown_and_no_more_epsilon(string format, double delta)
    {
        string[] ledger = ["--ledger", _folder["ledger"], "--budget", "2"];

        Printed(Hires(("M", 2, 4), ("F", 1, 4)), ["--epsilon", "1", "--format", format, .. Favorable, .. ledger]);

        var status = BudgetLedger.Open(_folder["ledger"]).Status();
        Assert.Equal((1, delta), (status.EpsilonSpent, status.DeltaSpent));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(4, "budget", "--epsilon", "1.5")]
    [InlineData(2, "--min-people", "--epsilon", "1", "--min-people", "0")]
    public void A_refused_audit_of_groups_costs_nothing(int exitCode, string cause, params string[] options)
    {
        var ledger = BudgetLedger.OpenOrCreate(_folder["ledger"], epsilon: 1);
        string[] audit = Audit(Hires(("M", 2, 4), ("F", 1, 4)));

        Run([.. audit, "--ledger", _folder["ledger"], .. Favorable, .. options]).Refused(exitCode, cause);

        Assert.Empty(ledger.Charges());
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Markup_in_a_label_stays_text_in_the_finding()
    {
        string file = Hires(("M", 200, 400), ("<i>F", 0, 400));
        Printed(file, ["--epsilon", "inf", "--report", Page, .. Favorable]);

        Assert.Contains("People with sex “&lt;i&gt;F”", File.ReadAllText(Page));
        Assert.DoesNotContain("<i>", File.ReadAllText(Page));
    }

    private static string[] Audit(string file) => ["audit", file, "--criterion", "sex ~ hired"];

    private static string Printed(string file, string[] options) =>
        Run([.. Audit(file), .. options]).Succeeded().Output;

    private string Report(string file, string[] options)
    {
        Printed(file, ["--report", Page, .. options]);
        return WebUtility.HtmlDecode(File.ReadAllText(Page));
    }

    private string Hires(params (string Sex, int Hired, int People)[] groups)
    {
        IEnumerable<string> rows =
            from each in groups
            from person in Enumerable.Range(0, each.People)
            select $"{each.Sex},{(person < each.Hired ? "Yes" : "No")}\n";
        return _folder.Write("hires.csv", $"sex,hired\n{string.Concat(rows)}");
    }
}

using System.Text;
using System.Text.RegularExpressions;
using static DpUnfairnessSql.Cli.Tests.Reports.Applicants;

namespace DpUnfairnessSql.Cli.Tests.Reports;

/// <summary>What a reader of the page gets, who has never seen the tool.</summary>
public sealed class PublishedReportTests(Applicants applicants) : IClassFixture<Applicants>
{
    private const string Hires = "--favorable Yes --unknown NULL";
    private const string Monthly = $"--criterion sex~hired {Hires} --per applied --bin applied=month";
    private const string Jargon =
        @"--[a-z]|\.\.\d|\d\.\.|~|:=|\[\d+, |NaN|∞|Infinity|\b[a-z]+_[a-z]+\b|\dE-\d+ to|Next:|" +
        @"\b(shown|compared|not under|segments?|strat(um|a)|criterion|tvd|topk|Try)\b";

    [Fact]
    public void It_opens_with_the_worst_finding_and_lists_the_checks_worst_first()
    {
        string criteria = "--criterion race~hired --criterion sex~hired --criterion age~hired";
        string text = TextOf(applicants.Report($"{criteria} {Hires} --epsilon inf --min-people 1000"));

        Assert.Matches(
            @"(?s)^[^|]*Audited on[^|]*?People with sex “Female” are treated worse.*?" +
            @"Of 3 checks, 1 found a clear gap, and 1 .*?" +
            @"Hired by sex \| Clear gap \| impact ratio 0.60 for Female \|\s*" +
            @"Hired by age \| Inconclusive \|\s*\|\s*Hired by race \| Within the limit",
            text);
    }

    [Fact]
    public void Checks_that_are_unsettled_keep_the_page_from_opening_with_a_pass()
    {
        string options = $"--criterion race~hired --criterion age~hired {Hires} --epsilon inf --min-people 1000";
        Assert.Contains("finding unsure\"><h2>Inconclusive", File.ReadAllText(applicants.Report(options)));
    }

    [Fact]
    public void An_exact_table_has_counts_rates_ratios_and_unknowns_and_no_interval()
    {
        string text = TextOf(applicants.Report($"--criterion sex~hired {Hires} --epsilon inf"));

        Assert.Contains("Female | 4,800 | 1,440 | 30.0% | 0.60 | under 0.8 |", text);
        Assert.Contains("Male | 4,800 | 2,400 | 50.0% | 1.00 | 0.8 or more |", text);
        Assert.Contains("Rows of unknown sex: 60.", text);
        Assert.DoesNotMatch(@"interval|\d to \d+%|\d\.\d+ to \d\.|[Aa]bout \d", text);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_group_under_min_people_has_its_exact_figures_and_stays_out_of_the_headline()
    {
        string rows = string.Concat(Enumerable.Repeat("a,1\na,0\nb,1\nb,0\n", 50)) + "c,0\nc,0\nc,0\nc,1\n";
        string file = applicants.Folder.Write("small.csv", $"g,y\n{rows}");
        string page = applicants.Folder["small.html"];
        Cli.Run("audit", file, "--criterion", "g ~ y", "--favorable", "1", "--epsilon", "inf", "--report", page);

        Assert.Contains("<h2>By g, no group of 30 rows or more gets", File.ReadAllText(page));
        Assert.Contains("c | 4 | 1 | 25.0% | 0.50 | too few people |", TextOf(page));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("race", "--epsilon inf", "race: 0.")]
    [InlineData("race", "--epsilon 5", "race: none, or too few to report.")]
    [InlineData("sex", "--epsilon inf", "sex: 60.")]
    [InlineData("sex", "--epsilon 5 --labels sex=Female,Male", "sex: not counted apart from the other values.")]
    [InlineData("sex", "--epsilon inf --labels sex=Female,Male", "sex: not counted apart from the other values.")]
    [InlineData("sex", "--epsilon 1e4 --labels sex=Female,Male --unknown NULL", "sex: about 60.")]
    public void Unknowns_are_called_none_only_where_that_is_known(string column, string options, string expected) =>
        Assert.Contains(
            $"Rows of unknown {expected}",
            TextOf(applicants.Report($"--criterion {column}~hired --favorable Yes {options}")));

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData($"--criterion sex,race~hired|age --bin age=30,50 {Hires} --epsilon 2", "age “under 30”|under 30: ")]
    [InlineData($"{Monthly} --epsilon 1", "per month")]
    [InlineData("--criterion sex~score --adverse ..5 --filter age=25..65 --epsilon 1", "score under 5")]
    [InlineData("--criterion sex~score --favorable !..5 --sampling --epsilon 1", "score 5 or more, or blank")]
    [InlineData("--criterion sex~salary --max-value 60000 --reference Male --epsilon 1", "reference group")]
    [InlineData("--criterion sex,age~hired --bin age=10 --favorable Yes --worst 3 --epsilon 9", "worst-treated")]
    [InlineData("--criterion sex~approved --favorable true --truth repaid --epsilon 1", "Error rates")]
    [InlineData("--criterion race~hired --per applied --bin applied=quarter --epsilon 1", "Q1 2024")]
    [InlineData("--criterion race~hired --per age --epsilon 0.001", "Nothing was measured")]
    [InlineData("--criterion sex~* --filter age=..50 --epsilon 1", "age is under 50")]
    public void An_audit_speaks_no_jargon(string options, string plainWords)
    {
        string text = TextOf(applicants.Report(options));
        Assert.Matches(plainWords, text);
        Assert.DoesNotMatch(Jargon, text);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_policy_speaks_no_jargon_whether_it_is_run_or_read_from_the_ledger()
    {
        const string Settings = "epsilon: 3\nledger: jargon.ledger\nbudget: 3\nonce: first";
        string[] checks =
        [
            "criterion: race ~ hired | age, threshold: 0.005",
            "criterion: sex ~ hired, favorable: 'Yes', rule: four_fifths, per: race",
            "criterion: sex ~ hired, favorable: 'Yes', rule: four_fifths, method: margin",
            "criterion: age ~ hired, favorable: 'Yes', measure: parity_gap, threshold: 0.01, min_people: 5000",
            "criterion: sex ~ approved, favorable: true, rule: predictive_parity, truth: repaid",
        ];
        string first = TextOf(applicants.Checked(Settings, checks));
        string stored = TextOf(applicants.Checked(Settings, checks));

        Assert.Contains("Asian: Female |", first);
        Assert.Contains("and stored", stored);
        Assert.All([first, stored], text => Assert.Contains("5 checks: 3 failed, 1 inconclusive, 1 passed.", text));
        Assert.DoesNotMatch(Jargon, first + stored);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Months_are_a_line_and_only_the_worst_is_a_table()
    {
        string[] parts = File.ReadAllText(applicants.Report($"{Monthly} --epsilon inf")).Split("<details>");
        string chart = Encoding.UTF8.GetString(
            Convert.FromBase64String(Regex.Match(parts[0], " src=\"[^,]*,([^\"]+)").Groups[1].Value));
        var lines = Regex.Matches(chart, "<polyline points=\"(.*?)\"").Select(line => line.Groups[1].Value.Split(' '));

        Assert.Contains(lines, points => points.Length == 24);
        Assert.Contains("Jan 2024", chart);
        Assert.Equal(2, Regex.Count(parts[0], @"<td>\w+ 202\d: "));
        Assert.Equal(48, Regex.Count(parts[1], @"<td>\w+ 202\d: (Fem|M)ale"));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_pay_gap_is_drawn_as_how_much_less()
    {
        string options = "--criterion sex~salary --max-value 60000 --unknown NULL --epsilon inf";
        Assert.Matches(
            @"(?s)Gap in salary by sex.*Female 12.0% less\s*Male no gap", TextOf(applicants.Report(options)));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("--favorable true")]
    [InlineData("--adverse false --truth-favorable true")]
    public void Error_rates_are_drawn_for_each_kind_of_error_and_decide_the_finding(string outcome)
    {
        string page =
            applicants.Report($"--criterion sex~approved {outcome} --truth repaid --unknown NULL --epsilon inf");

        Assert.Matches(@"Favored in error[^|\d]*Female 10.0%\s*Male 40.0%", TextOf(page));
        Assert.Matches(@"Turned down in error[^|\d]*Female 20.0%\s*Male 20.0%", TextOf(page));
        Assert.Contains("Error rates by sex, against repaid | Clear gap | gap 30.0 points for Female", TextOf(page));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_worst_group_is_drawn_beside_everybody_else()
    {
        string page =
            File.ReadAllText(applicants.Report("--criterion sex~hired --favorable Yes --worst 1 --epsilon inf"));

        // The scale ends at 60%, and everybody else is hired at 50.1%.
        Assert.Matches(
            @"sex = Female</span><svg[^>]*><rect x=""0%"" y=""5"" width=""50%"".*?<circle cx=""83\.\d+%""", page);
    }

    [SkippableTheory]
    [Trait("Speed", "Slow")]
    [InlineData($"--criterion sex,race~hired --criterion age~hired {Hires} --epsilon 1")]
    [InlineData($"{Monthly} --epsilon 5")]
    [InlineData("--criterion sex,race~salary --max-value 60000 --epsilon 1")]
    [InlineData("--criterion sex~approved --favorable true --truth repaid --worst 2 --epsilon 5")]
    [InlineData("--criterion race~score --epsilon 5")]
    public void On_a_phone_nothing_is_off_screen_and_no_text_is_tiny(string options)
    {
        const string Faults = """
            [...page.querySelectorAll('body *')].filter(each => each.checkVisibility()).filter(each =>
                each.getBoundingClientRect().right > 360
                || (each.tagName == 'TD' && each.scrollWidth > each.clientWidth)
                || (each.tagName == 'IMG' && !(each.naturalWidth > 0 && each.width >= each.naturalWidth))
                || parseFloat(page.defaultView.getComputedStyle(each).fontSize) < 12
            ).map(each => each.outerHTML.slice(0, 80))
            """;
        Assert.Equal("[]", Browser.Look(applicants.Report(options), width: 360, Faults));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void In_print_the_first_page_has_the_finding_and_the_whole_of_its_table()
    {
        string[] pages =
            Browser.Print(applicants.Report($"--criterion race~hired --criterion sex~hired {Hires} --epsilon inf"));

        Assert.Contains("People with sex “Female” are treated worse", pages[0]);
        Assert.Matches(@"Female +4,800 +1,440 +30.0% +0.60 +under 0.8\s+Male +4,800", pages[0]);
        Assert.InRange(pages.Length, 1, 3);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void In_print_two_years_of_months_take_two_pages_at_most() =>
        Assert.InRange(Browser.Print(applicants.Report($"{Monthly} --epsilon 5")).Length, 1, 2);
}

using static DpUnfairnessSql.Cli.Tests.Reports.Applicants;

namespace DpUnfairnessSql.Cli.Tests.Reports;

/// <summary>A page must claim neither more nor less than its data shows.</summary>
[Trait("Speed", "Slow")]
public sealed class HonestReportTests(Applicants applicants) : IClassFixture<Applicants>
{
    [Fact]
    public void A_high_cap_does_not_turn_a_pay_gap_into_chance()
    {
        string text = Audited("--criterion sex~salary --max-value 5000000 --unknown NULL --epsilon inf");

        Assert.Contains("In this data, people with sex “Female” get less salary on average.", text);
        Assert.Contains("| Clear gap |", text);
        Assert.Contains("How much of it is chance, this audit cannot tell.", text);
    }

    [Fact]
    public void Error_rates_of_coin_flips_seldom_make_a_finding()
    {
        var random = new Random(1);
        bool FindsGap(int run)
        {
            var rows = Enumerable.Range(0, 1000).Select(row => $"{row % 2},{random.Next(2)},{random.Next(2)}\n");
            string file = applicants.Folder.Write("coins.csv", $"g,y,t\n{string.Concat(rows)}");
            string[] audit = ["audit", file, "--criterion", "g ~ y", "--favorable", "1", "--truth", "t"];
            return Cli.Run([.. audit, "--epsilon", "inf"]).Succeeded().Output.Contains("are treated worse");
        }

        // The allowance for chance is meant to miss at most one time in twenty.
        Assert.InRange(Enumerable.Range(0, 200).Count(FindsGap), 0, 200 / 20);
    }

    [Theory]
    [InlineData("parity_gap")]
    [InlineData("impact_ratio")]
    public void At_a_threshold_of_zero_the_worst_group_is_still_the_worst(string measure)
    {
        string check = $"criterion: 'sex, repaid ~ approved', favorable: true, measure: {measure}, threshold: 0";
        Assert.Contains("for Female, false", TextOf(applicants.Checked("epsilon: inf\nmin_people: 100", check)));
    }

    [Fact]
    public void Empty_counts_of_unknowns_do_not_add_up_to_a_crowd()
    {
        // Raised to zero, these 528 noises add up to about 500. As drawn, 250 is four standard deviations.
        string labels = "--labels age=20,25,30,35,40,45,50,55,60,65 --unknown NULL --criterion age~hired|score";
        string text = Audited($"{labels} --labels score=1,2,3,4,5,6,7,8,9,10 --favorable Yes --per applied " +
            "--bin applied=month --epsilon 2");

        Assert.DoesNotMatch(@"unknown age: about (2[5-9]\d|[3-9]\d\d|\d,)", text);
        Assert.Contains("unknown age: ", text);
    }

    [Fact]
    public void A_gate_seldom_speaks_of_unknowns_where_there_are_none()
    {
        string[] gate =
        [
            "gate", applicants.File, "--rule", "four_fifths", "--criterion", "repaid ~ hired", "--favorable", "Yes",
            "--labels", "repaid=true,false", "--epsilon", "0.5",
        ];

        // Noise alone passes for people about one time in forty, and is over zero three times in four.
        Assert.InRange(Enumerable.Range(0, 30).Count(_ => Cli.Run(gate).Output.Contains("unknown group")), 0, 10);
    }

    [Fact]
    public void Blanks_that_a_snapshot_pooled_are_not_counted_as_none()
    {
        string counts = applicants.Folder["pooled.csv"];
        string[] columns = ["--column", "sex", "--column", "hired", "--labels", "sex=Female,Male"];
        Cli.Run(["snapshot", applicants.File, .. columns, "--epsilon", "inf", "--out", counts]).Succeeded();

        var audit = Cli.Run("audit", counts, "--criterion", "sex ~ hired", "--favorable", "Yes", "--epsilon", "0");

        Assert.Contains("Rows of unknown sex: not counted apart", audit.Output);
    }

    [Fact]
    public void A_finding_says_whom_its_check_counted_and_each_check_has_its_own_title()
    {
        const string Hiring = "criterion: sex ~ hired, favorable: 'Yes', rule: four_fifths";
        string text = TextOf(applicants.Checked(
            "epsilon: inf",
            $"{Hiring}, filter: {{applied: {{from: 2025-01-01}}}}",
            Hiring,
            Hiring,
            $"{Hiring}, name: sex ~ hires"));

        Assert.Contains("People with sex “Female” where applied is 2025-01-01 or later are treated worse", text);
        Assert.Contains("Hired by sex where applied is 2025-01-01 or later (four fifths) | Fail", text);
        Assert.Contains("Hired by sex (four fifths) #2 | Fail", text);
        Assert.Contains("sex ~ hires | Fail", text);
        Assert.DoesNotContain("Infinity", text);
    }

    [Fact]
    public void An_exact_audit_counts_the_groups_of_one_that_it_does_not_list()
    {
        string file = applicants.Folder.Write("one.csv", "g,y\na,1\na,0\nb,1\nb,0\n,1\n");
        var audit = Cli.Run("audit", file, "--criterion", "g ~ y", "--favorable", "1", "--epsilon", "inf");
        string words = audit.Output.ReplaceLineEndings(" ");

        Assert.Contains("Counts of one are not listed, which leaves out 1 of the rows.", words);
        Assert.Contains("Rows of unknown g: 0, and perhaps more among those left out.", words);
    }

    [Fact]
    public void A_rare_harm_does_not_round_to_nothing()
    {
        string file = applicants.Folder.Write("rare.csv", "g,y,n\na,yes,400\na,no,999600\nb,yes,50\nb,no,999950\n");
        var audit =
            Cli.Run("audit", file, "--criterion", "g ~ y", "--weight", "n", "--adverse", "yes", "--epsilon", "inf");

        Assert.Contains("0.04% get “y”, against 0.005%", audit.Output);
    }

    [Fact]
    public void A_margin_over_segments_names_none_of_them()
    {
        string check = "criterion: sex ~ hired, favorable: 'Yes', rule: four_fifths, method: margin, per: race";
        Assert.DoesNotContain("(missing)", TextOf(applicants.Checked("epsilon: 1", check)));
    }

    [Fact]
    public void A_truth_may_have_its_labels_listed()
    {
        string truth = "--truth score --truth-favorable 9,10 --labels score=1,9,10";
        string text = Audited($"--criterion sex~approved --favorable true {truth} --worst 1 --epsilon inf");

        Assert.Contains("Turned down in error: of people with score “10”", text);
    }

    [Theory]
    [InlineData("--criterion sex~hired --truth repayed")]
    [InlineData("--criterion sex~hired --truth score")]
    [InlineData("--criterion sex~hired|agee --worst 1")]
    public void A_guarded_audit_finds_a_slip_before_any_of_its_parts_is_charged(string options)
    {
        string file = applicants.Folder[$"{Guid.NewGuid():N}.parquet"];
        Cli.Run("query", $"COPY (FROM read_csv('{applicants.File}', types = {{hired: TEXT}})) TO '{file}'").Succeeded();
        var ledger = BudgetLedger.OpenOrCreate($"{file}.ledger", epsilon: 1);
        string[] guarded = ["--favorable", "Yes", "--guarded", "--epsilon", "1", "--ledger", $"{file}.ledger"];

        Cli.Run(["audit", file, .. options.Split(' '), .. guarded]).Refused(2);

        Assert.Empty(ledger.Charges());
    }

    private string Audited(string options) => TextOf(applicants.Report(options));
}

using System.Text.Json;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>
/// 1,000 each of f and m, half of whom repaid. Of those who did, 60% and 80% were approved, and of the rest 10% and
/// 40%. 200 people have no sex, and all of those were approved.
/// </summary>
public sealed class RuleTests : IDisposable
{
    private const string LoansSql = """
        WITH people AS (
            SELECT i, CASE WHEN i < 1000 THEN 'female' WHEN i < 2000 THEN 'male' END AS sex, i % 2 = 0 AS good
            FROM range(2200) AS numbers(i)
        )
        SELECT
            sex,
            if(good, 'yes', 'no') AS repaid,
            if(good, 'paid', 'lost') AS fate,
            if(good, 'yes', NULL) AS known,
            if(i // 2 % 10 < CASE sex WHEN 'female' THEN if(good, 6, 1) WHEN 'male' THEN if(good, 8, 4) ELSE 10 END,
                'yes', 'no') AS approved,
            if(sex = 'female', 34000, 40000) AS pay
        FROM people
        """;

    private const string Asked = "sex ~ approved";
    private const double Precision = 1e-5;

    private readonly TempFolder _folder = new();

    public RuleTests() => Cli.Run("query", $"COPY ({LoansSql}) TO {SqlText.Literal(Loans)}").Succeeded();

    private string Loans => _folder["loans.csv"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("four_fifths", null, 0.35 / 0.6, 0.8)]
    [InlineData("demographic_parity", null, 0.25, 0.05)]
    [InlineData("equalized_odds", "repaid", 0.3, 0.05)]
    [InlineData("equal_opportunity", "repaid", 0.2, 0.05)]
    [InlineData("predictive_parity", "repaid", (6 / 7.0) - (8 / 12.0), 0.05)]
    public void A_rule_gives_one_value_on_the_command_line_and_in_CSharp(
        string rule, string truth, double value, double threshold)
    {
        JsonElement row = Row(Gate($"--rule {rule} --favorable yes {(truth is null ? "" : $"--truth {truth}")}"));
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        connection.RegisterUnfairnessFunctions();
        using DuckDBCommand create = connection.CreateCommand();
        create.CommandText = $"CREATE TABLE loans AS {LoansSql}";
        create.ExecuteNonQuery();
        FairnessRule named = FairnessRule.Named(rule) with { Truth = truth };
        GateResult typed =
            connection.CheckRule("loans", Asked, double.PositiveInfinity, named, new() { Favorable = "yes" });

        Assert.Equal(value, row.Number("value"), Precision);
        Assert.Equal((threshold, "fail"), (row.Number("threshold"), row.Text("verdict")));
        Assert.Equal(value, typed.Value, Precision);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("--truth fate --truth-favorable paid", 0)]
    [InlineData("--truth fate --labels fate=paid,lost", 0)]
    [InlineData("--truth known", 3)]
    public void Equalized_odds_passes_only_if_both_truths_were_judged(string truth, int exitCode) =>
        Assert.Equal(exitCode, Gate($"--rule equalized_odds --favorable yes --threshold 0.4 {truth}").ExitCode);

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("--favorable yes", "--threshold", "--rule")]
    [InlineData("--rule four_fifth --favorable yes", "--rule", "four_fifths")]
    [InlineData("--rule four_fifths", "--favorable", "good outcome")]
    [InlineData("--rule four_fifths --favorable yes --measure tvd", "--measure", "impact_ratio")]
    [InlineData("--rule four_fifths --favorable yes --truth repaid", "--truth", "equalized_odds")]
    [InlineData("--threshold 0.1 --truth repaid", "--truth", "equalized_odds")]
    [InlineData("--rule four_fifths --max-value 9", "--max-value", "pay_gap")]
    [InlineData("--rule pay_gap", "--max-value", "amount")]
    [InlineData("--rule equalized_odds --favorable yes", "--truth", "really happened")]
    [InlineData("--rule equalized_odds --favorable yes --truth repayed", "--truth:", "repaid")]
    [InlineData("--rule equalized_odds --favorable yes --truth fate", "--truth-favorable", "'paid'")]
    [InlineData("--rule equal_opportunity --favorable yes --truth fate", "--truth-favorable", "'paid'")]
    [InlineData("--rule equal_opportunity --favorable yes --truth repaid --filter repaid=no", "--filter", "itself")]
    [InlineData("--rule equalized_odds --favorable yes --truth repaid --filter repaid=yes", "--filter", "itself")]
    [InlineData("--rule four_fifths --favorable yes --reference mle", "--reference", "'mle'")]
    [InlineData("--rule four_fifths --favorable yes --unknown NULL,femal", "--unknown", "'female'")]
    [InlineData("--rule four_fifths --favorable yes --unknown n/a", "NULL in --unknown", "--no-strict")]
    public void A_bad_combination_is_refused(string options, string argument, string hint) =>
        Gate(options).Refused(2, argument, hint);

    [Fact]
    public void Without_strict_a_doubt_is_only_a_warning()
    {
        Outcome gate = Gate("--rule four_fifths --favorable yes --unknown n/a --no-strict");

        Assert.Equal(1, gate.ExitCode);
        Assert.Contains("warning: 'sex' is missing", gate.Errors);
    }

    [Fact]
    public void Each_check_inherits_what_it_can_use()
    {
        string policy = _folder.Write("p.yml", """
            source: loans.csv
            epsilon: inf
            criterion: sex ~ approved
            rule: four_fifths
            threshold: 0.5
            favorable: yes
            max_value: 80000
            reference: female
            truth: fate
            truth_favorable: paid
            labels: {sex: [female, male]}
            checks:
              - {}
              - {rule: predictive_parity}
              - {rule: pay_gap, criterion: sex ~ pay, reference: male}
              - {measure: tvd, threshold: 0.2}
            """);

        Outcome run = Cli.Run("check", policy, "--format", "json");

        Assert.True(run.ExitCode == 1, run.Errors);
        JsonElement[] rows = JsonSerializer.Deserialize<JsonElement[]>(run.Output);
        Assert.Equal([0.5, 0.05, 0.95, 0.2], rows.Select(row => row.Number("threshold")));
        Assert.Equal(["pass", "fail", "fail", "pass"], rows.Select(row => row.Text("verdict")));
        Assert.Equal("sex ~ approved (predictive_parity)", rows[1].Text("check"));
        Assert.Equal(0.85, rows[2].Number("value"), Precision);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(Asked, "--favorable yes --reference female", "60.0% get “approved”, against 35.0%", "1.71")]
    [InlineData(Asked, "--adverse no", "“female” are treated worse: they get approved “no” more often", "0.62")]
    [InlineData("sex ~ pay", "--max-value 80000", "pay of 34,000, against 40,000 with sex “male”: 15% less", "0.85")]
    [InlineData("sex ~ pay", "--max-value 80000 --bin pay=5000", "they get less pay on average", "0.85")]
    public void An_audit_says_who_is_worse_off(string criterion, string options, string finding, string ratio)
    {
        string report = _folder["audit.html"];
        Outcome audit = Cli.Run(
        [
            "audit", Loans, "--criterion", criterion, "--epsilon", "inf", "--unknown", "NULL", "--report", report,
            .. options.Split(' '),
        ]).Succeeded();
        string words = audit.Output.ReplaceLineEndings(" ");

        Assert.Contains(finding, words);
        Assert.Contains("200 rows of unknown group were not judged", words);
        Assert.Contains(ratio, File.ReadAllText(report));
        Assert.DoesNotContain("is missing", audit.Errors);
    }

    [Fact]
    public void A_warning_that_a_rule_makes_an_error_has_one_full_stop() => Gate(
        "--rule four_fifths --favorable yes --threshold 0.2").Refused(2, "name 'parity_gap'. A rule makes it an error");

    private static JsonElement Row(Outcome outcome)
    {
        Assert.True(outcome.Output.Length > 0, outcome.Errors);
        return Assert.Single(JsonSerializer.Deserialize<JsonElement[]>(outcome.Output));
    }

    private Outcome Gate(string options) => Cli.Run(
        ["gate", Loans, "--criterion", Asked, "--epsilon", "inf", "--format", "json", .. options.Trim().Split(' ')]);
}

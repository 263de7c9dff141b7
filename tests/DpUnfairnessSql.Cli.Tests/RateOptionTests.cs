using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class RateOptionTests : IDisposable
{
    private const string BothSexes = "sex=f,m";

    private readonly TempFolder _folder = new();
    private readonly string _file;

    // 100 of 400 women are hired, and 200 of 400 men.
    public RateOptionTests()
    {
        static string Pair(int i) => $"f,{(i % 4 == 0 ? "yes" : "no")}\nm,{(i % 2 == 0 ? "yes" : "no")}\n";

        _file = _folder.Write("t.csv", "sex,hired\n" + string.Concat(Enumerable.Range(0, 400).Select(Pair)));
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("impact_ratio", "0.8", 1, "0.5", "asks for at least 0.8")]
    [InlineData("parity_gap", "0.3", 0, "0.25", "allows a gap of 30 points")]
    public void A_gate_on_rates_gives_its_reason_on_standard_error(
        string measure, string threshold, int code, string value, string reason)
    {
        var gate = Run(Gate("inf", measure, threshold, "--format", "csv"));

        Assert.Equal(code, gate.ExitCode);
        Assert.Contains($",{value},", gate.Output);
        Assert.Contains(reason, gate.Errors);
        Assert.DoesNotContain(reason, gate.Output);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("tvd", "", "passed")]
    [InlineData("tvd", ", sampling := true", "chance", "--sampling")]
    [InlineData("parity_gap", "", "min_people")]
    [InlineData("parity_gap", ", sampling := true", "min_people", "--sampling")]
    public void A_gates_columns_are_those_of_SQL(string measure, string inSql, string last, params string[] options)
    {
        string sql = "FROM fairness_gate('t', 'sex', 'hired', NULL, 'inf', 0.9, " +
            $"measure := '{measure}', favorable := 'yes'{inSql})";
        var row = Json(Gate("inf", measure, "0.9", options))[0];

        Assert.Equal(Json("query", sql, "--table", $"t={_file}")[0].GetRawText(), row.GetRawText());
        Assert.Equal(last, row.EnumerateObject().Last().Name);
    }

    [Fact]
    public void Groups_under_min_people_leave_a_gate_inconclusive()
    {
        var gate = Run(Gate("inf", "impact_ratio", "0.1", "--min-people", "500"));
        Assert.Equal(3, gate.ExitCode);
        Assert.Matches("^Inconclusive: .* 500 people", gate.Output);
    }

    [Fact]
    public void Min_people_in_an_audit_needs_favorable() =>
        Run(Audit("1", "--min-people", "5")).Refused(2, "--min-people");

    [Fact]
    public void A_gate_spends_the_delta_that_it_names()
    {
        string[] ledger = ["--ledger", _folder["l"], "--budget", "99"];
        Run(Gate("50", "parity_gap", "0.9", ["--delta", "1e-8", .. ledger])).Succeeded();
        Assert.Equal(1e-8, Json(["budget", .. ledger])[0].Number("delta_spent"));
    }

    [Fact]
    public void A_guarded_gate_has_room_for_its_own_delta() =>
        Run(Gate("50", "parity_gap", "0.9", "--guarded")).Succeeded();

    [Fact]
    public void Without_delta_the_error_points_to_labels_and_they_work()
    {
        string[] gate = Gate("50", "parity_gap", "0.9", "--budget", "99", "--budget-delta", "0");
        Run(gate).Refused(4, "--labels");
        Run([.. gate, "--labels", BothSexes]).Succeeded();
    }

    [Fact]
    public void A_misspelt_label_gets_a_warning() =>
        Assert.Contains("no row's 'sex' is 'fem'.", Run(Audit("inf", "--labels", "sex=fem,M")).Succeeded().Errors);

    [Fact]
    public void An_audit_with_sampling_shows_chance_and_says_what_its_intervals_cover()
    {
        string text = Run(Audit("1", "--sampling")).Succeeded().Output;

        Assert.Matches("epsilon +chance", text);
        Assert.Contains("noise and sampling error", text);
        Assert.Equal("chance", Json(Audit("1", "--sampling"))[0].EnumerateObject().Last().Name);
    }

    [Fact]
    public void A_report_shows_declared_groups_and_no_rate_for_an_empty_one()
    {
        string page = Report("inf", "--labels", "sex=f,m,x", "--sampling");

        Assert.All(["25.0%", "<td>x</td>", ">–<", ">too few people<"], text => Assert.Contains(text, page));
        Assert.DoesNotContain("NaN", page);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData]
    [InlineData("--guarded")]
    public void A_report_on_declared_labels_needs_no_delta(params string[] options)
    {
        string page = Report("1", ["--labels", BothSexes, "--budget", "1", "--budget-delta", "0", .. options]);
        Assert.Contains("Spent epsilon 1. ", page);
    }

    [Fact]
    public void A_report_is_inconclusive_when_noise_could_hide_every_favorable_outcome()
    {
        File.WriteAllText(_file, "sex,hired\nf,yes\n" + string.Concat(Enumerable.Repeat("f,no\nm,no\n", 400)));
        Assert.Contains("<h2>Inconclusive", Report("2", "--confidence", "0.999999"));
    }

    private string Report(string epsilon, params string[] options)
    {
        Run(Audit(epsilon, ["--favorable", "yes", "--report", _folder["r.html"], .. options])).Succeeded();
        return File.ReadAllText(_folder["r.html"]);
    }

    private string[] Audit(string epsilon, params string[] options) =>
        ["audit", _file, "--criterion", "sex ~ hired", "--epsilon", epsilon, .. options];

    private string[] Gate(string epsilon, string measure, string threshold, params string[] options) =>
    [
        "gate", _file, "--criterion", "sex ~ hired", "--epsilon", epsilon, "--favorable", "yes",
        "--measure", measure, "--threshold", threshold, .. options,
    ];
}

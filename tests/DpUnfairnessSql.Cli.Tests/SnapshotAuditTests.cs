using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class SnapshotAuditTests : IDisposable
{
    private const string OneSnapshot = "from one snapshot";

    private static readonly string[] Criteria = ["sex ~ hired", "race ~ hired", "sex, race, age ~ hired"];

    private static readonly string[] Declared =
        ["--labels", "sex=f,m", "--labels", "race=a,b", "--labels", "age=old,young"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_tables_of_one_snapshot_agree_and_the_charge_is_the_audits()
    {
        var options = new MeasureOptions
        {
            Favorable = "yes",
            Labels = new Dictionary<string, IReadOnlyList<string>> { ["sex"] = ["f", "m"], ["race"] = ["a", "b"] },
        };
        var report = AuditReport.Run(People(), ["sex ~ hired", "sex, race ~ hired"], 1, options);
        GroupRateResult women = report.RatesOf("sex ~ hired").Single(row => row.Protected == "f");

        // Split in four, epsilon would leave this interval about 1.3 points wide.
        Assert.InRange(women.RateHigh - women.RateLow, 0.001, 0.007);
        Assert.InRange(women.Rate, 0.48, 0.52);
        Assert.All(report.Measures, row => Assert.Equal(8000, row.RowCount));
        Assert.Equal(1, report.Measures.Sum(row => row.Epsilon), precision: 9);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(true, "--favorable", "yes")]
    [InlineData(true, "--adverse", "no", "--reference", "m")]
    [InlineData(true, "--favorable", "yes", "--filter", "age=old,young")]
    [InlineData(true, "--favorable", "yes", "--guarded")]
    [InlineData(false, "--favorable", "yes", "--sampling")]
    public void One_snapshot_serves_where_it_can(bool isShared, params string[] more)
    {
        string[] criteria = ["--criterion", "sex ~ hired", "--criterion", "sex ~ hired | race"];
        string output =
            Text(["audit", People(), .. criteria, .. Declared[..4], "--epsilon", "1", "--budget", "3", .. more]);
        Assert.Equal(isShared, output.Contains(OneSnapshot, StringComparison.Ordinal));
        Assert.Contains("2 remains", output);
    }

    [Fact]
    public void Epsilon_is_split_where_the_labels_would_make_a_snapshot_noisier()
    {
        string races = $"race=a,b,{string.Join(',', Enumerable.Range(0, 9))}";
        string[] labels = ["--labels", "sex=f,m", "--labels", races, "--labels", "age=old,young"];
        Assert.DoesNotContain(OneSnapshot, Text(Audit(People(), "1", labels)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_search_names_a_planted_harm(bool isDeclared)
    {
        string[] more =
            [.. isDeclared ? Declared : [], "--worst", "2", "--budget", "21", "--report", _folder["a.html"]];
        string output = Text(Audit(People(isHarmed: true), "20", more));
        Assert.Contains("worst-treated group is “sex = f, race = b, age = old”", output);
        Assert.Contains("1 remains", output);
        Assert.Equal(!isDeclared, output.Contains("only large groups", StringComparison.Ordinal));
        Assert.Equal(isDeclared, output.Contains(OneSnapshot, StringComparison.Ordinal));
        Assert.Contains("<td>sex = f, race = b, age = old</td>", File.ReadAllText(_folder["a.html"]));
    }

    [Fact]
    public void A_data_format_holds_the_groups_that_were_named()
    {
        var named = Assert.Single(Json(Audit(People(isHarmed: true), "inf", "--worst", "1")));
        Assert.Equal("sex = f, race = b, age = old", named.Text("protected"));
        Assert.Equal(0.2, named.Number("ratio"), precision: 9);
    }

    [Fact]
    public void A_search_says_when_it_names_nobody()
    {
        string[] search = Audit(People(), "inf", "--worst", "3");
        Assert.Contains("names nobody", Text(search));
        Assert.Contains("names nobody", Run([.. search, "--format", "csv"]).Succeeded().Errors);
    }

    [Theory]
    [InlineData("at least 1", "--worst", "0")]
    [InlineData("compares all", "--worst", "1", "--unknown", "b")]
    public void A_search_that_makes_no_sense_is_refused(string cause, params string[] more) =>
        Assert.Contains(cause, Run(Audit(People(), "1", more)).Errors);

    [Theory]
    [InlineData("counts.csv")]
    [InlineData("counts.parquet")]
    public void A_saved_snapshot_gives_the_same_figures_for_nothing(string name)
    {
        var first = Json(Audit(People(), "1", [.. Declared, "--save-snapshot", _folder[name]]));
        string[] again =
            ["audit", _folder[name], "--criterion", Criteria[0], "--favorable", "favorable", "--epsilon", "0"];
        Assert.Equal(first[1].Number("ci_high"), Json(again)[1].Number("ci_high"), precision: 6);
        Assert.Contains("nothing was spent", Text([.. again, "--worst", "1", "--report", _folder["a.html"]]));
        Assert.Contains("selection rate", File.ReadAllText(_folder["a.html"]));
        var report = AuditReport.Run(_folder[name], [Criteria[0]], 0);
        Assert.Contains("Read from a snapshot", report.ToHtml());
        var proxies = Run("audit", _folder[name], "--criterion", "sex ~ *", "--epsilon", "0");
        Assert.Contains("needs the rows", proxies.Errors);
    }

    [Fact]
    public void A_snapshot_without_noise_is_not_called_private()
    {
        string rows = "f,yes,40,0,0\nf,no,60,0,0\nm,yes,60,0,0\nm,no,40,0,0\n";
        string file = _folder.Write("exact.csv", $"sex,hired,dpfair_people,dpfair_noise,dpfair_hidden\n{rows}");
        Assert.Contains("NOT private", Text(["audit", file, "--criterion", Criteria[0], "--epsilon", "0"]));
    }

    [Fact]
    public void An_audit_with_no_snapshot_to_save_says_why_and_spends_nothing()
    {
        string[] more = ["--save-snapshot", _folder["counts.csv"], "--ledger", _folder["l"], "--budget", "1"];
        Assert.Contains("are not declared", Run(Audit(People(), "1", more)).Errors);
        Assert.False(File.Exists(_folder["counts.csv"]));
        Assert.Contains(OneSnapshot, Text(Audit(People(), "1", [.. Declared, .. more])));
    }

    private static string[] Audit(string file, string epsilon, params string[] more) =>
    [
        "audit", file, .. Criteria.SelectMany(criterion => new[] { "--criterion", criterion }),
        "--favorable", "yes", "--epsilon", epsilon, .. more,
    ];

    private static string Text(string[] arguments) => Run(arguments).Succeeded().Output.Replace('\n', ' ');

    /// <summary>Half of each combination is hired, or only a tenth of the one that is harmed.</summary>
    private string People(bool isHarmed = false)
    {
        string Person(int id)
        {
            bool isHired = id / 8 % 10 < (isHarmed && id % 8 == 2 ? 1 : 5);
            string age = id / 4 % 2 == 0 ? "old" : "young";
            return $"{"fm"[id % 2]},{"ab"[id / 2 % 2]},{age},{(isHired ? "yes" : "no")}\n";
        }

        return _folder.Write("t.csv", "sex,race,age,hired\n" + string.Concat(Enumerable.Range(0, 8000).Select(Person)));
    }
}

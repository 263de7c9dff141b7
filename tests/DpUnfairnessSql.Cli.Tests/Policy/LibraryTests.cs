using System.Globalization;

namespace DpUnfairnessSql.Cli.Tests.Library;

/// <summary>Policies and audits as a C# program runs them, with no terminal.</summary>
public sealed class LibraryTests : IDisposable
{
    private const string FourFifths = """
        source: adult
        epsilon: 1
        checks:
          - {name: By sex, criterion: sex ~ income, favorable: '>50K', measure: impact_ratio, threshold: 0.8}
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_policy_runs_in_three_lines()
    {
        var policy = DpUnfairnessSql.Policy.Load(_folder.Write("policy.yml", FourFifths));
        var result = policy.Run();
        Assert.True(result.Verdict == Verdict.Fail, $"{result}");
    }

    [Fact]
    public void A_result_reads_the_same_in_any_culture()
    {
        CultureInfo.CurrentCulture = new("de-DE");

        var result = DpUnfairnessSql.Policy.Load(_folder.Write("policy.yml", FourFifths)).Run();

        Assert.All(
            [$"{result}", result.ToMarkdown(), result.ToJUnit(), result.ToHtml()],
            text => Assert.Contains("0.3", text));
        Assert.Equal("de-DE", CultureInfo.CurrentCulture.Name);
    }

    [Fact]
    public void A_verdict_comes_with_the_groups_that_decided_it()
    {
        string path = _folder.Write("policy.yml", $"labels: {{sex: [Female, Male]}}\n{FourFifths}");

        var judgement = DpUnfairnessSql.Policy.Load(path).Run().Checks[0].Results[0].Judgement;

        Assert.Equal(("Female", "Male"), (judgement.Worst.Protected, judgement.ComparedWith.Protected));
        Assert.InRange(judgement.ShareJudged, 0.99, 1);
    }

    [Fact]
    public void An_error_is_data()
    {
        string path = _folder.Write("policy.yml", FourFifths.Replace("sex ~", "sx ~"));

        var problem = Assert.ThrowsAny<UnfairnessException>(() => DpUnfairnessSql.Policy.Load(path).Run()).Problem;

        Assert.Equal((ProblemCode.UnknownName, "protected", "sx"), (problem.Code, problem.Argument, problem.Column));
        Assert.EndsWith("line 4", problem.Place);
        Assert.StartsWith("Nearest: 'sex'", problem.Remedy);
    }

    [Fact]
    public void An_audit_and_a_gate_agree_on_a_fair_table_with_a_small_group()
    {
        string path = _folder.Write("t.csv", "g,y,n\na,1,500\na,0,500\nb,1,500\nb,0,500\nc,1,10\nc,0,10\n");
        var options = new MeasureOptions { Favorable = 1, Weight = "n" };
        string[] gate = ["--favorable", "1", "--weight", "n", "--measure", "impact_ratio", "--threshold", "0.8"];

        var audit = AuditReport.Run(path, ["g ~ y"], double.PositiveInfinity, options);

        Cli.Run(["gate", path, "--criterion", "g ~ y", "--epsilon", "inf", .. gate]).Succeeded();
        Assert.Equal(
            "By g, no group of 30 rows or more gets y “1” at under 0.8 times the rate of the best-treated group.",
            $"{audit}");
        Assert.Equal([true, true, false], audit.RatesOf("g ~ y").Select(group => group.Compared));
    }
}

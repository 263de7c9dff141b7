using System.Xml.Linq;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Each guide runs as written, and finds what its text says. The data is far from every threshold.</summary>
public sealed class GuideTests : IDisposable
{
    private readonly Guide guide = new();

    public void Dispose() => guide.Dispose();

    [Fact]
    public void Every_guide_has_a_test_here()
    {
        var names = Directory.GetFiles(Guide.Folder, "*.md").Select(Path.GetFileNameWithoutExtension);
        Assert.Equal(["analyst", "hiring", "model-in-ci", "monitoring"], names.Order(StringComparer.Ordinal));
    }

    [SkippableFact]
    public void The_readme_opens_with_a_true_verdict()
    {
        var readme = File.ReadLines(Path.Combine(Needs.RepositoryRoot, "README.md"));
        string prompt = readme.First(line => line.StartsWith("$ dpfair ", StringComparison.Ordinal));
        guide.Run($"{prompt[2..]}  # exits with 1");
        Assert.Matches(@"sex ~ income +0\.3[56].* fail", guide.Screen);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void The_hiring_audit_finds_the_gap_between_the_sexes()
    {
        guide.Follow("hiring");
        Assert.Matches(@"sex ~ hired \| job +0\.[4-7].* fail", guide.Screen);
        Assert.Contains("Female", guide.Read("hiring.html"));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void The_first_model_fails_on_equalized_odds_alone()
    {
        guide.Follow("model-in-ci");
        var checks = XDocument.Parse(guide.Read("fairness.xml")).Descendants("testcase");
        var failed = Assert.Single(checks, check => check.Element("failure") != null);
        Assert.Equal("Equalized odds", (string)failed.Attribute("name"));
        Assert.Contains("Equalized odds", guide.Read("fairness.md"));
        Assert.Matches(@"precision +Female +0\.9[12]", guide.Screen);
        Assert.Matches(@"old +Male +0\.(3|2[89]).*\nnew +Female +0\.(2|1[89])", guide.Screen);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Monitoring_finds_the_south_from_march()
    {
        guide.Follow("monitoring");
        Assert.Matches(@"(?s)Quiet: .*run 2, and was free.*Fail: .*ended on its run 3", guide.Screen);
        Assert.Matches(@"Fails in 1 of 6 segments shown: ""South, 2025-03-01""", guide.Screen);
        Assert.DoesNotContain("Inconclusive in", guide.Screen);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void The_analyst_gets_rates_and_no_names()
    {
        guide.Follow("analyst");
        Assert.Matches(@"Female +Plant +0\.[12]", guide.Screen);
        Assert.Matches(@"sex ~ promoted +0\.[45].* fail", guide.Screen);
        Assert.Matches(@"Female +0\.[12]", guide.Screen);
        Assert.DoesNotMatch(@"Person \d", guide.Screen + guide.Read("counts.csv"));
    }
}

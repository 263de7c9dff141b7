using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>The tables are seeded. Where findings are counted there is no noise, so the count is fixed.</summary>
public sealed class ChanceFindingTests : IDisposable
{
    private const int Tables = 40;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--epsilon", "20")]
    [InlineData("--epsilon", "inf", "--measure", "mi")]
    [InlineData("--epsilon", "inf", "--person", "id")]
    public void A_fair_unbinned_salary_is_no_finding(params string[] options)
    {
        string printed = Audit(Fair(seed: 1, rows: 2000, groups: 2, outcomes: 50_000), options);

        Assert.StartsWith("This audit does not settle whether outcome differs by g.", printed);
        Assert.Contains("chance", printed, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void The_page_makes_no_such_finding_either()
    {
        Audit(Fair(seed: 1, rows: 2000, groups: 2, outcomes: 50_000), "--epsilon", "20", "--report", _folder["r.html"]);
        Assert.Contains("<h2>This audit does not settle", File.ReadAllText(_folder["r.html"]));
    }

    [Fact]
    public void A_real_difference_is_found_for_the_stated_cost()
    {
        string[] ledger = ["--ledger", _folder["ledger"], "--budget", "1"];
        var audit = Run(["audit", "adult", "--criterion", "sex ~ income", "--epsilon", "1", .. ledger]).Succeeded();

        Assert.StartsWith("In this data, income differs by sex.", audit.Output);
        BudgetStatus status = BudgetLedger.Open(_folder["ledger"]).Status();
        Assert.Equal((1, 0), (status.EpsilonSpent, status.DeltaSpent));
    }

    [Fact]
    public void A_low_ratio_within_luck_is_given_as_the_tables_alone()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 40)
            .Select(row => $"F,{(row < 12 ? 0 : 1)}\nM,{(row < 18 ? 0 : 1)}\n");
        string file = _folder.Write("small.csv", $"g,outcome\n{string.Concat(rows)}");

        string printed = Audit(file, "--epsilon", "inf", "--favorable", "0").ReplaceLineEndings(" ");

        Assert.Matches("^Inconclusive: in this data, people with g “F” .* but chance could explain it", printed);
        Assert.Contains("is 0.67", printed);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("In this data", 2, 2)]
    [InlineData("In this data", 5, 30)]
    [InlineData("People with", 2, 4, "--favorable", "0")]
    [InlineData("People with", 8, 4, "--favorable", "0")]
    public void Fair_tables_seldom_get_a_finding(string opening, int groups, int outcomes, params string[] options)
    {
        int findings = Enumerable.Range(0, Tables)
            .Select(seed => Audit(Fair(seed, 50 * groups, groups, outcomes), ["--epsilon", "inf", .. options]))
            .Count(printed => printed.StartsWith(opening, StringComparison.Ordinal));

        Assert.InRange(findings, 0, Tables / 20);
    }

    private static string Audit(string file, params string[] options) =>
        Run(["audit", file, "--criterion", "g ~ outcome", .. options]).Succeeded().Output;

    private string Fair(int seed, int rows, int groups, int outcomes)
    {
        var random = new Random(seed);
        IEnumerable<string> lines =
            Enumerable.Range(0, rows).Select(row => $"{row},g{row % groups},{random.Next(outcomes)}\n");
        return _folder.Write("fair.csv", $"id,g,outcome\n{string.Concat(lines)}");
    }
}

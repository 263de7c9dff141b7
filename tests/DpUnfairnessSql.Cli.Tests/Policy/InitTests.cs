using DpUnfairnessSql.Policies.Drafting;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class InitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder["first.yml"];

    private string Written => File.ReadAllText(Out);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_owner_sees_the_counts_for_nothing_and_the_policy_runs()
    {
        string shown = Init("adult", "sex ~ income", "--favorable", ">50K").Succeeded().Output;

        Assert.Contains("NOT private", shown);
        Assert.Matches(@"Female +16,192 +label", shown);
        Assert.Matches(@">50K +11,687 +favorable", shown);
        Assert.Matches(@"public\sknowledge", shown);
        Assert.Contains("public knowledge", Written);
        Assert.Contains("strict: true", Written);
        Assert.Equal([Out], Directory.GetFiles(_folder.Root));
        AssertFails();
        Assert.Equal(1, BudgetLedger.Open(_folder["first.ledger"]).Status().EpsilonSpent);
    }

    [Fact]
    public void Without_favorable_nothing_is_guessed()
    {
        Assert.Contains("--favorable", Init("adult", "sex ~ income").Succeeded().Output);
        Assert.DoesNotContain("favorable:", Written);
        AssertFails();
    }

    [Fact]
    public void A_rare_label_is_shown_but_not_written()
    {
        string file = Hires(row => row == 0 ? "Zanzibari" : row % 2 == 0 ? "a" : "b");
        Assert.Matches(@"Zanzibari +1 +\(other\)", Init(file, "g ~ hired", "--favorable", "yes").Succeeded().Output);
        Assert.DoesNotContain("Zanzibari", Written);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("null", "~")]
    [InlineData("a: b # c", "*x, [y]")]
    [InlineData("it's \\n", "say \"no\" 😀")]
    [InlineData("1", "2.5")]
    public void Labels_stay_text(string worse, string better)
    {
        string file = Hires(row => row % 2 == 0 ? worse : better);
        Init(file, "g ~ hired", "--favorable", "!no").Succeeded();
        AssertFails();
    }

    [Fact]
    public void The_reading_options_and_the_path_hold_from_the_policys_folder()
    {
        Directory.CreateDirectory(_folder["data"]);
        IEnumerable<string> rows = Enumerable.Range(0, 2000).Select(row => row % 2 == 0 ? "a|0\n" : "b|9\n");
        string file = _folder.Write("data/bare.txt", string.Concat(rows));
        string[] reading = ["--delimiter", "|", "--columns", "g,score", "--null", "NA", "--no-quotes"];

        Init(file, "g ~ score", ["--favorable", "5..", .. reading]).Succeeded();

        Assert.Contains("source: \"data/bare.txt\"", Written);
        Assert.Contains("null: \"NA\"\n", Written);
        AssertFails();
    }

    [Fact]
    public void Many_numbers_get_round_edges()
    {
        Init(Hires(row => $"{(row % 2 == 0 ? 20 : 40) + (row / 2 % 20)}"), "g ~ hired", "--favorable", "yes");
        Assert.Contains("\"g\": [30, 40, 50]", Written);
        AssertFails();
    }

    [Fact]
    public void Many_dates_get_a_period()
    {
        Init(Hires(row => $"{2020 + (row % 4)}-01-{10 + (row % 19)}"), "g ~ hired", "--favorable", "yes").Succeeded();
        Assert.Contains("\"g\": year", Written);
        AssertFails();
    }

    [Theory]
    [InlineData(0.01, 0.49, "[0.1, 0.2, 0.3, 0.4]")]
    [InlineData(-12, 9, "[-10, -5, 0, 5]")]
    [InlineData(31234, 118000, "[40000, 60000, 80000, 100000]")]
    [InlineData(3, 3, null)]
    public void Edges_are_round(double low, double high, string edges) =>
        Assert.Equal(edges, RoundBins.Between(low, high)?.ToString());

    [Fact]
    public void An_existing_file_is_left_alone()
    {
        _folder.Write("first.yml", "mine");
        Init("adult", "sex ~ income").Refused(2, "--out", "exists");
        Assert.Equal("mine", Written);
    }

    [Theory]
    [InlineData("exact counts", "adult", "sex ~ income", "--guarded")]
    [InlineData("exact counts", "t", "sex ~ income", "--remote", "t=postgresql://me@db.invalid/hr?table=t")]
    [InlineData("pipe", "-", "sex ~ income")]
    [InlineData("only for an audit", "adult", "sex ~ *")]
    [InlineData("sexx", "adult", "sexx ~ income")]
    [InlineData("no value of 'income'", "adult", "sex ~ income", "--favorable", "rich")]
    [InlineData("every value of 'income'", "adult", "sex ~ income", "--favorable", "!poor")]
    public void A_refusal_writes_nothing(string cause, string source, string criterion, params string[] options)
    {
        Outcome outcome = Init(source, criterion, options);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Errors);
        Assert.False(File.Exists(Out));
    }

    private Outcome Init(string source, string criterion, params string[] options) =>
        Run(["init", source, "--criterion", criterion, "--out", Out, .. options]);

    private void AssertFails()
    {
        Outcome check = Run("check", Out);
        Assert.True(check.ExitCode == 1, $"{check}\n{Written}");
    }

    /// <summary>Only odd rows are hired.</summary>
    private string Hires(Func<int, string> group)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 4000)
            .Select(row => $"\"{group(row).Replace("\"", "\"\"")}\",{(row % 2 == 0 ? "no" : "yes")}\n");
        return _folder.Write("hires.csv", $"g,hired\n{string.Concat(rows)}");
    }
}

using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class AuditTests : IDisposable
{
    private static readonly string[] SampleAudit = ["audit", "adult", "--criterion", "sex ~ income"];

    private static readonly Lazy<Outcome> PrivateAudit = new(() =>
        Start([.. SampleAudit, "--epsilon", "1", "--budget", "3"]).Finish().Succeeded());

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_audit_prints_each_value_with_its_interval_and_epsilon() => Assert.Matches(
        @"sex ~ income  tvd +0\.01\d+ +\(0\.01\d+ to 0\.01\d+\) +0\.25\n", PrivateAudit.Value.Output);

    [Theory]
    [InlineData("tvd")]
    [InlineData("repair")]
    [InlineData("topk")]
    public void An_audit_says_how_to_read_each_measure(string measure) =>
        Assert.Contains($"\n{measure} ", PrivateAudit.Value.Output);

    [Fact]
    [Trait("Speed", "Slow")]
    public void An_audit_says_what_it_spent_and_what_remains()
    {
        Assert.Contains("Spent epsilon 1.", PrivateAudit.Value.Output);
        Assert.Contains("2 remains", PrivateAudit.Value.Output);
    }

    [Fact]
    public void An_audit_of_the_sample_gives_no_warning() => Assert.Empty(PrivateAudit.Value.Errors);

    [Fact]
    public void An_exact_audit_says_that_it_is_not_private()
    {
        var audit = Run([.. SampleAudit, "--epsilon", "inf"]);
        Assert.Contains("NOT private", audit.Output);
    }

    [Fact]
    public void The_help_has_examples()
    {
        var help = Run("audit", "--help").Succeeded();
        Assert.Contains("Examples:\n  dpfair audit", help.Output);
    }

    [Fact]
    public void Warnings_about_the_data_go_to_standard_error()
    {
        var audit = AuditUntidyFile();
        Assert.Contains("--bin 'pay=WIDTH'", audit.Errors);
        Assert.Contains("which look like one label but count apart", audit.Errors);
        Assert.DoesNotContain("--bin", audit.Output);
    }

    [Fact]
    public void A_binned_column_gets_no_warning() =>
        Assert.DoesNotContain("pay", AuditUntidyFile("--bin", "pay=100").Errors);

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_guarded_run_gets_no_warning() => Assert.Empty(AuditUntidyFile("--guarded").Errors);

    private Outcome AuditUntidyFile(params string[] options)
    {
        var rows = Enumerable.Range(0, 300).Select(pay => pay == 9 ? $"{pay},f.\n" : $"{pay},f\n");
        string file = _folder.Write("t.csv", "pay,sex\n" + string.Concat(rows));
        string[] audit = ["audit", file, "--criterion", "sex ~ pay", "--epsilon", "1"];
        return Run([.. audit, .. options]).Succeeded();
    }
}

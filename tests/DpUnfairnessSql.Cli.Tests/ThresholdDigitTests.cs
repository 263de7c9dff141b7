using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>A ratio of 0.7999999 must never be printed as the 0.8 that it fails.</summary>
public sealed class ThresholdDigitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("gate", "--format", "table")]
    [InlineData("gate", "--format", "markdown")]
    [InlineData("gate", "--format", "junit")]
    [InlineData("audit")]
    public void Every_output_shows_which_side_a_ratio_is_on(params string[] command)
    {
        string path =
            _folder.Write("t.csv", "sex,hired,n\nf,yes,7999999\nf,no,12000001\nm,yes,10000000\nm,no,10000000\n");
        string[] rule = command[0] == "gate" ? ["--measure", "impact_ratio", "--threshold", "0.8"] : [];

        string[] options = ["--criterion", "sex ~ hired", "--favorable", "yes", "--weight", "n", "--epsilon", "inf"];
        var outcome = Run([.. command, path, .. options, .. rule]);

        Assert.Contains("0.7999999", outcome.Output);
    }
}

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>The guides' checks let noise through, and nothing else.</summary>
public class GuideOutputTests
{
    [Theory]
    [InlineData("rate\n------\n0.3001", "rate\n--------\n0.299871")]
    [InlineData("about 999 rows (30%)", "about 1,002\nrows (30.1%)")]
    [InlineData("stored at 2026-01-02 03:04:05 UTC", "stored at 2027-11-12 13:14:15 UTC")]
    [InlineData("…\nrate 0.6\n…", "rate 0.3\nrate 0.6\nwrote a file")]
    public void Noise_wrapping_times_and_cuts_are_allowed(string shown, string real) =>
        Assert.True(GuideOutput.Matches(shown, real, GuideOutput.Noise));

    [Theory]
    [InlineData("Pass: 0.9", "Fail: 0.9")]
    [InlineData("rate 0.5", "rate 0.6")]
    [InlineData("margin 40", "margin -40")]
    [InlineData("South, 2025-03-01", "South, 2024-03-01")]
    [InlineData("Pass", "warning: blanks\nPass")]
    [InlineData("Pass", "Pass\nwrote a file")]
    [InlineData("Pass\nwrote a file", "Pass")]
    [InlineData("…\nMale\n…\nFemale", "Female\nMale")]
    public void Any_other_difference_is_caught(string shown, string real) =>
        Assert.False(GuideOutput.Matches(shown, real, GuideOutput.Noise));

    [Theory]
    [InlineData("```sh\ndpfair --version\n```\n", "shows no output")]
    [InlineData("```python\nprint(1)\n```\n\nIt prints:\n\n```text\n1\n```\n", "shows no output")]
    [InlineData("```sh\ndpfair --version\n```\n\n```text\n…\n```\n", "shows no output")]
    [InlineData("```text\nPass\n```\n", "neither run nor saved")]
    public void A_page_must_pair_each_example_with_its_output(string page, string complaint)
    {
        var failure = Record.Exception(() => GuideBlock.Parse(page));
        Assert.Contains(complaint, failure?.Message);
    }
}

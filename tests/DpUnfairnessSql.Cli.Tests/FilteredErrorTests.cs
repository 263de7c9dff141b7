using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>An error is free and has no noise, so the few people who are left by a filter must not decide it.</summary>
public sealed class FilteredErrorTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("1,f,yes\n")]
    [InlineData("1,f,\n")]
    [InlineData("1,,yes\n")]
    public void A_source_that_its_owner_filtered_is_measured_whatever_it_holds(string row) =>
        Run(Audit(row, "--private-size")).Succeeded();

    [Fact]
    public void Its_owner_is_still_warned_of_an_empty_column() =>
        Assert.Contains("'hired' is missing (NULL) in every row", Run(Audit("1,f,\n", "--private-size")).Errors);

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("1,f,yes\n")]
    [InlineData("1,f,\n")]
    [InlineData("1,x,no\n")]
    [InlineData("1,m,yes\n")]
    public void The_rows_that_a_filter_keeps_decide_no_error(string row)
    {
        const string Others = "2,m,no\n3,f,yes\n5,x,\n6,x,no\n7,m,no\n";
        string[] options = ["--labels", "sex=f,m", "--favorable", "yes", "--filter", "n=1"];
        string[] audit = Audit(row + Others, options);

        Run(audit).Succeeded();
        Run([.. audit, "--filter", "hired=yes"]).Succeeded();
        Assert.NotEqual(2, Run(["gate", .. audit[1..], "--measure", "impact_ratio", "--threshold", "0.8"]).ExitCode);
    }

    private string[] Audit(string rows, params string[] options)
    {
        string file = _folder.Write("t.csv", $"n,sex,hired\n{rows}");
        return ["audit", file, "--criterion", "sex ~ hired", "--epsilon", "1", "--header-line", "1", .. options];
    }
}

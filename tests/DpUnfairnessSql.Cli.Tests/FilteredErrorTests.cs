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
    [InlineData("4,f,yes\n")]
    public void The_rows_that_a_filter_keeps_decide_no_error_or_warning(string row)
    {
        const string Others = "2,m,no\n3,f,yes\n5,x,\n6,x,no\n7,m,no\n";
        string[] options = ["--labels", "sex=f,m"];

        var filtered = Run(Audit(row + Others, [.. options, "--filter", "n=1"])).Succeeded();

        Assert.Equal(Run(Audit(row + Others, [.. options, "--filter", "n=2.."])).Errors, filtered.Errors);
    }

    private string[] Audit(string rows, params string[] options)
    {
        string file = _folder.Write("t.csv", $"n,sex,hired\n{rows}");
        return ["audit", file, "--criterion", "sex ~ hired", "--epsilon", "1", "--header-line", "1", .. options];
    }
}

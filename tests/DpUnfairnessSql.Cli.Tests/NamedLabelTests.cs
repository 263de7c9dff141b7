using DpUnfairnessSql.Policies.Report;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class NamedLabelTests : LoansFile
{
    [Theory]
    [InlineData("South", "2025-03-01", "a “South” and b “2025-03-01”")]
    [InlineData("[30, 40)", "say \"no\"", "a “[30, 40)” and b “say \"no\"”")]
    [InlineData(null, "NULL", "no a recorded and b “NULL”")]
    [InlineData("", "x", "a “(empty text)” and b “x”")]
    public void Each_column_gets_its_own_part(string a, string b, string expected) =>
        Assert.Equal(expected, new Prose(new()).Named(["a", "b"], new([a, b])));

    [Fact]
    public void One_columns_label_is_never_split() =>
        Assert.Equal("a “x, y”", new Prose(new()).Named(["a"], new(["x, y"])));

    [Fact]
    public void A_finding_names_each_column_of_its_segment()
    {
        var audit = Run(Audit(Loans, "inf", "--per", "region", "--per", "year", "--favorable", "yes"));

        audit.Succeeded();
        Assert.Matches(@"in region “South” and year “202\d”", audit.Output.Replace('\n', ' '));
    }
}

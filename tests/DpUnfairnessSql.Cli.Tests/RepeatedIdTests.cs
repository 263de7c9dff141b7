using DpUnfairnessSql.Policies.Examining;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class RepeatedIdTests : LoansFile
{
    private const string Warning = "is named like an id";

    [Theory]
    [InlineData(true, "id", "ID", "customer_id", "CustomerID", "customerid", "patient id", "SSN", "e-mail", "Email")]
    [InlineData(false, "paid", "PAID", "valid", "is_valid", "Covid", "idle", "width", "email_opened")]
    public void An_id_is_known_by_whole_words(bool isId, params string[] names) =>
        Assert.All(names, name => Assert.Equal(isId, RepeatedIds.IsNamedLikeAnId(name)));

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(true)]
    [InlineData(true, "--filter", "year=2025")]
    [InlineData(false, "--person", "customer_id")]
    [InlineData(false, "--guarded")]
    public void Only_an_owner_without_person_is_warned(bool isWarned, params string[] options)
    {
        var audit = Run(Audit(Loans, "1", options)).Succeeded();

        Assert.Equal(isWarned, audit.Errors.Contains(Warning));
        Assert.DoesNotContain(Warning, audit.Output);
    }

    [Fact]
    public void Missing_ids_are_not_repeats()
    {
        string file = Folder.Write("t.csv", "id,sex,approved\n1,f,yes\n2,m,no\n,f,no\n,m,no\nNA,f,no\nNA,m,yes\n");

        Assert.DoesNotContain(Warning, Run(Audit(file, "1")).Succeeded().Errors);
    }
}

using DpUnfairnessSql.Cli.Commands;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class UsageTests
{
    [Theory]
    [InlineData("give the SQL", "query")]
    [InlineData("no option '--formt'", "query", "--formt")]
    [InlineData("xml", "query", "SELECT 1", "--format", "xml")]
    [InlineData("'no.sql' does not exist", "query", "--file", "no.sql")]
    [InlineData("'no.duckdb' does not exist", "query", "SELECT 1", "--database", "no.duckdb")]
    [InlineData("NAME=FILE", "query", "SELECT 1", "--table", "x.csv")]
    [InlineData("no such file", "query", "SELECT 1", "--table", "x=no.csv")]
    [InlineData("syntax error", "query", "SELEC 1")]
    [InlineData("needs a cap", "query", "SELECT 1", "--guarded")]
    [InlineData("--epsilon", "audit", "adult", "--criterion", "sex ~ income")]
    [InlineData("--ledger", "budget")]
    [InlineData("frobnicate", "frobnicate")]
    public void Bad_usage_exits_2_and_names_the_cause(string cause, params string[] arguments) =>
        Run(arguments).Refused(2, cause);

    [Theory]
    [InlineData("'lots' is not a number", "adult", "sex ~ income", "lots")]
    [InlineData("no file or table 'no.csv'", "no.csv", "sex ~ income", "1")]
    [InlineData("Nearest: 'income'", "adult", "sex ~ incom", "1")]
    public void A_bad_audit_exits_2_and_names_the_cause(
        string cause, string source, string criterion, string epsilon) =>
        Run("audit", source, "--criterion", criterion, "--epsilon", epsilon).Refused(2, cause);

    [Theory]
    [InlineData("--remote", "postgresql://u:hunter2@127.0.0.1:1/db?table=t")]
    [InlineData("--remote", "t=postgresql://u:hunter2/x@127.0.0.1:1/db?table=t")]
    [InlineData("--remot", "t=postgresql://u:hunter2@127.0.0.1:1/db?table=t")]
    [InlineData("--table", "t=clickhouse://u:hunter2 x@127.0.0.1:1/db?table=t")]
    public void A_misplaced_url_does_not_echo_its_password(string option, string value)
    {
        var outcome = Run("query", "SELECT 1", "--budget", "1", option, value);
        outcome.Refused(2, "error: ");
        Assert.DoesNotContain("hunter2", outcome.Errors);
    }

    [Fact]
    public void A_binned_column_may_have_an_equals_sign_in_its_name()
    {
        var (column, bins) = BinText.Parse("income>=50K=5,");
        Assert.Equal("income>=50K", column);
        Assert.Equal("[5]", bins.ToString());
    }

    [Fact]
    public void Any_bin_text_is_bins_or_a_clear_error()
    {
        var random = new Random(1);
        int accepted = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            string text = random.Mutate(trial % 2 == 0 ? "age=10" : "score=3,7");
            try
            {
                BinText.Parse(text);
                accepted++;
            }
            catch (Exception error) when (error is CommandException or UnfairnessException)
            {
                Assert.Matches("^(--bin|bins): ", error.Message);
            }
        }

        Assert.InRange(accepted, 500, 4500);
    }
}

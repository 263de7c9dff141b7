using DpUnfairnessSql.Files.Scripts;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>A path inside SQL is read as <c>audit</c> reads it.</summary>
public sealed class SourcePathTests : IDisposable
{
    private const string Untidy = "id,g,y\n#1,F,no\n2,f ,no\n,,\n3,M,yes\n#4,m,no\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("FROM tvd_unfairness('$', 'g', 'y', NULL, 'inf')")]
    [InlineData("BEGIN; FROM TVD_unfairness(\n  '$', 'g', 'y', NULL, 'inf'); COMMIT; -- done")]
    [InlineData("SET VARIABLE f = '$'; FROM tvd_unfairness(getvariable('f'), 'g', 'y', NULL, 'inf')")]
    public void A_path_gives_the_table_that_audit_reads(string sql)
    {
        string file = _folder.Write("t.csv", Untidy);
        var audit = Json("audit", file, "--criterion", "g ~ y", "--epsilon", "inf")[0];
        var query = Json("query", sql.Replace("$", file))[0];
        Assert.Equal((0.125, 4), (audit.Number("value"), audit.Number("row_count")));
        Assert.Equal((0.125, 4), (query.Number("value"), query.Number("row_count")));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_file_that_the_script_writes_anew_is_read_anew()
    {
        string Step(int rows) => $"""
            COPY (SELECT sex, income FROM adult LIMIT {rows}) TO '{_folder["t.csv"]}';
            FROM tvd_unfairness('{_folder["t.csv"]}', 'sex', 'income', NULL, 1);
            """;
        Assert.Equal(70, Json("query", Step(50) + Step(70))[0].Number("row_count"));
    }

    [Fact]
    public void A_syntax_error_stops_a_script_before_its_first_charge()
    {
        Run("query", $"{MainQuery}; SELEC 1", "--ledger", _folder["ledger"], "--budget", "5").Refused(2, "syntax");
        Assert.Empty(BudgetLedger.Open(_folder["ledger"]).Charges());
    }

    [SkippableTheory]
    [Trait("Speed", "Slow")]
    [InlineData("hash_ids.csv", "'g', 'y', NULL", 36, 0.0171468)]
    [InlineData("sql-case.csv", "'sex', 'hired', 'dept'", 60, 0.023168)]
    [InlineData("sql-blank-rows.csv", "'sex', 'hired', 'dept'", 60, 0.023168)]
    public void The_known_misreads_give_their_right_values(string name, string roles, int rows, double value)
    {
        var row = Json("query", $"FROM tvd_unfairness('{Needs.SharedFile($"inputs/{name}")}', {roles}, 'inf')")[0];
        Assert.Equal(rows, row.Number("row_count"));
        Assert.Equal(value, row.Number("value"), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("SELECT 'a;''b;'")]
    [InlineData("SELECT 1 AS \"a;\"\"b\"")]
    [InlineData(@"SELECT e'a\';b'")]
    [InlineData("SELECT $$a;'$$, $x$ $$; $x$")]
    [InlineData("SELECT 1 -- it's; one\n")]
    [InlineData("SELECT /* a /* b; */ it's; */ 1")]
    public void A_semicolon_in_a_text_name_or_comment_ends_no_statement(string statement) =>
        Assert.Equal(
            [statement, " SELECT ';'"],
            SqlParser.Parse($"{statement}; SELECT ';'", default).Statements.Select(each => each.Text));
}

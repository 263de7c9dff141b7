using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class PrivateSizeOptionTests : LoansFile
{
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(Customers, "--filter", "year=2024.0")]
    [InlineData(Rows - Customers, "--filter", "year=2025..")]
    [InlineData(Customers, "--filter", "applied=..2025-01-01")]
    [InlineData(Customers / 2, "--filter", "year=!2025", "--filter", "region= NORTH")]
    [InlineData(Customers, "--person", "customer_id")]
    [InlineData(Customers, "--person", "customer_id", "--guarded", "--filter", "year=..2025")]
    [InlineData(Rows / 2, "--weight", "w", "--max-weight", "2")]
    [InlineData(Rows / 2, "--weight", "loans.csv=w", "--max-weight", "loans.csv=2", "--guarded")]
    [InlineData(Rows, "--private-size", "--guarded")]
    public void The_options_say_who_is_counted(int size, params string[] options) =>
        Assert.Equal(size, Json(Audit(Loans, "1e6", options))[0].Number("row_count"));

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_database_table_takes_the_options()
    {
        string database = Path.ChangeExtension(Loans, "duckdb");
        Run("query", $"ATTACH '{database}' AS d; CREATE TABLE d.t AS FROM '{Loans}'").Succeeded();

        var rows = Json(Audit("t", "inf", "--database", database, "--person", "customer_id", "--per", "region"));

        Assert.All(rows, row => Assert.Equal(Customers / 2, row.Number("row_count")));
        Assert.Contains("--person 'customer_id'", Run(Audit("t", "1", "--database", database)).Errors);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Segments_print_as_in_SQL()
    {
        string sql = "FROM unfairness_audit('t', ['sex ~ approved'], 'inf', " +
            "per := ['applied'], bins := {'applied': 'year'}, person := 'customer_id')";
        string[] options = ["--per", "applied", "--bin", "applied=year", "--person", "customer_id"];

        var audit = Run(Audit(Loans, "inf", [.. options, "--format", "csv"])).Succeeded();

        Assert.StartsWith("segment,measure,", audit.Output);
        Assert.Equal(Run("query", sql, "--table", $"t={Loans}", "--format", "csv").Succeeded().Output, audit.Output);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1, "Fails in 1 of 3 segments shown: \"South\"", "--labels", "region=North,South,West")]
    [InlineData(0, "Every segment that is shown passes", "--filter", "region=North")]
    [InlineData(3, "Inconclusive in 1 of 2 segments shown: \"West\"",
        "--filter", "region=North", "--labels", "region=North,West")]
    [InlineData(3, "No segment was large enough", "--filter", "region=South", "--filter", "customer_id=C0")]
    public void A_gate_per_segment_exits_with_its_worst_verdict(int code, string said, params string[] options)
    {
        string[] gate = ["gate", Loans, "--criterion", "sex ~ approved", "--epsilon", "50", "--threshold", "0.01"];

        var outcome = Run([.. gate, "--per", "region", "--confidence", "0.999999", "--format", "csv", .. options]);

        Assert.True(code == outcome.ExitCode, outcome.Errors);
        Assert.Contains(said, outcome.Errors);
        Assert.StartsWith("segment,", outcome.Output);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("", "--private-size")]
    [InlineData("f,yes,30,2024-01-01,1\n", "--private-size")]
    [InlineData("f,yes,30,2024-01-01,1\nm,no,40,2024-01-01,2\n", "--filter", "age=35..", "--filter", "id=1")]
    [InlineData("", "--filter", "age=50..", "--filter", "day=2025-01-01..", "--person", "id")]
    [InlineData("", "--filter", "age=50..", "--guarded")]
    public void A_table_with_nobody_or_one_person_gets_noise(string rows, params string[] options)
    {
        string file = Folder.Write("few.csv", $"sex,approved,age,day,id\n{rows}");

        Assert.Equal(3, Json(Audit(file, "1", options)).Length);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_filter_that_leaves_a_compared_column_one_label_gets_a_warning() =>
        Assert.Contains("only one label", Run(Audit(Loans, "1", "--filter", "SEX=f")).Succeeded().Errors);

    [Fact]
    public void Notes_and_warnings_give_no_counts()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 173).Select(row => $"s{row},{(row % 3 == 0 ? "" : "yes")}\n");
        string file = Folder.Write("messy.csv", $"sex,approved\n{string.Concat(rows)},\n,\n");
        string report = Path.ChangeExtension(file, "html");

        var audit = Run(Audit(file, "1", "--private-size", "--delta", "0.01", "--report", report)).Succeeded();

        string said = audit.Errors.Replace(report, "").Replace(file, "").Replace("0.01", "");
        Assert.All(["skipped", "is missing for", "many values", "is large"], text => Assert.Contains(text, said));
        Assert.DoesNotMatch(@"\d", said);
    }

    [Theory]
    [InlineData("audit", "t", "--criterion", "sex ~ approved", "--epsilon", "1", "--filter", "year=2025")]
    [InlineData("query", "FROM tvd_unfairness('t', 'sex', 'approved', NULL, 1, private_size := true)")]
    public void An_error_in_the_last_row_does_not_give_its_line(params string[] command)
    {
        File.AppendAllText(Loans, "C1,f\n");

        var refusal = Run([.. command, "--table", $"t={Loans}"]);

        refusal.Refused(2, "--pad-rows");
        Assert.DoesNotMatch(@"\b780\d", refusal.Errors.Replace(Loans, ""));
    }

    [Theory]
    [InlineData("audit", "t", "--criterion", "sex ~ approved", "--epsilon", "1e6", "--person", "id")]
    [InlineData("query", "FROM tvd_unfairness('t', 'sex', 'approved', NULL, 1e6, person := 'id')")]
    [InlineData(
        "query", "FROM tvd_unfairness('t', 'sex', 'approved', NULL, 1e6)",
        "--guarded", "--budget", "1e6", "--person", "t=id")]
    public void No_id_is_split(params string[] command)
    {
        string[] ids = ["999", "999", "999", "7", "7.0", "c1", "C1 ", "12345678901234567891", "12345678901234567892"];
        IEnumerable<string> rows = ids.Select((id, row) => $"{id},{(row % 2 == 0 ? "f,yes" : "m,no")}\n");
        string file = Folder.Write("ids.csv", $"id,sex,approved\n{string.Concat(rows)}");

        Assert.Equal(5, Json([.. command, "--table", $"t={file}", "--null", "999"])[0].Number("row_count"));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("audit", "t", "--criterion", "sex ~ ok", "--epsilon", "1e6", "--person", "site", "--person", "id")]
    [InlineData("query", "FROM tvd_unfairness('t', 'sex', 'ok', NULL, 1e6, person := ['site', 'id'])")]
    [InlineData(
        "query", "FROM tvd_unfairness('t', 'sex', 'ok', NULL, 1e6)",
        "--guarded", "--budget", "1e6", "--person", "t=site", "--person", "T=id")]
    public void No_id_of_several_columns_is_split(params string[] command)
    {
        string[] ids = ["a,7", "A ,7.0", "b,7", "a,", "a,", "999,999", "999,999", ",", ","];
        IEnumerable<string> rows = ids.Select((id, row) => $"{id},{(row % 2 == 0 ? "f,yes" : "m,no")}\n");
        string file = Folder.Write("ids.csv", $"site,id,sex,ok\n{string.Concat(rows)}");

        Assert.Equal(6, Json([.. command, "--table", $"t={file}", "--null", "999"])[0].Number("row_count"));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("customer_id", "--person", "t=customer_id")]
    [InlineData("w", "--weight", "t=w", "--max-weight", "t=2")]
    public void A_curators_id_or_weight_is_not_published(string hidden, params string[] options)
    {
        var columns = Json(Guarded("FROM published_tables()", options));

        Assert.Equal(6, columns.Length);
        Assert.DoesNotContain(hidden, columns.Select(column => column.Text("column_name")));
    }

    [Fact]
    public void An_analyst_cannot_undo_a_private_size()
    {
        const string Sql = "FROM tvd_unfairness('t', 'sex', 'approved', NULL, 1, private_size := false)";

        Run(Guarded(Sql, "--private-size", "t")).Refused(2, "the curator has made the size");
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("--person", "--person", "loans=customer_id")]
    [InlineData("--private-size", "--private-size", "loans")]
    [InlineData("named twice", "--weight", "t=w", "--weight", "T=year")]
    [InlineData("--max-weight", "--weight", "t=w", "--max-weight", "t=much")]
    public void A_curators_mistake_is_refused(string mention, params string[] options) =>
        Run(Guarded("SELECT 1", options)).Refused(2, mention);

    [Theory]
    [InlineData("--filter", "--filter", "year")]
    [InlineData("named twice", "--filter", "year=2024", "--filter", "YEAR=2025")]
    [InlineData("filter", "--filter", "yeer=2024")]
    [InlineData("per", "--per", "sex")]
    [InlineData("person", "--person", "customer_id", "--weight", "w")]
    [InlineData("--max-weight: needs weight", "--max-weight", "2")]
    public void Bad_options_are_named(string mention, params string[] options) =>
        Run(Audit(Loans, "1", options)).Refused(2, mention);

    private string[] Guarded(string sql, params string[] options) =>
        ["query", sql, "--guarded", "--budget", "1", "--table", $"t={Loans}", .. options];
}

using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class ColumnWarningTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("NULL AS g, i % 2 AS y", "'g'")]
    [InlineData("i % 2 AS g, NULL AS y", "'y'")]
    public void A_column_of_nulls_stops_a_gate(string columns, string name) =>
        Gate(Table(columns, 40)).Refused(2, $"{name} is missing (NULL) in every row");

    [Fact]
    public void A_stopped_audit_spends_nothing()
    {
        string[] ledger = ["--ledger", _folder["ledger"], "--budget", "5"];
        Audit(Table("i % 2 AS g, NULL AS y", 40), "g ~ y", ledger).Refused(2, "every row");
        Assert.Equal(0, Json(["budget", .. ledger])[0].Number("epsilon_spent"));
    }

    [Fact]
    public void A_table_of_one_row_stops_a_gate() =>
        Gate(Table("'a' AS g, 1 AS y", 1)).Refused(2, "only one row");

    [Fact]
    public void A_value_in_the_last_of_many_rows_is_seen()
    {
        string file = Table("i % 2 AS g, if(i = 249999, 1, NULL) AS y, 1 AS n", 250_000);
        var audit = Audit(file, "g ~ y", "--weight", "n").Succeeded();
        Assert.Contains("'y' is missing for 249,999 of 250,000", audit.Errors);
    }

    [Fact]
    public void Missing_values_are_counted_in_people_though_the_file_is_grouped()
    {
        var audit = Audit(Table("i % 2 AS g, nullif(i % 4, 0) AS y", 40), "g ~ y");
        Assert.Contains("'y' is missing for 10 of 40", audit.Errors);
    }

    [Fact]
    public void Missing_values_are_counted_by_weight()
    {
        string file = _folder.Write("t.csv", "g,y,n\na,1,20\nb,0,5\nb,,7\n");
        Assert.Contains("missing for 7 of 32", Audit(file, "g ~ y", "--weight", "n").Errors);
    }

    [Fact]
    public void A_value_that_nobody_has_does_not_fill_a_column()
    {
        string file = _folder.Write("t.csv", "g,y,n\na,1,0\na,,5\nb,,7\n");
        Audit(file, "g ~ y", "--weight", "n").Refused(2, "every row");
    }

    [Fact]
    public void Spellings_of_one_label_are_one_label()
    {
        var audit = Audit(Table("if(i < 9, 'f', 'F') AS g, i % 2 AS y", 40), "g ~ y");
        Assert.Contains("'g' has only one label", audit.Succeeded().Errors);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("i * 3", "--bin 'a=WIDTH'")]
    [InlineData("'name ' || i", "broader labels")]
    [InlineData("DATE '2021-03-01' + i::INT", "--bin 'a=month'")]
    public void A_nearly_unique_column_gets_advice_for_its_type(string value, string advice)
    {
        var audit = Audit(Table($"i % 2 AS g, i % 3 AS y, {value} AS a", 30), "g ~ y | a");
        Assert.Contains("'a' has 30 values for 30 people", audit.Errors);
        Assert.Contains("looks fair", audit.Errors);
        Assert.Contains(advice, audit.Errors);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("g=20", true)]
    [InlineData("g=10,20", true)]
    [InlineData("g=0,", true)]
    [InlineData("g=5", false)]
    [InlineData("g=9,", false)]
    public void A_column_that_falls_in_one_bin_gets_a_warning(string bins, bool isWarned)
    {
        var audit = Audit(Table("i % 10 AS g, i % 3 AS y", 60), "g ~ y", "--bin", bins);
        Assert.Equal(isWarned, audit.Succeeded().Errors.Contains("all one bin"));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Many_well_filled_labels_get_no_warning()
    {
        string file = Table("'land ' || i % 150 AS g, i % 7 AS y", 6000);
        Assert.Empty(Audit(file, "g ~ y").Succeeded().Errors);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_guarded_run_does_not_tell_that_a_column_is_null()
    {
        var audit = Audit(Table("i % 2 AS g, NULL AS y", 40), "g ~ y", "--guarded");
        Assert.Empty(audit.Succeeded().Errors);
    }

    [Fact]
    public void A_warning_stays_out_of_the_report()
    {
        string file = Table("'a' AS g, i % 2 AS y", 400);
        var audit = Audit(file, "g ~ y", "--report", _folder["r.html"]).Succeeded();
        Assert.Contains("only one label", audit.Errors);
        Assert.DoesNotContain("only one label", File.ReadAllText(_folder["r.html"]));
    }

    private static Outcome Audit(string file, string criterion, params string[] options) =>
        Run(["audit", file, "--criterion", criterion, "--epsilon", "1", .. options]);

    private static Outcome Gate(string file) =>
        Run("gate", file, "--criterion", "g ~ y", "--epsilon", "inf", "--threshold", "0.1");

    private string Table(string columns, int rows)
    {
        string file = _folder["t.parquet"];
        string copy = $"COPY (SELECT {columns} FROM range({rows}) t(i)) TO {SqlText.Literal(file)}";
        Run("query", copy).Succeeded();
        return file;
    }
}

using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class LabelTests : IDisposable
{
    private const string Binned = "FROM tvd_unfairness('t', 'x', 'y', NULL, 'inf', bins := {'x': 20})";
    private const string Unbinned = "FROM tvd_unfairness('t', 'x', 'y', NULL, 'inf')";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("BIGINT", "1|20|-3", "\t1", "２０\u00A0", "-3")]
    [InlineData("DOUBLE", "1200.5|1.0", "1,200.5", "1")]
    [InlineData("VARCHAR", "2.1|2,5", "2.100", "2,5")]
    [InlineData("VARCHAR", "$5|5%|007", "$5", "5%", "007")]
    [InlineData("DATE", "2001-02-03|2001-02-03|2001-02-03", "2001-02-03", "2001/2/3", "3-Feb-2001")]
    [InlineData("VARCHAR", "2001-02-03|2001-02-30", "2001/2/3", "2001-02-30")]
    [InlineData("VARCHAR", "01/02/2024|13/02/2024", "01/02/2024", "13/02/2024")]
    [InlineData(
        "TIMESTAMP", "2001-02-03 04:05:00|2001-02-03 02:05:06", "2001-02-03T04:05", "2001-02-03T04:05:06+02:00")]
    public void A_column_has_the_type_of_all_its_values(string type, string labels, params string[] values)
    {
        const string Sql = "SELECT typeof(min(x)) AS type, string_agg(x::VARCHAR, '|') AS labels FROM t";

        var row = Json(Query(Sql, Write(values)))[0];

        Assert.Equal((type, labels), (row.Text("type"), row.Text("labels")));
    }

    [Theory]
    [InlineData("dmy", 2)]
    [InlineData("mdy", 1)]
    public void An_option_says_which_part_is_the_month(string order, int month)
    {
        string[] query = Query("SELECT month(x) AS m FROM t WHERE year(x) = 2024", Write("01/02/2024", "3.4.2020"));

        Assert.Equal(month, Json([.. query, "--date-order", order]).Single().Number("m"));
    }

    [Fact]
    public void Dates_of_unknown_order_name_the_option() =>
        Assert.Contains("--date-order", Run(Query("SELECT year(x) FROM t", Write("01/02/2024", "3/4/2020"))).Errors);

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("$5", "$19.50", "$1,020", "$ 1,039.99")]
    [InlineData("5 €", "19.5€", "20", "39 €")]
    [InlineData("0", "19.5%", "20 %", "39%")]
    public void Amounts_and_percentages_are_binned_as_numbers(params string[] values)
    {
        string file = Write(values);
        string[] script = Query($"CREATE VIEW v AS FROM t; {Binned.Replace("'t'", "'v'")}", file);
        string[][] runs = [Audit(file, "--bin", "x=20"), Query(Binned, file), script];

        // Two bins, each with one outcome.
        Assert.All(runs, run => Expected.Close(0.5, Json(run)[0].Number("value"), run[1]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Points_among_semicolons_name_the_option_that_reads_them()
    {
        string[] sum = Query("SELECT sum(x) AS total FROM t", _folder.Write("t.csv", "x;y\n2.5;a\n2.250;b\n"));

        Run(sum).Refused(2, "--decimal '.'");
        Assert.Equal(4.75, Json([.. sum, "--decimal", "."])[0].Number("total"));
    }

    [Fact]
    public void Bins_in_a_comment_change_no_label()
    {
        string[] query = Query("SELECT x FROM t -- bins := {x: 20}", Write("$5", "$6"));

        Assert.Equal("$5", Json(query)[0].Text("x"));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("x=20", true)]
    [InlineData("x=20%", false)]
    [InlineData("x=20%,", false)]
    public void Percentages_warn_unless_the_bins_are_in_percent(string bins, bool warns)
    {
        var outcome = Run(Audit(Write("5%", "17%", "25%", "30%"), "--bin", bins)).Succeeded();

        Assert.Equal(warns, outcome.Errors.Contains("--bin 'x=20%'"));
    }

    [Theory]
    [InlineData("x=20%", "no percent sign", "0.1", "0.5")]
    [InlineData("x=20", "mixes units", "$1", "€1")]
    [InlineData("x=20", "mixes units", "17%", "0.17")]
    [InlineData("x=20", "--decimal ','", "2.100", "2,5")]
    [InlineData("x=20", "--bin 'x=year'", "2001-02-03", "2001-02-04")]
    public void Bins_that_do_not_fit_the_values_are_refused(string bins, string cause, params string[] values) =>
        Run(Audit(Write(values), "--bin", bins)).Refused(2, cause);

    [Fact]
    [Trait("Speed", "Slow")]
    public void Codes_that_are_one_number_merge_with_a_warning()
    {
        string file = Write("1.1", "1.1", "1.10", "1.10");

        Assert.All([Audit(file), Query(Unbinned, file)], run =>
        {
            Assert.Contains("'1.1' and '1.10' are one number", Run(run).Errors);
            Assert.Equal(0, Json(run)[0].Number("value"));
        });
    }

    [Fact]
    public void Exact_labels_keep_codes_apart()
    {
        string file = Write("1.1", "1.1", "1.10", "1.10");

        Assert.All([Audit(file), Query(Unbinned, file)], run =>
            Expected.Close(0.5, Json([.. run, "--exact-labels"])[0].Number("value"), run[0]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Exact_labels_still_let_a_column_be_binned()
    {
        string file = Write("1.10", " 2", "20.0", "21.50");

        Assert.All([Audit(file, "--bin", "x=20"), Query(Binned, file)], run =>
            Expected.Close(0.5, Json([.. run, "--exact-labels"])[0].Number("value"), run[0]));
    }

    [Fact]
    public void A_weight_that_only_a_measure_names_is_a_number()
    {
        const string Sql = "FROM tvd_unfairness('t', 'y', 'z', NULL, 'inf', weight := 'people')";
        string file = _folder.Write("t.csv", "y,z,people\na,b,3\nc,d,4\n");

        Assert.Equal(7, Json(Query(Sql, file))[0].Number("row_count"));
    }

    [Theory]
    [InlineData("\tＹｅｓ\u00A0", "Yes")]
    [InlineData("e\u0301", "é")]
    [InlineData("1,50", "1.5")]
    [InlineData("2001/2/3", "2001-02-03")]
    [InlineData("it's", "it's")]
    [InlineData(" NA ", null)]
    public void A_users_text_is_labelled_like_a_files(string text, string label)
    {
        using var connection = Db.Open("SELECT 1");
        var rule = new LabelRule(new() { NullTexts = ["NA"] }, NumberFormat.Comma, IsUntyped: true);

        Assert.Equal(label, rule.LabelOf(new(connection, CancellationToken.None), text));
    }

    private static string[] Query(string sql, string file) => ["query", sql, "--table", $"t={file}"];

    private static string[] Audit(string file, params string[] options) =>
        ["audit", file, "--criterion", "x ~ y", "--measure", "tvd", "--epsilon", "inf", .. options];

    /// <summary>The values are column x, and y is 0 in the first two rows and 1 after them.</summary>
    private string Write(params string[] values)
    {
        var rows = values.Select((value, row) => $"\"{value}\",{(row < 2 ? 0 : 1)}\n");
        return _folder.Write("t.csv", "x,y\n" + string.Concat(rows));
    }
}

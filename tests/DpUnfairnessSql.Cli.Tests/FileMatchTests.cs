using System.Text.Json;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Matches, labels and date bins on a file whose column x has the values given, one in each row.</summary>
public sealed class FileMatchTests : IDisposable
{
    private static readonly string[] Guarded = ["--guarded", "--budget", "1e9"];

    private readonly TempFolder _folder = new();

    private string FilePath => _folder["t.csv"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("'yes'", "Yes ", "Yes ", "yes", "no")]
    [InlineData("' ＹＥＳ'", "yes", "yes", "Yes ", "no")]
    [InlineData("'1.0'", "1", "1", "+1", "none")]
    [InlineData("1.0", "1", "1", "1.00", "0")]
    [InlineData("'2024/3/5'", "2024-03-05", "2024-03-05", "5 Mar 2024", "never")]
    [InlineData("'NA'", "NA", "NA", "", "no")]
    [InlineData("{'from': 7}", "7", "10", "9.5", "6")]
    [InlineData("{'not': {'below': '2024-01-01'}}", "2024/1/1", "2025-01-01", "5 Mar 2024", "2023-12-31")]
    public void SQL_folds_a_match_however_it_reaches_the_file(string match, params string[] values)
    {
        Write(values);
        string Sql(string source) =>
            $"SELECT rate FROM group_rates('{source}', 'g', 'x', NULL, 1e6, favorable := {match})";

        JsonElement[][] results =
        [
            Query(Sql("T"), "--null", "NA"),
            Query(Sql("t"), ["--null", "NA", .. Guarded]),
            Json("query", Sql(FilePath), "--null", "NA"),
        ];
        Assert.All(results, rows => Assert.Equal([0.75, 0.75], rows.Select(row => row.Number("rate"))));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("+1.0", "1", "none")]
    [InlineData("+1.0", "1", "0")]
    [InlineData("10..", "$12", "$9")]
    [InlineData("2024-01-01..", "5 Mar 2024", "2023/3/5")]
    public void A_gate_folds_a_match_whether_or_not_it_is_guarded(string match, string good, string bad)
    {
        Write(good, good, good, bad);
        string[] gate =
        [
            "gate", FilePath, "--criterion", "h ~ x", "--epsilon", "1e6", "--measure", "parity_gap",
            "--threshold", "1", "--min-people", "2", "--favorable", match,
        ];
        Assert.All([Json(gate), Json([.. gate, "--guarded"])], rows => Assert.Equal(0.5, rows[0].Number("value")));
    }

    [Fact]
    public void A_table_that_is_not_a_file_is_matched_as_it_is()
    {
        Write("yes", "no");
        const string Sql = """
            CREATE TABLE own AS SELECT 'a' AS g, '1.0' AS x FROM range(9);
            FROM group_rates('own', 'g', 'x', NULL, 'inf', favorable := '1.0')
            """;
        Assert.Equal(1, Query(Sql)[0].Number("rate"));
    }

    [Fact]
    public void A_code_never_matches_a_number_since_one_row_could_undo_that()
    {
        Write("7", "8");
        Run(Audit("g ~ x", "--favorable", "007")).Refused(2, "Write it as 7");
    }

    [Fact]
    public void The_curators_labels_are_folded_and_shown_as_written()
    {
        Write("1", "+1", "Two ", "3");
        var rows = Query(CellsOfX(""), ["--labels", "t.x=1.0,two", .. Guarded]);
        Assert.Equal(["(other): 4", "1.0: 8", "two: 4"], Sizes(rows));
    }

    [Theory]
    [InlineData(", bins := {x: 'year'}")]
    [InlineData(", bins := {x: 'year'}", "--exact-labels")]
    [InlineData("", "--bin", "t.x=Year", "--guarded", "--budget", "1e9")]
    public void Dates_are_binned_in_any_spelling(string bins, params string[] options)
    {
        Write("2024/3/5", "5 Apr 2024", "2023-12-31");
        Assert.Equal(["2023-01-01: 4", "2024-01-01: 8"], Sizes(Query(CellsOfX(bins), options)));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("line 10", "--null 'soon'", "2024-03-05", "2024-03-06", "soon")]
    [InlineData("line 2", "--date-order", "01/02/2024", "03/02/2024")]
    [InlineData("line 2", "--date-order", "3/3/26", "3/4/26 1:30 PM")]
    [InlineData("line 6", "'Feb 30 2026'", "Feb 3 2026", "Feb 30 2026")]
    [InlineData("line 6", "'2026-13'", "2026-12", "2026-13")]
    [InlineData("line 2", "--date-numbers excel", "46027", "46054")]
    [InlineData("line 2", "--date-numbers yyyymmdd", "20260105", "20260201")]
    [InlineData("line 2", "--date-numbers unix-ms", "1767571200000", "1769904000000")]
    [InlineData("line 2", "Numbers take a width", "20", "30")]
    public void A_value_that_is_not_a_date_is_refused_by_line(string line, string advice, params string[] values)
    {
        Write(values);
        Run(Audit("x ~ g", "--bin", "x=month")).Refused(2, line, advice);
    }

    [Fact]
    public void A_range_names_the_line_that_is_not_a_number()
    {
        Write("7", "8", "many");
        Run(Audit("g ~ x", "--favorable", "8..")).Refused(2, "line 10", "'many'");
    }

    [Fact]
    public void An_analyst_is_not_told_which_value_is_not_a_date()
    {
        Write("2024-03-05", "2024-03-06", "secret");
        var query = Run(["query", "SELECT 1", "--table", $"t={FilePath}", "--bin", "t.x=month", .. Guarded]);

        query.Refused(2, "without --guarded");
        Assert.DoesNotMatch("secret|line", query.Errors);
    }

    [Theory]
    [InlineData("x=quarter", true)]
    [InlineData("x=month", false)]
    public void Dates_that_fall_in_one_period_get_a_warning(string bins, bool isWarned)
    {
        Write("2024-01-01", "2024-03-31");
        Assert.Equal(isWarned, Run(Audit("x ~ g", "--bin", bins)).Succeeded().Errors.Contains("all one bin"));
    }

    [Theory]
    [InlineData("2024-03-{0:00}", "Group it with --bin 'x=month'")]
    [InlineData("{0:00}/03/2024", "Give --date-order dmy", "--date-order", "dmy")]
    public void The_advice_on_nearly_unique_dates_works(string format, string advice, params string[] options)
    {
        var rows = Enumerable.Range(1, 20).Select(day => $"{day % 2},{day % 3},{string.Format(null, format, day)}\n");
        _folder.Write("t.csv", "g,h,x\n" + string.Concat(rows));

        Assert.Contains(advice, Run(Audit("g ~ h | x")).Errors);
        Assert.DoesNotContain("warning", Run(Audit("g ~ h | x", ["--bin", "x=month", .. options])).Succeeded().Errors);
    }

    private static string CellsOfX(string options) => $"FROM unfairness_cells('t', 'x', 'g', NULL, 1e6{options})";

    private static IEnumerable<string> Sizes(JsonElement[] cells) => cells
        .GroupBy(cell => cell.Text("protected"), cell => cell.Number("observed"))
        .Select(group => $"{group.Key}: {group.Sum()}")
        .Order(StringComparer.Ordinal);

    // Each value has four rows, two in each group g. h tells the first two values from the rest.
    private void Write(params string[] values)
    {
        var rows = values.SelectMany((value, place) => "abab".Select(group => $"{group},{place / 2},{value}\n"));
        _folder.Write("t.csv", "g,h,x\n" + string.Concat(rows));
    }

    private JsonElement[] Query(string sql, params string[] options) =>
        Json(["query", sql, "--table", $"t={FilePath}", .. options]);

    private string[] Audit(string criterion, params string[] options) =>
        ["audit", FilePath, "--criterion", criterion, "--epsilon", "inf", .. options];
}

using System.IO.Compression;
using System.Text;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class FileTests : IDisposable
{
    private const string Header = "sex,city,score,hired\n";
    private const string Rows = "Female,Zürich,1.5,no\nFemale,NA,12.25,no\nFemale,?,3,yes\nMale,Zürich,14.5,yes\nMale,,2.5,yes\nMale,NA,11,no\nFemale,Zürich,1200.5,no\nMale,?,0.5,yes\n";

    // Enough copies to pass the size from which DuckDB reads a tidy file where it lies.
    private const int Large = 13_000;

    private static readonly Dictionary<string, Func<string, byte[]>> Savings = new()
    {
        ["byte-order mark"] = text => Utf8("\uFEFF" + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes("\uFEFF" + text.Replace(',', '\t')),
        ["UTF-16, big-endian, unmarked"] = Encoding.BigEndianUnicode.GetBytes,
        ["Windows-1252"] = Encoding.Latin1.GetBytes,
        ["semicolons and decimal commas"] = text => Utf8(text.Replace(',', ';').Replace('.', ',').Replace("1200", "1.200")),
        ["Excel's separator line"] = text => Utf8("sep=|\n" + text.Replace(',', '|')),
        ["spaces after separators"] = text => Utf8(text.Replace(",", ", ").Replace("NA", "\"NA\"")),
        ["CRLF"] = text => Utf8(text.Replace("\n", "\r\n")),
        ["mixed line ends"] = text => Utf8(Late(text, "\n", "\r\n")),
        ["blank rows"] = text => Utf8(Late(text, "\nMale", "\n\n,,,\n  \nMale") + "\n\n"),
        ["a title"] = text => Utf8("Hiring, 2026\n\n" + text),
        ["a padded title"] = text => Utf8("Hiring,,,\n,,,\n" + text),
        ["an untidy header"] = text => Utf8(text.Replace(Header, " SEX ,City,score\u00A0,HIRED\n")),
        ["a repeated header"] = text => Utf8(Late(text, "\nMale", "\n" + Header + "Male")),
        ["untidy labels"] = text => Utf8(Late(Late(text, "Zürich", "ZU\u0308RICH "), "Female", " female")),
        ["full-width letters"] = text => Utf8(Late(text, "Male", "Ｍａｌｅ")),
        ["trailing separators"] = text => Utf8(Header + text[Header.Length..].Replace("\n", ",\n")),
        ["gzip"] = text => Gzip(Utf8(text)),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Ways => [.. Savings.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_file_as_people_save_it_gives_the_clean_files_result_whether_small_or_large(string way)
    {
        foreach (int copies in new[] { 2, Large })
        {
            File.WriteAllBytes(_folder["saved [1].csv"], Savings[way](Csv(copies)));
            AssertSameAsClean(_folder["saved [1].csv"], copies);
        }
    }

    [Theory]
    [InlineData("t.parquet", "COPY t TO '$'")]
    [InlineData("t.tsv.gz", "COPY t TO '$' (DELIMITER '\t')")]
    [InlineData("t.jsonl", "COPY t TO '$' (FORMAT json)")]
    [InlineData("t.json", "COPY t TO '$' (FORMAT json, ARRAY true)")]
    [InlineData("t.duckdb", "ATTACH '$' AS file; CREATE TABLE file.anything AS FROM t")]
    public void Every_format_gives_the_same_result(string name, string save)
    {
        Db.Open($"CREATE TABLE t AS FROM read_csv('{_folder.Write("t.csv", Late(Csv(2), "Female", "FEMALE "))}', types = {{hired: 'VARCHAR'}}); {save.Replace("$", _folder[name])}").Dispose();
        AssertSameAsClean(_folder[name], 2);
    }

    [Fact]
    public void A_workbook_is_read_from_its_one_sheet_with_a_table_or_the_one_that_is_named()
    {
        Xlsx.Write(_folder["one.xlsx"], ("Notes", "Read me\nPlease"), ("Data", "Hiring\n\n" + Csv(2)));
        AssertSameAsClean(_folder["one.xlsx"], 2);
        Xlsx.Write(_folder["two.xlsx"], ("2025", Csv(1)), ("2026", Csv(2)));
        Run(Audit(_folder["two.xlsx"])).Refused(2, "'2025', '2026'", "--sheet");
        AssertSameAsClean(_folder["two.xlsx"], 2, "--sheet", "2026");
    }

    [Theory]
    [InlineData("Male,NA,1\n", "has only 3 of the 4 fields", "--pad-rows")]
    [InlineData("Male,Oslo,Norway,1,no\n", "has 5 fields", "--delimiter")]
    [InlineData("Male,\"Oslo,1,no\nMale,NA,1,no\n", "quote", "--no-quotes")]
    [InlineData("Male,NA,n/a,no\n", "holds 'n/a'", "--null 'n/a'")]
    [InlineData("Total,,99,\n", "may be totals", "--last-line")]
    public void A_bad_row_is_named_by_cause_line_and_option_however_far_down_it_is(string row, string cause, string option)
    {
        foreach (int copies in new[] { 2, Large })
        {
            string file = _folder.Write("bad.csv", Csv(copies) + row);
            Run(Audit(file)).Refused(2, $"line {(8 * copies) + 2}:", cause, option);
            AssertSameAsClean(file, copies, "--last-line", $"{(8 * copies) + 1}");
        }
    }

    [Fact]
    public void A_ragged_row_that_only_the_query_meets_is_explained_the_same_way() =>
        Run("query", "FROM tvd_unfairness('t', 'sex', 'hired', NULL, 1)", "--table", $"t={_folder.Write("t.csv", Csv(Large) + "Male\n" + Rows)}").Refused(2, "line 104002:", "--pad-rows");

    [Theory]
    [InlineData(Rows + Rows, "line 1: the file seems to have no header", 16, "--columns", "sex,city,score,hired")]
    [InlineData("f,yes\nm,no\nf,no\n", "no header", 3, "--columns", "a,b")]
    [InlineData("a;b,c\n1;2,3\n", "line 1: the fields could be separated by ',' or ';'", 1, "--delimiter", ";")]
    [InlineData("a,b\nx,1\ny,\"1,234\"\n", "line 3: in column 'b', the ',' in '1,234' could mark decimals or thousands", 2, "--decimal", ".")]
    [InlineData("a,b\nx,1\ny\nz,2\n", "line 3: this row has only 1", 3, "--pad-rows")]
    [InlineData("a,b\n\"x,1\ny,2\n", "line 2: a quoted field", 2, "--no-quotes")]
    [InlineData("a,A\nx,1\n", "two columns are named", 1, "--header-line", "1", "--columns", "a,b")]
    [InlineData("id,2025\nx,1\n", "no header", 1, "--header-line", "1")]
    [InlineData("{\"a\": 1}\n{\"a\": \n", "line 2: this is not one whole JSON object", 1, "--last-line", "1")]
    public void An_ambiguous_file_names_the_option_that_settles_it(string text, string cause, int rows, params string[] option)
    {
        string[] count = ["query", "SELECT count(*) AS n FROM t", "--table", $"t={_folder.Write("t.txt", text)}"];
        Run(count).Refused(2, cause, option[0]);
        Assert.Equal(rows, Json([.. count, .. option])[0].Number("n"));
    }

    [Fact]
    public void Damaged_bytes_are_never_read_as_a_shorter_or_different_file()
    {
        File.WriteAllBytes(_folder["cut.csv.gz"], Gzip(Utf8(Csv(Large)))[..^400]);
        Run(Audit(_folder["cut.csv.gz"])).Refused(2, "cut short");
        File.WriteAllBytes(_folder["mixed.csv"], [.. Utf8(Csv(1)), .. Encoding.Latin1.GetBytes(Rows)]);
        Run(Audit(_folder["mixed.csv"])).Refused(2, "line 10:", "--encoding");
    }

    [Fact]
    public void An_empty_cell_is_null_other_marks_stay_labels_and_a_flag_keeps_spellings_apart()
    {
        string[] labels = ["query", "SELECT sum(n) AS filled, count(*) AS labels FROM (SELECT count(*) AS n FROM t WHERE x IS NOT NULL GROUP BY x)", "--table", $"t={_folder.Write("t.csv", "x,y\nNA,1\n?,1\n,1\né,1\nÉ,1\ne\u0301,1\né ,1\n007,1\n7,1\n")}"];
        Assert.Equal("filled,labels\n8,5\n", Run([.. labels, "--format", "csv"]).Output);
        Assert.Equal("filled,labels\n8,8\n", Run([.. labels, "--format", "csv", "--exact-labels"]).Output);
    }

    [Fact]
    public void A_column_that_turns_to_text_after_100000_rows_loses_none_and_keeps_the_other_rows_labels()
    {
        string numbers = "code,hired\n" + string.Concat(Enumerable.Repeat("1,accepted\n1.0,turned down\n", 55_000));
        foreach (string last in new[] { "2", "n/a" })
        {
            string file = _folder.Write("late.csv", $"{numbers}{last},accepted\n");
            var audit = Json("audit", file, "--criterion", "code ~ hired", "--epsilon", "inf")[0];
            var query = Json("query", "FROM tvd_unfairness('t', 'code', 'hired', NULL, 'inf')", "--table", $"t={file}")[0];
            Assert.All([audit, query], row => Assert.Equal((110_001, true), (row.Number("row_count"), row.Number("value") < 1e-9)));
        }
    }

    [Fact]
    public void A_large_tidy_file_is_read_where_it_lies()
    {
        string file = _folder.Write("t.csv", Csv(Large));
        Assert.Contains(file, Json("query", "SELECT sql FROM duckdb_views() WHERE NOT internal", "--table", $"t={file}")[0].GetProperty("sql").GetString());
    }

    [Fact]
    public void A_guarded_run_says_nothing_of_a_files_rows()
    {
        var outcome = Run([.. Audit(_folder.Write("t.csv", Csv(1) + "Male\n"), "1"), "--guarded"]);
        outcome.Refused(2, "without --guarded");
        Assert.DoesNotContain("line", outcome.Errors);
    }

    private static string Csv(int copies) => Header + string.Concat(Enumerable.Repeat(Rows, copies));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>Replaces the last occurrence before the final row, far beyond what any sniffing sees of a large file.</summary>
    private static string Late(string text, string old, string replacement) =>
        text.LastIndexOf(old, text.Length - 18, StringComparison.Ordinal) is int at ? text[..at] + replacement + text[(at + old.Length)..] : text;

    private static byte[] Gzip(byte[] bytes)
    {
        var zipped = new MemoryStream();
        using (var zipping = new GZipStream(zipped, CompressionLevel.Fastest))
        {
            zipping.Write(bytes);
        }

        return zipped.ToArray();
    }

    private static string[] Audit(string file, string epsilon = "inf") =>
        ["audit", file, "--criterion", "sex, score ~ city | hired", "--bin", "score=10", "--measure", "mi", "--epsilon", epsilon];

    private static void AssertSameAsClean(string file, int copies, params string[] options)
    {
        // Not hired: the group (sex, bin) settles the city, with Zürich and NA twice each, so ln 2.
        // Hired: cities ?, ?, Zürich and NULL have entropy 1.5 ln 2, and the group leaves two of them open, 0.5 ln 2.
        var audit = Json([.. Audit(file), .. options])[0];
        var query = Json(["query", "FROM mi_unfairness('t', ['sex', 'score'], 'city', 'hired', 'inf', bins := {score: 10})", "--table", $"t={file}", .. options])[0];
        Assert.All([audit, query], row =>
        {
            Assert.Equal(8 * copies, row.Number("row_count"));
            Expected.Close(Math.Log(2), row.Number("value"), file);
        });
    }
}

using System.IO.Compression;
using System.Text;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class FileTests : IDisposable
{
    private const string Header = "sex,city,score,hired\n";
    private const string Rows = """
        Female,Zürich,1.5,no
        Female,NA,12.25,no
        Female,?,3,yes
        Male,Zürich,14.5,yes
        Male,,2.5,yes
        Male,NA,11,no
        Female,Zürich,1200.5,no
        Male,?,0.5,yes

        """;

    private const int RowsPerCopy = 8;
    private const int Small = 2;

    // Enough copies to pass the size from which DuckDB reads a tidy file where it lies.
    private const int Large = 13_000;

    private static readonly Dictionary<string, Func<string, byte[]>> Savings = new()
    {
        ["byte-order mark"] = text => Utf8("\uFEFF" + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes("\uFEFF" + text.Replace(',', '\t')),
        ["UTF-16, big-endian, unmarked"] = Encoding.BigEndianUnicode.GetBytes,
        ["Windows-1252"] = Encoding.Latin1.GetBytes,
        ["semicolons and decimal commas"] = text => Utf8(WithDecimalCommas(text)),
        ["Excel's separator line"] = text => Utf8("sep=|\n" + text.Replace(',', '|')),
        ["spaces after separators"] = text => Utf8(text.Replace(",", ", ").Replace("NA", "\"NA\"")),
        ["CRLF"] = text => Utf8(text.Replace("\n", "\r\n")),
        ["mixed line ends"] = text => Utf8(Late(text, "\n", "\r\n")),
        ["blank rows"] = text => Utf8(Late(text, "\nMale", "\n\n,,,\n  \nMale") + "\n\n"),
        ["a title"] = text => Utf8("Hiring, 2026\n\n" + text),
        ["a padded title"] = text => Utf8("Hiring,,,\n,,,\n" + text),
        ["an untidy header"] = text => Utf8(text.Replace(Header, " SEX ,City,score\u00A0,HIRED\n")),
        ["a repeated header"] = text => Utf8(Late(text, "\nMale", "\n" + Header + "Male")),
        ["untidy labels"] = text => Utf8(WithUntidyLabels(text)),
        ["full-width letters"] = text => Utf8(Late(text, "Male", "Ｍａｌｅ")),
        ["trailing separators"] = text => Utf8(Header + text[Header.Length..].Replace("\n", ",\n")),
        ["gzip"] = text => Gzip(Utf8(text)),
    };

    private static readonly Dictionary<string, (string Cause, string Option)> BadRows = new()
    {
        ["Male,NA,1\n"] = ("has only 3 of the 4 fields", "--pad-rows"),
        ["Male,Oslo,Norway,1,no\n"] = ("has 5 fields", "--delimiter"),
        ["Male,\"Oslo,1,no\nMale,NA,1,no\n"] = ("quote", "--no-quotes"),
        ["Male,NA,n/a,no\n"] = ("holds 'n/a'", "--null 'n/a'"),
        ["Total,,99,\n"] = ("may be totals", "--last-line"),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string, int> WaysAndSizes => InBothSizes(Savings.Keys);

    public static TheoryData<string, int> BadRowsAndSizes => InBothSizes(BadRows.Keys);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(WaysAndSizes))]
    public void A_file_as_people_save_it_gives_the_clean_files_result(string way, int copies)
    {
        string file = WriteBytes("saved [1].csv", Savings[way](Csv(copies)));

        AssertSameAsClean(file, copies);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("t.parquet", "COPY t TO '$'")]
    [InlineData("t.tsv.gz", "COPY t TO '$' (DELIMITER '\t')")]
    [InlineData("t.jsonl", "COPY t TO '$' (FORMAT json)")]
    [InlineData("t.json", "COPY t TO '$' (FORMAT json, ARRAY true)")]
    [InlineData("t.duckdb", "ATTACH '$' AS file; CREATE TABLE file.anything AS FROM t")]
    public void Every_format_gives_the_same_result(string name, string save)
    {
        string csv = _folder.Write("t.csv", Late(Csv(Small), "Female", "FEMALE "));
        string file = _folder[name];
        Db.Open($$"""
            CREATE TABLE t AS FROM read_csv('{{csv}}', types = {hired: 'VARCHAR'});
            {{save.Replace("$", file)}}
            """).Dispose();

        AssertSameAsClean(file, Small);
    }

    [Fact]
    public void A_workbook_is_read_from_its_one_sheet_with_a_table()
    {
        string file = _folder["one.xlsx"];
        Xlsx.Write(file, ("Notes", "Read me\nPlease"), ("Data", "Hiring\n\n" + Csv(2)));

        AssertSameAsClean(file, 2);
    }

    [Fact]
    public void A_workbook_with_two_tables_asks_which_sheet()
    {
        string file = WriteTwoSheets();

        Run(Audit(file)).Refused(2, "'2025', '2026'", "--sheet");
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_is_named()
    {
        string file = WriteTwoSheets();

        AssertSameAsClean(file, 2, "--sheet", "2026");
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(BadRowsAndSizes))]
    public void A_bad_row_is_named_by_cause_line_and_option(string row, int copies)
    {
        string file = _folder.Write("bad.csv", Csv(copies) + row);
        var (cause, option) = BadRows[row];

        Run(Audit(file)).Refused(2, $"line {LastLineOf(copies) + 1}:", cause, option);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(BadRowsAndSizes))]
    public void A_bad_row_after_the_last_line_is_not_read(string row, int copies)
    {
        string file = _folder.Write("bad.csv", Csv(copies) + row);

        AssertSameAsClean(file, copies, "--last-line", $"{LastLineOf(copies)}");
    }

    [Fact]
    public void A_ragged_row_that_only_the_query_meets_is_explained_the_same_way()
    {
        string file = _folder.Write("t.csv", Csv(Large) + "Male\n" + Rows);
        string[] query = Query("FROM tvd_unfairness('t', 'sex', 'hired', NULL, 1)", file);

        Run(query).Refused(2, "line 104002:", "--pad-rows");
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(
        Rows + Rows,
        "line 1: the file seems to have no header",
        16, "--columns", "sex,city,score,hired")]
    [InlineData("f,yes\nm,no\nf,no\n", "no header", 3, "--columns", "a,b")]
    [InlineData(
        "a;b,c\n1;2,3\n",
        "line 1: the fields could be separated by ',' or ';'",
        1, "--delimiter", ";")]
    [InlineData(
        "a,b\nx,1\ny,\"1,234\"\n",
        "line 3: in column 'b', the ',' in '1,234' could mark decimals or thousands",
        2, "--decimal", ".")]
    [InlineData("a,b\nx,1\ny\nz,2\n", "line 3: this row has only 1", 3, "--pad-rows")]
    [InlineData("a,b\n\"x,1\ny,2\n", "line 2: a quoted field", 2, "--no-quotes")]
    [InlineData("id,2025\nx,1\n", "no header", 1, "--header-line", "1")]
    [InlineData(
        "{\"a\": 1}\n{\"a\": \n",
        "line 2: this is not one whole JSON object",
        1, "--last-line", "1")]
    public void An_ambiguous_file_names_the_option_that_settles_it(
        string text, string cause, int rows, params string[] option)
    {
        string file = _folder.Write("t.txt", text);
        string[] count = Query("SELECT count(*) AS n FROM t", file);

        Run(count).Refused(2, cause, option[0]);
        var settled = Json([.. count, .. option])[0];
        Assert.Equal(rows, settled.Number("n"));
    }

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_not_read_as_a_shorter_file()
    {
        byte[] whole = Gzip(Utf8(Csv(Large)));
        string file = WriteBytes("cut.csv.gz", whole[..^400]);

        Run(Audit(file)).Refused(2, "cut short");
    }

    [Fact]
    public void A_file_in_two_encodings_is_refused_where_the_second_starts()
    {
        byte[] mixed = [.. Utf8(Csv(1)), .. Encoding.Latin1.GetBytes(Rows)];
        string file = WriteBytes("mixed.csv", mixed);

        Run(Audit(file)).Refused(2, "line 10:", "--encoding");
    }

    [Fact]
    public void An_empty_cell_is_null_and_other_marks_stay_labels() =>
        Assert.Equal("filled,labels\n8,5\n", CountLabels());

    [Fact]
    public void Exact_labels_keep_spellings_apart() =>
        Assert.Equal("filled,labels\n8,8\n", CountLabels("--exact-labels"));

    [Theory]
    [InlineData("2")]
    [InlineData("n/a")]
    public void A_column_that_turns_to_text_late_loses_no_row_and_keeps_the_other_labels(string last)
    {
        string numbers = string.Concat(Enumerable.Repeat("1,accepted\n1.0,turned down\n", 55_000));
        string file = _folder.Write("late.csv", $"code,hired\n{numbers}{last},accepted\n");

        var audit = Json("audit", file, "--criterion", "code ~ hired", "--epsilon", "inf")[0];
        var query = Json(Query("FROM tvd_unfairness('t', 'code', 'hired', NULL, 'inf')", file))[0];

        Assert.All([audit, query], row =>
        {
            Assert.Equal(110_001, row.Number("row_count"));
            Assert.True(row.Number("value") < 1e-9, "1 and 1.0 were read as two labels");
        });
    }

    [Fact]
    public void A_large_tidy_file_is_read_where_it_lies()
    {
        string file = _folder.Write("t.csv", Csv(Large));

        var view = Json(Query("SELECT sql FROM duckdb_views() WHERE NOT internal", file))[0];

        Assert.Contains(file, view.GetProperty("sql").GetString());
    }

    [Fact]
    public void A_guarded_run_says_nothing_of_a_files_rows()
    {
        string file = _folder.Write("t.csv", Csv(1) + "Male\n");

        var outcome = Run([.. Audit(file, epsilon: "1"), "--guarded"]);

        outcome.Refused(2, "without --guarded");
        Assert.DoesNotContain("line", outcome.Errors);
    }

    private string WriteBytes(string name, byte[] bytes)
    {
        File.WriteAllBytes(_folder[name], bytes);
        return _folder[name];
    }

    private string WriteTwoSheets()
    {
        string file = _folder["two.xlsx"];
        Xlsx.Write(file, ("2025", Csv(1)), ("2026", Csv(2)));
        return file;
    }

    private string CountLabels(params string[] options)
    {
        const string Labels = "x,y\nNA,1\n?,1\n,1\né,1\nÉ,1\ne\u0301,1\né ,1\n007,1\n7,1\n";
        const string Sql = """
            SELECT sum(n) AS filled, count(*) AS labels
            FROM (SELECT count(*) AS n FROM t WHERE x IS NOT NULL GROUP BY x)
            """;
        string file = _folder.Write("t.csv", Labels);
        return Run([.. Query(Sql, file), "--format", "csv", .. options]).Output;
    }

    private static TheoryData<string, int> InBothSizes(IEnumerable<string> cases)
    {
        var sized = new TheoryData<string, int>();
        foreach (string name in cases)
        {
            sized.Add(name, Small);
            sized.Add(name, Large);
        }

        return sized;
    }

    private static string Csv(int copies) => Header + string.Concat(Enumerable.Repeat(Rows, copies));

    private static int LastLineOf(int copies) => 1 + (RowsPerCopy * copies);

    private static string WithDecimalCommas(string text) =>
        text.Replace(',', ';').Replace('.', ',').Replace("1200", "1.200");

    private static string WithUntidyLabels(string text)
    {
        string withUntidyCity = Late(text, "Zürich", "ZU\u0308RICH ");
        return Late(withUntidyCity, "Female", " female");
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>
    /// Replaces the last occurrence before the final row, far beyond what any sniffing sees of a
    /// large file.
    /// </summary>
    private static string Late(string text, string old, string replacement)
    {
        int at = text.LastIndexOf(old, text.Length - 18, StringComparison.Ordinal);
        return text[..at] + replacement + text[(at + old.Length)..];
    }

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
    [
        "audit", file,
        "--criterion", "sex, score ~ city | hired",
        "--bin", "score=10",
        "--measure", "mi",
        "--epsilon", epsilon,
    ];

    private static string[] Query(string sql, string file) => ["query", sql, "--table", $"t={file}"];

    private static void AssertSameAsClean(string file, int copies, params string[] options)
    {
        const string Sql =
            "FROM mi_unfairness('t', ['sex', 'score'], 'city', 'hired', 'inf', bins := {score: 10})";
        var audit = Json([.. Audit(file), .. options])[0];
        var query = Json([.. Query(Sql, file), .. options])[0];

        // Not hired: the group (sex, bin) settles the city, with Zürich and NA twice each, so ln 2.
        // Hired: cities ?, ?, Zürich and NULL have entropy 1.5 ln 2, and the group leaves two of
        // them open, 0.5 ln 2.
        Assert.All([audit, query], row =>
        {
            Assert.Equal(RowsPerCopy * copies, row.Number("row_count"));
            Expected.Close(Math.Log(2), row.Number("value"), file);
        });
    }
}

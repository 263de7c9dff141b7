using System.IO.Compression;
using System.Text;
using ZstdSharp;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class FileFormatTests : IDisposable
{
    private const string Csv = "g,y\na,1\nb,2\nb,3\n";
    private const string Rows = "a1 b2 b3";
    private const string Objects = """[{"g":"a","y":1},{"g":"b","y":2},{"g":"b","y":3}]""";
    private const string Sql = "SELECT string_agg(concat(g, y::INT), ' ' ORDER BY y) AS v FROM t";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Objects)]
    [InlineData("""{"g":{"0":"a","1":"b","2":"b"},"y":{"2":3,"0":1,"1":2}}""")]
    [InlineData("""{"0":{"g":"a","y":1},"1":{"g":"b","y":2},"2":{"g":"b","y":3}}""")]
    [InlineData("""{"columns":["g","y"],"index":[0,1,2],"data":[["a",1],["b",2],["b",3]]}""")]
    [InlineData("""{"g":["a","b","b"],"y":[1,2,3]}""")]
    [InlineData("{\n \"schema\": {\"fields\": []},\n \"data\": " + Objects + "\n}")]
    public void Each_layout_of_json_gives_the_same_rows(string json) =>
        Assert.Equal(Rows, Read(_folder.Write("t", json)));

    [Fact]
    public void Pythons_bare_words_are_read_only_outside_text()
    {
        string lines = """
            {"g":"a NaN","y":1}
            {"g":NaN,"y":2}
            {"g":-Infinity,"y":3}
            """;
        Assert.Equal("a nan1 2 -infinity3", Read(_folder.Write("t.jsonl", lines)), ignoreCase: true);
    }

    [Theory]
    [InlineData("""{"g":{"Ann":"a"},"y":{"Ann":1}}""", "orient='records'")]
    [InlineData("""{"g":["a"],"y":[1,2]}""", "differ in length")]
    [InlineData("<stata_dta><header>", "export delimited")]
    [InlineData("$FL2@(#) IBM SPSS", "SAVE TRANSLATE")]
    [InlineData("HEADER RECORD*******LIBRARY HEADER", "proc export")]
    public void What_is_not_read_is_named(string content, string advice) =>
        Query(_folder.Write("t", content)).Refused(2, advice);

    [Fact]
    public void A_json_value_past_the_limit_is_refused()
    {
        string json = $$"""{"g":"{{new string('a', 4_000_001)}}"}""";
        Query(_folder.Write("t.json", json)).Refused(2, "4 million");
    }

    [Theory]
    [InlineData("")]
    [InlineData("*/*.csv")]
    public void Partitions_give_every_row_and_a_column(string pattern)
    {
        Directory.CreateDirectory(_folder["set/g=a"]);
        Directory.CreateDirectory(_folder["set/g=%62"]);
        _folder.Write("set/g=a/0.csv", "y,z\n1,9\n");
        _folder.Write("set/g=%62/0.csv", "z,y\n9,2\n9,3\n");
        _folder.Write("set/_SUCCESS", "");
        Assert.Equal(Rows, Read(Path.Combine(_folder["set"], pattern)));
    }

    [Fact]
    public void A_file_with_other_columns_stops_its_folder()
    {
        _folder.Write("1.csv", Csv);
        _folder.Write("2.csv", "g,z\na,1\n");
        Query(_folder["*.csv"]).Refused(2, "2.csv", "no column 'y'");
    }

    [Fact]
    public void A_zip_of_several_files_needs_a_choice()
    {
        string zip = Zip("one.csv", "two.csv");
        Query(zip).Refused(2, "--sheet", "two.csv");
        Assert.Contains(Rows, Query(zip, "--sheet", "two.csv").Succeeded().Output);
    }

    [Fact]
    public void A_changed_byte_in_a_zip_is_an_error()
    {
        string zip = Zip("one.csv");
        byte[] bytes = File.ReadAllBytes(zip);
        bytes[bytes.AsSpan().IndexOf("b,3"u8)] = (byte)'a';
        File.WriteAllBytes(zip, bytes);
        Query(zip).Refused(2, "damaged");
    }

    [Fact]
    public void Zstd_is_read_only_if_whole()
    {
        using var compressor = new Compressor();
        byte[] bytes = compressor.Wrap(Encoding.UTF8.GetBytes(Csv)).ToArray();
        File.WriteAllBytes(_folder["whole"], bytes);
        File.WriteAllBytes(_folder["cut"], bytes[..^4]);
        Assert.Equal(Rows, Read(_folder["whole"]));
        Query(_folder["cut"]).Refused(2, "cut short");
    }

    [Fact]
    public void Standard_input_is_a_table() =>
        Assert.Contains(Rows, Piped(Objects, "query", Sql, "--table", "t=-"));

    [Fact]
    public void Standard_input_is_not_both_the_sql_and_a_table() =>
        Assert.Contains("not both", Piped(Sql, "query", "-", "--table", "t=-"));

    [Fact]
    public void A_formula_without_a_value_is_named() =>
        Query(Sheet("g,y\na,1\nb,=1+1")).Refused(2, "formulas without values", "row 3");

    [Fact]
    public void A_format_on_the_last_cell_adds_no_rows()
    {
        string corner = "<row r='1048576'><c r='XFD1048576' s='0'/></row></sheetData>";
        Assert.Equal(Rows, Read(Sheet(Csv.Trim(), corner)));
    }

    [Fact]
    public void A_merged_block_among_the_rows_is_refused()
    {
        string merged = "</sheetData><mergeCells><mergeCell ref='B2:C3'/></mergeCells>";
        Query(Sheet("g,y,z\na,1,\nb,,\nb,2,3", merged)).Refused(2, "line 2", "merged");
    }

    [SkippableTheory]
    [Trait("Speed", "Slow")]
    [InlineData("pandas-default.json")]
    [InlineData("wrapped.json")]
    [InlineData("array.json")]
    [InlineData("one-csv.zip")]
    [InlineData("reference.csv.zst")]
    [InlineData("hive")]
    public void A_shared_sample_has_the_references_rows(string name)
    {
        const string cells = "SELECT sex, hired::VARCHAR, dept, count(*) FROM t GROUP BY ALL ORDER BY ALL";
        string Counts(string path) => Cli.Run("query", cells, "--table", $"t={path}").Succeeded().Output;

        string reference = Needs.SharedFile("inputs/reference.csv");
        string sample = Path.Combine(Path.GetDirectoryName(reference), name);
        Assert.Equal(Counts(reference), Counts(sample), ignoreCase: true);
    }

    [SkippableTheory]
    [InlineData("uncached-formulas.xlsx", "D2, D3")]
    [InlineData("merged-block.xlsx", "merged")]
    [InlineData("small.dta", "Stata")]
    [InlineData("sheet.ods", "--convert-to xlsx")]
    public void A_shared_sample_is_refused_with_its_cause(string name, string cause) =>
        Query(Needs.SharedFile($"inputs/{name}")).Refused(2, cause);

    [SkippableFact]
    public void A_cell_formatted_as_a_percentage_reads_as_one()
    {
        string table = $"t={Needs.SharedFile("inputs/percent-format.xlsx")}";
        var rows = Cli.Json("query", "SELECT salary FROM t", "--table", table, "--exact-labels");
        Assert.All(rows, row => Assert.Matches(@"^\d+(\.\d+)?%$", row.Text("salary")));
    }

    private static Outcome Query(string path, params string[] options) =>
        Cli.Run(["query", Sql, "--table", $"t={path}", .. options]);

    private static string Read(string path) => Cli.Json("query", Sql, "--table", $"t={path}")[0].Text("v");

    private static string Piped(string input, params string[] arguments)
    {
        using var process = Cli.Start(arguments);
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        return process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd();
    }

    private string Sheet(string csv, string ending = "</sheetData>")
    {
        Xlsx.Write(_folder["t.xlsx"], ending, ("people", csv));
        return _folder["t.xlsx"];
    }

    private string Zip(params string[] names)
    {
        using var zip = ZipFile.Open(_folder["t.zip"], ZipArchiveMode.Create);
        foreach (string name in names)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.NoCompression).Open());
            writer.Write(Csv);
        }

        return _folder["t.zip"];
    }
}

using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Files as a C# program reads them, with no terminal.</summary>
public sealed class ReadFileTests : IDisposable
{
    private const string People = "g,y,pay\nf,1,$5\nF ,1.0,$25\nm,0,$7\nm,0,$30\n";

    private static readonly ColumnKinds Pay = new() { Numbers = ["pay"] };

    private readonly TempFolder _folder = new();
    private readonly DuckDBConnection _connection = Database.Open("DataSource=:memory:");

    private Database Sql => new(_connection, default);

    public void Dispose()
    {
        _connection.Dispose();
        _folder.Dispose();
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_file_measures_as_it_does_in_the_tool_and_its_warnings_are_data()
    {
        string path = _folder.Write("t.csv", $"Staff\n\n{People}");
        const string Call = "SELECT value FROM tvd_unfairness('t', ['g', 'pay'], 'y', NULL, 'inf', bins := {pay: 50})";
        string byTool = Cli.Run("query", "--table", $"t={path}", "--format", "csv", Call).Output;

        IReadOnlyList<Problem> problems = _connection.ReadFile("t", path, kinds: Pay);
        File.Delete(path);
        _connection.RegisterUnfairnessFunctions();

        Assert.Equal($"{Sql.Rows(Call)[0][0]}", byTool.Split('\n')[1].Trim());
        Assert.Equal(2L, Sql.Rows("SELECT count(*) FROM (SELECT g, y FROM t GROUP BY g, y)")[0][0]);
        Assert.Equal([Severity.Note, Severity.Warning], problems.Select(problem => problem.Severity));
        Assert.All(problems, problem => Assert.Equal(path, problem.Place));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("")]
    [InlineData("m,unknown,$7.5\n")]
    public void No_row_decides_a_type(string row)
    {
        _connection.ReadFile("t", _folder.Write("t.csv", People + row), kinds: Pay);

        Assert.Equal(["VARCHAR", "VARCHAR", "DOUBLE"], Sql.Columns("t").Select(column => column.Type));
    }

    [Fact]
    public void A_text_for_missing_values_takes_no_id_away()
    {
        string path = _folder.Write("t.csv", "id;day;age\n999;01/02/2024;999\n");
        var settings = new FileSettings { NullTexts = ["999"], DateOrder = DateOrder.DayFirst, HeaderLine = 1 };

        _connection.ReadFile("t", path, settings, new() { Person = ["id"], Dates = ["day"] });

        Assert.Equal(["999", "2024-02-01", null], Sql.Rows("FROM t")[0]);
    }

    [Theory]
    [InlineData(People + "m,0,lots\n", ProblemCode.UnreadableSource)]
    [InlineData("g,g,pay\na,b,1\nc,d,2\n", ProblemCode.UnreadableSource)]
    [InlineData("g,y\na,b\n", ProblemCode.UnknownName)]
    public void A_refused_file_leaves_nothing_behind(string content, ProblemCode code)
    {
        string path = _folder.Write("t.csv", content);

        var error = Assert.ThrowsAny<UnfairnessException>(() => _connection.ReadFile("t", path, kinds: Pay));

        Assert.Equal(code, error.Problem.Code);
        Assert.Empty(Sql.Rows("FROM information_schema.tables"));
    }

    [Fact]
    public void A_table_of_that_name_is_kept()
    {
        Sql.Execute("CREATE TEMP VIEW t AS SELECT 1");

        Assert.ThrowsAny<UnfairnessException>(() => _connection.ReadFile("t", _folder.Write("t.csv", People)));

        Assert.Single(Sql.Rows("FROM t"));
    }

    [Fact]
    public void A_database_file_is_let_go()
    {
        string path = _folder["d.duckdb"];
        Sql.Execute($"ATTACH {SqlText.Literal(path)} AS d; CREATE TABLE d.people AS SELECT 'f' AS g; DETACH d");

        _connection.ReadFile("t", path);

        Assert.Equal("f", Sql.Rows("FROM t")[0][0]);
        Assert.Empty(Sql.Rows("FROM duckdb_databases() WHERE path IS NOT NULL"));
    }

    [Fact]
    public void A_decimal_mark_is_a_point_or_a_comma() => Assert.Equal(
        "decimal", Assert.ThrowsAny<UnfairnessException>(() => new FileSettings { DecimalMark = '\'' }).Problem.Argument);
}

using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Text files with rows that are not people, odd headers, and other separators.</summary>
public sealed class DelimitedTextTests : IDisposable
{
    private const string Header = "name,sex,age,hired\n";

    // Women are hired at 25% and men at 75%, so tvd is 0.125.
    private const string Rows = """
        Ann Lee,F,31,no
        Bea,F,45,no
        Cy,F,28,no
        Di,F,52,yes
        Ed,M,39,yes
        Flo,M,41,yes
        Gus,M,23,yes
        Hal,M,60,no

        """;

    // Enough copies to pass the size from which DuckDB reads a tidy file where it lies.
    private static readonly int[] Sizes = [3, 11_000];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("Your name?,Sex?,Age?,Hired?\n\"{\"\"ImportId\"\":1}\",b,c,d\n", "", "2 more header row(s)")]
    [InlineData("----,---,---,-----\n", "", "1 line(s) of dashes")]
    [InlineData("", "----,---,---,-----\n", "1 line(s) of dashes")]
    [InlineData("", "NAME,Sex,AGE,Hired\n", "1 repeat(s) of the header")]
    [InlineData("", "\"name\",\"sex\",\"age\",\"hired\"\n", "1 repeat(s) of the header")]
    [InlineData("", "# second batch, May\n", "1 comment line(s)")]
    public void A_row_that_is_surely_no_person_is_skipped_with_a_note(string above, string inside, string note)
    {
        foreach (int copies in Sizes)
        {
            var outcome = AssertRead(Header + above + Repeat(copies - 1) + inside + Rows, copies);
            Assert.Contains(note, outcome.Errors);
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_row_of_units_is_refused_by_line_and_the_advice_reads_the_people()
    {
        foreach (int copies in Sizes)
        {
            string text = $"{Header},,years,\n{Repeat(copies)}";
            Run(Audit(text)).Refused(2, "line 2:", "Leave it out with --first-line 3");
            AssertRead(text, copies, "--first-line", "3");
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("\"Source: payroll, 2026\",,,\n")]
    [InlineData(",,957,\n")]
    [InlineData(",,957,\nFigures are provisional,,,\n")]
    public void A_footer_is_refused_by_line_and_the_advice_reads_the_people(string footer)
    {
        foreach (int copies in Sizes)
        {
            string text = Header + Repeat(copies) + footer;
            string lastLine = $"{(8 * copies) + 1}";
            Run(Audit(text)).Refused(2, $"Leave it out with --last-line {lastLine},");
            AssertRead(text, copies, "--last-line", lastLine);
        }
    }

    [Fact]
    public void Comments_above_the_header_are_skipped() =>
        AssertRead($"# Hiring, 2026\n# made by payroll\n{Header}{Repeat(3)}", 3);

    [Theory]
    [InlineData("Alice Smith,F,NA,no\n")]
    [InlineData("Alice Smith,F,withheld,no\n")]
    [InlineData("Alice Smith,X,NA,maybe\n")]
    public void A_first_person_never_becomes_the_column_names(string person)
    {
        string file = _folder.Write("t.csv", person + Repeat(3));
        var outcome = Run("query", "FROM published_tables()", "--guarded", "--budget", "1", "--table", $"t={file}");
        outcome.Refused(2, "cannot be read as given");
    }

    [Fact]
    public void A_year_may_name_a_column() => AssertRead("name,sex,2023,hired\n" + Repeat(3), 3);

    [Fact]
    public void An_unnamed_index_does_not_make_the_header_a_title()
    {
        string file = _folder.Write("t.csv", ",b\n0,x\n1,y\n");
        Assert.Equal(2, Json("query", "SELECT b FROM t", "--table", $"t={file}").Length);
    }

    [Fact]
    public void A_junk_first_line_is_skipped_when_the_columns_are_given() =>
        AssertRead("|1x3 Cross validator\n" + Repeat(3).Replace(",", ", "), 3, "--columns", "name,sex,age,hired");

    [Fact]
    public void Runs_of_spaces_separate_fields() =>
        AssertRead((Header + Repeat(3)).Replace("Ann Lee", "\"Ann Lee\"").Replace(",", "   "), 3);

    [Fact]
    public void Spaces_separate_a_file_without_a_header() =>
        AssertRead(Repeat(3).Replace("Ann Lee", "Ann").Replace(',', ' '), 3, "--columns", "name,sex,age,hired");

    [Fact]
    public void Arff_is_read() => AssertRead(
        $$"""
        % Hiring
        @RELATION hiring
        @attribute 'full name' string
        @attribute sex {F,M}
        @ATTRIBUTE age numeric
        @attribute hired{yes,no}
        @data
        {{Repeat(3).Replace("Ann Lee", @"'O\'Lee, Ann'").Replace("45", "?").Replace(",M,", ", 'M' ,")}}
        % end
        """,
        3);

    [Fact]
    public void A_repeated_name_does_no_harm_if_it_is_unused() => AssertRead("x,sex,X,hired\n" + Repeat(3), 3);

    [Fact]
    public void A_repeated_name_may_be_used_if_its_columns_agree()
    {
        string rows = Repeat(3).Replace(",F,", ",F,F,").Replace(",M,", ",M,M,");
        AssertRead("name,sex,sex,age,hired\n" + rows, 3);
    }

    [Fact]
    public void A_repeated_name_whose_columns_differ_cannot_be_used()
    {
        string text = "name,sex,sex,hired\n" + Repeat(3);
        Run(Audit(text)).Refused(2, "two columns are named 'sex'", "--columns");
        AssertRead(text, 3, "--header-line", "1", "--columns", "name,sex,age,hired");
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_line_past_the_limit_is_refused() =>
        Run(Audit(Header + Rows + new string('x', 5_000_000))).Refused(2, "line 10:", "4 million characters");

    [Fact]
    public void A_table_past_the_limit_on_columns_is_refused()
    {
        string header = string.Join(',', Enumerable.Range(0, 20_000).Select(column => $"c{column}"));
        Run(Audit($"{header}\n{header}\n")).Refused(2, "more columns than the limit of 5000");
    }

    private static string Repeat(int copies) => string.Concat(Enumerable.Repeat(Rows, copies));

    private string[] Audit(string text) =>
    [
        "audit", _folder.Write("t.txt", text), "--criterion", "sex ~ hired", "--epsilon", "inf", "--measure", "tvd",
        "--format", "csv",
    ];

    private Outcome AssertRead(string text, int copies, params string[] options)
    {
        var outcome = Run([.. Audit(text), .. options]).Succeeded();
        Assert.Contains("sex ~ hired,0.125,", outcome.Output);
        Assert.EndsWith($",{8 * copies}\n", outcome.Output);
        return outcome;
    }
}

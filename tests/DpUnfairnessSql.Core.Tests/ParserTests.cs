namespace DpUnfairnessSql.Core.Tests;

public class ParserTests
{
    [Theory]
    [InlineData("sex~income", "sex ~ income")]
    [InlineData(
        " sex ,race ~ income>50K | hours-per-week, job title ",
        "sex, race ~ income>50K | hours-per-week, job title")]
    [InlineData("\"a,b\" ~ \"x\"\"~\" | \"plain\"", "\"a,b\" ~ \"x\"\"~\" | plain")]
    public void A_criterion_is_read_and_written_in_one_form(string text, string written) =>
        Assert.Equal(written, Criterion.Parse(text).ToString());

    [Theory]
    [InlineData("sex", "no '~'")]
    [InlineData("sex ~", "name is missing")]
    [InlineData("sex ~ a |", "name is missing")]
    [InlineData("sex | a ~ b", "'|' is out of place")]
    [InlineData("a ~ b ~ c", "'~' is out of place")]
    [InlineData("\"a ~ b", "never closed")]
    [InlineData("a ~ b | A", "only one role")]
    public void A_malformed_criterion_says_what_is_wrong(string text, string cause)
    {
        var error = Assert.Throws<UnfairnessException>(() => Criterion.Parse(text));

        Assert.Contains(cause, error.Message);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Any_names_survive_being_written_as_a_criterion_and_read_back()
    {
        foreach (string[] names in RandomNames())
        {
            string written = new Criterion(names[..2], names[2..3], names[3..]).ToString();

            Assert.Equal(names, Criterion.Parse(written).Columns);
        }
    }

    [Fact]
    public void Any_name_survives_being_written_as_a_source_and_read_back()
    {
        foreach (string[] names in RandomNames())
        {
            string written = SourceName.Escape(names[0]);

            Assert.Equal([names[0]], new SourceName(written).Parts);
        }
    }

    [Fact]
    public void Any_text_is_a_criterion_or_a_clear_error()
    {
        var random = new Random(2);
        int parsed = 0;
        for (int trial = 0; trial < 10_000; trial++)
        {
            string text = trial % 2 == 0 ? random.Text(9) : random.Mutate("a, \"b\" ~ c | d");
            var error = Record.Exception(() => Criterion.Parse(text));
            if (error is null)
            {
                parsed++;
            }
            else
            {
                Assert.IsType<UnfairnessException>(error);
            }
        }

        Assert.InRange(parsed, 500, 9500);
    }

    [Theory]
    [InlineData("adult", "adult")]
    [InlineData("db.main.\"a.b\"", "db", "main", "a.b")]
    [InlineData("./x.parquet", "./x.parquet")]
    [InlineData("a.b.c.parquet", "a.b.c.parquet")]
    [InlineData("we\"ird", "we\"ird")]
    [InlineData("\"open", "\"open")]
    public void A_source_is_split_only_where_it_is_a_qualified_name(
        string text, params string[] parts) =>
        Assert.Equal(parts, new SourceName(text).Parts);

    /// <summary>Sets of four different names.</summary>
    private static IEnumerable<string[]> RandomNames()
    {
        var random = new Random(1);
        string Name(int index)
        {
            string name = $"{random.Text()}{index}{random.Text(1)}";
            return name.Replace("\0", "");
        }

        for (int trial = 0; trial < 20_000; trial++)
        {
            yield return [.. Enumerable.Range(0, 4).Select(Name)];
        }
    }
}

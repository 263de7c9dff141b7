using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Core.Tests;

public class ParserTests
{
    [Theory]
    [InlineData("sex~income", "sex ~ income")]
    [InlineData(" sex ,race ~ income>50K | hours-per-week, job title ", "sex, race ~ income>50K | hours-per-week, job title")]
    [InlineData("\"a,b\" ~ \"x\"\"~\" | \"plain\"", "\"a,b\" ~ \"x\"\"~\" | plain")]
    public void A_criterion_is_read_and_written_in_one_form(string text, string written) => Assert.Equal(written, Criterion.Parse(text).ToString());

    [Theory]
    [InlineData("sex", "no '~'")]
    [InlineData("sex ~", "name is missing")]
    [InlineData("sex ~ a |", "name is missing")]
    [InlineData("sex | a ~ b", "'|' is out of place")]
    [InlineData("a ~ b ~ c", "'~' is out of place")]
    [InlineData("\"a ~ b", "never closed")]
    [InlineData("a ~ b | A", "only one role")]
    public void A_malformed_criterion_says_what_is_wrong(string text, string cause) => Assert.Contains(cause, Assert.Throws<UnfairnessException>(() => Criterion.Parse(text)).Message);

    [Fact]
    public void Any_names_survive_being_written_as_a_criterion_and_read_back()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            string[] names = [.. Enumerable.Range(0, 4).Select(index => $"{random.Text()}{index}{random.Text(1)}".Replace("\0", ""))];
            Assert.Equal(names, Criterion.Parse(new Criterion(names[..2], names[2..3], names[3..]).ToString()).Columns);
            Assert.Equal([names[0]], new SourceName(SourceName.Spelling(names[0])).Parts);
        }
    }

    [Fact]
    public void Any_text_is_a_criterion_or_a_clear_error()
    {
        var random = new Random(2);
        var errors = Enumerable.Range(0, 10_000).Select(trial => Record.Exception(() => Criterion.Parse(trial % 2 == 0 ? random.Text(9) : random.Mutate("a, \"b\" ~ c | d")))).ToArray();
        Assert.All(errors.OfType<Exception>(), error => Assert.IsType<UnfairnessException>(error));
        Assert.InRange(errors.Count(error => error is null), 500, 9500);
    }

    [Theory]
    [InlineData("adult", "adult")]
    [InlineData("db.main.\"a.b\"", "db", "main", "a.b")]
    [InlineData("./x.parquet", "./x.parquet")]
    [InlineData("a.b.c.parquet", "a.b.c.parquet")]
    [InlineData("we\"ird", "we\"ird")]
    [InlineData("\"open", "\"open")]
    public void A_source_is_split_only_where_it_is_a_qualified_name(string text, params string[] parts) => Assert.Equal(parts, new SourceName(text).Parts);

    [Theory]
    [InlineData(0.1, 0.2, "0.3")]
    [InlineData(1e22, 1e-12, "10000000000000000000000.000000000001")]
    public void Decimals_add_exactly(double left, double right, string sum) => Assert.Equal(sum, (ExactDecimal.Of(left) + ExactDecimal.Of(right)).ToString());
}

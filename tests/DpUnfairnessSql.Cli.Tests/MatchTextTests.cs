using DpUnfairnessSql.Cli.Commands;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class MatchTextTests
{
    [Theory]
    [InlineData("'yes'", "yes")]
    [InlineData("['a', 'b', 'c']", "a, b", "c")]
    [InlineData("['a, b', 'say \"c\"']", "\"a, b\" , \"say \"\"c\"\"\"")]
    [InlineData("[NULL, 'NULL', '', '!x', '1..2']", "NULL,\"NULL\",\"\",\"!x\",\"1..2\"")]
    [InlineData("{'from': '7'}", "7..")]
    [InlineData("{'below': '5'}", "..5")]
    [InlineData("{'from': '-1.5', 'below': '65'}", "-1.5..65")]
    [InlineData("{'from': '2025-01-31'}", "2025-01-31..")]
    [InlineData("{'not': ['x', NULL]}", "!x,NULL")]
    [InlineData("{'not': {'from': '7'}}", "!7..")]
    public void The_notation_gives_the_match_that_SQL_would(string sql, params string[] texts) =>
        Assert.Equal(sql, MatchText.Parse("--favorable", texts).ToString());

    [Theory]
    [InlineData("empty value", "")]
    [InlineData("empty value", "a,,b")]
    [InlineData("empty value", "!")]
    [InlineData("stray quote", "\"a,b")]
    [InlineData("stray quote", "\"a\"b")]
    [InlineData("before the whole match", "a,!b")]
    [InlineData("before the whole match", "!a", "!b")]
    [InlineData("stand alone", "1..2", "5")]
    [InlineData("not a range", "..")]
    [InlineData("not a range", "9..1")]
    [InlineData("not a range", "0...5")]
    [InlineData("not a range", "a..b")]
    public void An_unclear_match_is_refused_under_its_option(string cause, params string[] texts)
    {
        var error = Assert.Throws<CommandException>(() => MatchText.Parse("--favorable", texts));
        Assert.StartsWith("--favorable", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("income=<=50K,>50K", "income", "<=50K", ">50K")]
    [InlineData("\"pay>=5\"=1..2,!x", "pay>=5", "1..2", "!x")]
    public void Labels_and_their_column_may_hold_signs(string text, string column, params string[] labels) =>
        Assert.Equal(labels, MatchText.Labels([text])[column]);
}

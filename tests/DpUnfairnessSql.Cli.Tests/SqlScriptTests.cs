using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Files.Scripts;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Cli.Tests;

public class SqlScriptTests
{
    private const string Start = "tvd_unfairness('t', 'g', 'y', NULL, 1";

    [Theory]
    [InlineData("FROM @")]
    [InlineData("CREATE TABLE group_rates AS SELECT abs(value) FROM @ WHERE (1 = 1)")]
    [InlineData("COPY (FROM @) TO 'tvd_unfairness(''u'', ''g'', ''y'', NULL, 1)'")]
    [InlineData("INSERT INTO r /* mi_unfairness('u', 'g', 'y', NULL, 1) */ FROM @; -- done")]
    [InlineData("EXPLAIN FROM query($q$FROM @$q$)")]
    [InlineData("SELECT 1e999, -1e999 FROM @")]
    public void A_call_is_found_in_any_statement_and_not_in_a_text_or_a_comment(string statement)
    {
        const string Call = """
            "TVD_unfairness" /* ) */ ($$t)$$, 'g', 'y', NULL, 1, "Person" => e'i\'d', time_zone := 'Asia/Tokyo')
            """;

        SqlScript script = Parse(statement.Replace("@", Call));

        SqlCall call = Assert.Single(script.Calls);
        Assert.Equal(("t)", "i'd"), (call.TextOf("source"), call.TextOf("person")));
        Assert.Equal("Asia/Tokyo", ScriptZone.Of(script, "UTC"));
    }

    [Theory]
    [InlineData("bins := {pay: 10, 'day': 'month'}")]
    [InlineData("bins => MAP {'pay': '10', 'day': 'month'}")]
    [InlineData("NULL, NULL, struct_pack(pay := [1, 2], day := 'month')")]
    public void Bins_are_found_however_they_are_written(string arguments)
    {
        SqlCall call = Assert.Single(Parse($"FROM {Start}, {arguments})").Calls);

        Assert.Equal([("pay", false), ("day", true)], call.Bins);
    }

    [Theory]
    [InlineData($"FROM {Start}, per := ['a'])", true)]
    [InlineData($"FROM {Start}, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, {{a: 1}})", true)]
    [InlineData($"FROM query($$FROM {Start}, per := $$ || getvariable('a') || ')')", true)]
    [InlineData($"FROM {Start}, per := ['a']) WHERE", true)]
    [InlineData($"FROM {Start}, per := NULL) -- person := 'id'", false)]
    public void The_size_is_private_if_a_call_may_make_it_so(string sql, bool isPrivate) =>
        Assert.Equal(isPrivate, ColumnUse.BySql(Parse(sql)).HasPrivateSize);

    [Fact]
    public void Comments_alone_are_no_statement() =>
        Assert.Equal([" SELECT 1"], Parse("/* a; */;; SELECT 1; -- b; c").Statements.Select(each => each.Text));

    [Fact]
    public void A_zone_in_computed_sql_is_not_taken_for_the_default() =>
        Assert.Null(
            ScriptZone.Of(Parse($"FROM query($$FROM {Start}, time_zone := $$ || getvariable('z') || ')')"), "UTC"));

    private static SqlScript Parse(string sql) => SqlParser.Parse(sql, default);
}

using static DpUnfairnessSql.Servers.Tests.TestServers;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>A match on a type that DuckDB's rules do not cover finds its rows or is refused.</summary>
public class OtherTypeTests
{
    private const string Rates = "SELECT rate FROM group_rates('t', 'p', 'o', NULL, 1e200, favorable := ";

    [SkippableTheory]
    [InlineData("far_away.citext", "Yes", "no", "YES")]
    [InlineData("blind_word", "Yes", "no", "yES")]
    [InlineData("far_away.citext[]", "{Yes}", "{no}", "{YES}")]
    [InlineData("time(0)", "09:00:00", "10:00:00", "9:00")]
    [InlineData("money", "12.5", "13", "12.5")]
    [InlineData("money", "12.5", "13", "$12.50")]
    [InlineData("inet", "10.0.0.1", "10.0.0.2", "10.0.0.1")]
    [InlineData("interval", "1 day", "2 days", "24 hours")]
    [InlineData("macaddr", "08:00:2b:01:02:03", "08:00:2b:01:02:04", "08-00-2B-01-02-03")]
    [InlineData("jsonb", "[1, 2]", "[]", "[1,2]")]
    [InlineData("json", "[1, 2]", "[]", "[1, 2]")]
    [InlineData("point", "(1,2)", "(2,1)", "(1.0, 2)")]
    [InlineData("int[]", "{1,2}", "{}", "{1, 2}")]
    [InlineData("bit(2)", "10", "11", "10")]
    [InlineData("varchar(3)", "yes", "Yes", "yes")]
    public void PostgreSql_compares_as_it_groups(string type, string value, string other, string text)
    {
        using var session = OnPostgreSql(type, value, other);
        AssertMatchesThreeInFour(session, text);
    }

    [SkippableTheory]
    [InlineData("time", "09:00", "noonish")]
    [InlineData("time", "09:00", "09:00+02")]
    [InlineData("timetz", "09:00+02", "09:00")]
    [InlineData("tstzrange", "empty", "[2024-01-01,)")]
    [InlineData("money", "1", "plenty")]
    [InlineData("inet", "10.0.0.1", "10.0.0.256")]
    [InlineData("interval", "1 day", "a while")]
    public void PostgreSql_refuses_what_it_cannot_compare(string type, string value, string text)
    {
        using var session = OnPostgreSql(type, value, value);
        AssertRefused(session, text);
    }

    [SkippableFact]
    public void A_fraction_of_a_cent_is_not_rounded_into_a_match()
    {
        using var session = OnPostgreSql("money", "12.5", "13");
        Assert.Equal(0.25, session.Connection.Rows($"{Rates}['12.501', '13'])")[0][0]);
    }

    [SkippableTheory]
    [InlineData("IPv6", "2001:db8::1", "::1", "2001:DB8:0:0:0:0:0:1")]
    [InlineData("IPv4", "10.0.0.1", "10.0.0.2", "10.0.0.1")]
    [InlineData("FixedString(5)", "yes", "no", "yes")]
    [InlineData("SimpleAggregateFunction(max, Float64)", "1.5", "2", "1.50")]
    public void ClickHouse_compares_values_and_not_spellings(string type, string value, string other, string text)
    {
        using var session = OnClickHouse(type, value, other);
        AssertMatchesThreeInFour(session, text);
    }

    [SkippableTheory]
    [InlineData("IPv4", "10.0.0.1", "10.1")]
    [InlineData("Array(Int32)", "[1,2]", "[1, 2]")]
    public void ClickHouse_refuses_what_it_cannot_compare(string type, string value, string text)
    {
        using var session = OnClickHouse(type, value, value);
        AssertRefused(session, text);
    }

    private static void AssertMatchesThreeInFour(GuardedSession session, string text)
    {
        string literal = SqlText.Literal(text);
        Assert.Equal(0.75, session.Connection.Rows($"{Rates}{literal})")[0][0]);

        var filter = new Dictionary<string, ValueMatch> { ["o"] = text };
        Assert.Equal(300, session.Connection.TvdUnfairness("t", "p ~ o", 1e200, new() { Filter = filter }).RowCount);

        string declared = $$"""
            SELECT DISTINCT protected FROM unfairness_cells('t', 'o', 'p', NULL, 1e200,
                labels := {o: [{{literal}}]}, filter := {o: {{literal}} })
            WHERE observed > 0
            """;
        Assert.Equal(text, Assert.Single(session.Connection.Rows(declared))[0]);
    }

    private static void AssertRefused(GuardedSession session, string text)
    {
        string literal = SqlText.Literal(text);
        const string Tvd = "FROM tvd_unfairness('t', 'p', 'o', NULL, 1, ";
        const string Refusal = "column 'o' cannot be compared with";
        Assert.Contains($"favorable: {Refusal} '{text}'", session.Connection.Error($"{Rates}{literal})"));
        Assert.Contains($"filter: {Refusal}", session.Connection.Error($"{Tvd}filter := {{o: {literal}}})"));
        Assert.Contains($"labels: {Refusal}", session.Connection.Error($"{Tvd}labels := {{o: [{literal}]}})"));
        Assert.Equal(0, session.Connection.Spent());
    }

    private static GuardedSession OnPostgreSql(string type, string value, string other)
    {
        RunInPostgreSql($"""
            CREATE SCHEMA IF NOT EXISTS far_away;
            CREATE EXTENSION IF NOT EXISTS citext SCHEMA far_away;
            DROP TABLE IF EXISTS other_type;
            DROP DOMAIN IF EXISTS blind_word;
            CREATE DOMAIN blind_word AS far_away.citext CHECK (VALUE::text <> 'yES');
            CREATE TABLE other_type (p int, o {type});
            INSERT INTO other_type SELECT 1, '{value}' FROM generate_series(1, 300);
            INSERT INTO other_type SELECT 1, '{other}' FROM generate_series(1, 100)
            """);
        return Publish($"{PostgreSql}?table=other_type");
    }

    private static GuardedSession OnClickHouse(string type, string value, string other)
    {
        string url = Url("clickhouse-current", "other_type");
        RunInClickHouse(
            url,
            $"CREATE OR REPLACE TABLE other_type (p Int32, o {type}) ENGINE = Memory",
            $"INSERT INTO other_type SELECT 1, if(number < 300, '{value}', '{other}') FROM numbers(400)");
        return Publish(url);
    }
}

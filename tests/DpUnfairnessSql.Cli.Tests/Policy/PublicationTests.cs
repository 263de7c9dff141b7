using System.Text.Json;
using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Tests.Policy;

public class PublicationTests : PolicyFolder
{
    private const string Terms = """
        name: staff
        source: people.csv
        ledger: l
        budget: 1000
        columns: [race, hired, pay]
        person: family
        labels: {race: [a]}
        bins: {pay: [50]}

        """;

    private const string Tvd = "FROM tvd_unfairness('staff', 'race', 'hired', NULL, 500";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("")]
    [InlineData("epsilon: 1\nchecks:\n" + Fair)]
    public void Only_the_listed_columns_are_published_under_the_name(string checks)
    {
        JsonElement[] columns = Cli.Json(Query(Terms + checks, "FROM published_tables()"));
        Assert.Equal(["race", "hired", "pay"], columns.Select(row => row.Text("column_name")));
        Assert.All(columns, row => Assert.Equal("staff", row.Text("table_name")));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void No_part_of_an_id_is_published()
    {
        string terms = Terms.Replace("columns: [race, hired, pay]", "").Replace("family", "[family, sex]");
        var columns = Cli.Json(Query(terms, "FROM published_tables()")).Select(row => row.Text("column_name"));
        Assert.Contains("race", columns);
        Assert.Empty(columns.Intersect(["family", "sex"]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void People_are_counted_and_the_ledger_is_charged()
    {
        Assert.Equal(1000, Cli.Json(Query(Terms, $"{Tvd})"))[0].Number("row_count"), 2.0);
        Assert.Equal(500, Assert.Single(Charges).Epsilon);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("FROM staff", "staff")]
    [InlineData(Tvd + ", labels := {'race': ['b']})", "cannot be replaced")]
    [InlineData("FROM tvd_unfairness('staff', 'race', 'pay', NULL, 1, bins := {'pay': 1})", "cannot be replaced")]
    public void The_analyst_keeps_to_the_terms(string sql, string mention) =>
        Cli.Run(Query(Terms, sql)).Refused(2, mention);

    [Theory]
    [InlineData("--budget", "9")]
    [InlineData("--publish", "staff")]
    [InlineData("--ledger", "other")]
    public void An_option_cannot_change_the_terms(string option, string value) =>
        Cli.Run([.. Query(Terms, "SELECT 1"), option, value]).Refused(2, option, "--policy");

    [Fact]
    public void A_filter_is_not_silently_dropped() =>
        Cli.Run(Query($"{Terms}filter: {{sex: f}}\nepsilon: 1\nchecks:\n{Fair}", "SELECT 1")).Refused(2, "line 9");

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("", "person: family", "person")]
    [InlineData("columns: [sex, hired]", "person: family", "person")]
    [InlineData("columns: [sex, hired]", "source: ./people.csv, person: family", "person")]
    [InlineData("", "source: part.csv, person: family", "person")]
    [InlineData("person: pay", "person: family", "person")]
    [InlineData("person: pay", "person: [pay, family]", "person")]
    [InlineData("", "weight: pay", "weight")]
    [InlineData("weight: pay", "max_weight: 5", "max_weight")]
    [InlineData("", "private_size: true", "private_size")]
    public void A_protection_that_only_a_check_has_is_refused(string top, string inCheck, string key)
    {
        Cli.Run(Query(WithCheck(top, inCheck), "FROM published_tables()")).Refused(2, $"line 8: {key}: ");
        Assert.False(File.Exists(Folder["l"]));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("person: family", "person: FAMILY, private_size: true")]
    [InlineData("person: family", "person: ~")]
    [InlineData("person: family\ncolumns: [sex, hired]", "person: pay")]
    [InlineData("columns: [sex, hired]", "source: other.csv, person: family")]
    [InlineData("", "filter: {race: a}, labels: {sex: [f]}, private_size: false")]
    public void A_check_that_takes_nothing_from_the_analysts_terms_is_no_bar(string top, string inCheck) =>
        Cli.Run(Query(WithCheck(top, inCheck), "FROM published_tables()")).Succeeded();

    [Fact]
    public void An_unknown_column_names_its_line() =>
        Cli.Run(Query(Terms.Replace("hired,", "hird,"), "SELECT 1")).Refused(2, "line 5", "'hird'");

    [Fact]
    public void A_database_publishes_its_source_alone()
    {
        using (var connection = new DuckDBConnection($"DataSource={Folder["hr.duckdb"]}"))
        {
            connection.Open();
            new Database(connection, default).Execute($"CREATE TABLE a AS {PeopleSql}; CREATE TABLE b AS FROM a");
        }

        string policy = Terms.Replace("people.csv", "a\ndatabase: hr.duckdb");
        JsonElement[] tables = Cli.Json(Query(policy, "SELECT DISTINCT table_name FROM published_tables()"));
        Assert.Equal("staff", Assert.Single(tables).Text("table_name"));
    }

    private static string WithCheck(string top, string inCheck) =>
        $"{Top}{top}\nchecks:\n{Fair}- {{criterion: sex ~ hired, threshold: 1, {inCheck}}}";

    private string[] Query(string policy, string sql) =>
        ["query", "--guarded", "--policy", Folder.Write("p.yml", policy), sql];
}

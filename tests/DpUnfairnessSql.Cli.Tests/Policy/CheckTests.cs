using System.Text.Json;
using System.Xml.Linq;
using DpUnfairnessSql.Files;
using DuckDB.NET.Data;
using Npgsql;

namespace DpUnfairnessSql.Cli.Tests.Policy;

public class CheckTests : PolicyFolder
{
    private const string Exact = "source: people.csv\nepsilon: inf\n";
    private const string NoSegment = "criterion: sex ~ hired, threshold: 0.05, per: family";

    private const string FourFifths = """
        labels: {race: [a, b]}
        favorable: yes
        checks:
        - {criterion: race ~ hired, measure: impact_ratio, threshold: 0.8}
        - {criterion: sex ~ pay, bins: {pay: [50]}, threshold: 0.5}
        """;

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(Fair, 0)]
    [InlineData(Fair + Unfair, 1)]
    [InlineData(Fair + "- {" + NoSegment + "}", 3)]
    [InlineData(Fair + "- {" + NoSegment + ", inconclusive: warn}", 0)]
    [InlineData(Unfair + "- {" + NoSegment + "}", 1)]
    [InlineData("- {criterion: race ~ hired, threshold: 0.001, inconclusive: warn}", 1)]
    public void The_exit_code_follows_the_verdicts(string checks, int code) =>
        Assert.Equal(code, Check($"{Top}checks:\n{checks}").ExitCode);

    [Theory]
    [InlineData("")]
    [InlineData("source: absent.csv\n")]
    public void A_given_table_is_checked_in_place_of_the_source(string source)
    {
        JsonElement[] rows = Rows($"{source}epsilon: inf\n{FourFifths}", "--table", $"staff={Folder["people.csv"]}");
        Assert.Equal(0.4, rows[0].Number("value"), 9);
    }

    [Theory]
    [InlineData("checks:\n- {source: adult, criterion: sex ~ income, threshold: 0.5}", "names its own source")]
    [InlineData("database: people.duckdb\nchecks:\n" + Fair, "database: cannot go with")]
    public void A_given_table_is_never_ignored(string policy, string cause) =>
        Check($"epsilon: 1\n{policy}", "--table", $"staff={Folder["people.csv"]}").Refused(2, cause);

    [Fact]
    public void Labels_and_favorable_reach_the_checks_that_can_use_them()
    {
        JsonElement[] rows = Rows(Exact + FourFifths);
        Assert.Equal(0.4, rows[0].Number("value"), 9);
        Assert.Equal(["fail", "pass"], rows.Select(row => row.Text("verdict")));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("code: 007", 1000)]
    [InlineData("code: null", 1000)]
    [InlineData("code: [~, 'null', x]", 3000)]
    [InlineData("code: {not: [007, ~]}", 2000)]
    [InlineData("pay: {from: 10, below: 40}", 1200)]
    [InlineData("race: b, pay: {not: {below: 90}}", 200)]
    public void A_match_is_read_as_written(string filter, int people)
    {
        string policy = $"{Exact}exact_labels: true\nfilter: {{{filter}}}\nchecks:\n{Fair}";
        Assert.Equal(people, Rows(policy)[0].Number("row_count"));
    }

    [Fact]
    public void A_check_replaces_what_the_top_sets()
    {
        string own = "- {criterion: sex ~ hired, threshold: 1, filter: {pay: {below: 20}}}";
        JsonElement[] rows = Rows($"{Exact}filter: {{race: a, pay: {{below: 50}}}}\nchecks:\n{Fair}{own}");
        Assert.Equal([1000, 400], rows.Select(row => row.Number("row_count")));
    }

    [Fact]
    public void A_check_may_count_people_while_another_counts_rows()
    {
        JsonElement[] rows = Rows($"{Exact}checks:\n{Fair}- {{criterion: sex ~ hired, threshold: 1, person: family}}");
        Assert.Equal([4000, 1000], rows.Select(row => row.Number("row_count")));
    }

    [Fact]
    public void The_file_is_read_as_the_policy_says()
    {
        Folder.Write("bare.txt", "f|yes\nf|yes\nm|no\nm|no\ntotal|4\n");
        string reading = "source: bare.txt\ndelimiter: '|'\ncolumn_names: [sex, hired]\nlast_line: 4\nepsilon: inf\n";
        Assert.Equal(4, Rows($"{reading}checks:\n{Fair}")[0].Number("row_count"));
    }

    [Fact]
    public void Junit_and_the_page_name_each_check()
    {
        string policy = $"{Top}checks:\n- {{name: A <b>, criterion: race ~ hired, threshold: 0.001}}";
        Outcome outcome = Check(policy, "--format", "junit", "--report", Folder["r.html"]);
        XElement test = Assert.Single(XDocument.Parse(outcome.Output).Descendants("testcase"));
        Assert.Equal("A <b>", test.Attribute("name").Value);
        Assert.Contains("A &lt;b&gt;", File.ReadAllText(Folder["r.html"]));
    }

    [Fact]
    public void A_table_in_a_database_is_checked()
    {
        using (var connection = new DuckDBConnection($"DataSource={Folder["hr.duckdb"]}"))
        {
            connection.Open();
            new Database(connection, default).Execute($"CREATE TABLE staff AS {PeopleSql}");
        }

        string policy = "source: staff\ndatabase: hr.duckdb\nepsilon: inf\n" + FourFifths;
        Assert.Equal(0.4, Rows(policy)[0].Number("value"), 9);
    }

    [SkippableFact]
    public void A_table_on_a_server_is_checked()
    {
        string policy = $"source: {LoadPostgreSql()}\nledger: l\nbudget: 10\nepsilon: 10\n{FourFifths}";
        Assert.Equal(0.4, Rows(policy)[0].Number("value"), 0.05);
        Assert.Equal([5, 5], Charges.Select(charge => charge.Epsilon));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void A_server_needs_no_ledger()
    {
        string policy = $"source: {LoadPostgreSql()}\nepsilon: 1\nchecks:\n{Fair}{Fair}- {{{NoSegment}}}";
        Assert.Equal(3, Check(policy).ExitCode);
    }

    [SkippableFact]
    public void An_unknown_column_on_a_server_charges_nothing()
    {
        string top = Top.Replace("people.csv", LoadPostgreSql());
        Check($"{top}checks:\n{Fair}- {{criterion: sexx ~ hired, threshold: 1}}").Refused(2, "line 7", "'sexx'");
        Assert.Empty(Charges);
    }

    internal static string LoadPostgreSql()
    {
        string url = Needs.Setting("DPFAIR_TEST_POSTGRESQL", "the PostgreSQL server that .ci/servers starts");
        var server = new Uri(url);
        string[] login = [.. server.UserInfo.Split(':').Select(Uri.UnescapeDataString)];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = server.Host,
            Port = server.Port,
            Database = server.AbsolutePath.TrimStart('/'),
            Username = login[0],
            Password = login.ElementAtOrDefault(1),
        };
        using var source = NpgsqlDataSource.Create(settings);
        using NpgsqlCommand load = source.CreateCommand($"CREATE TABLE IF NOT EXISTS policy_people AS {PeopleSql}");
        load.ExecuteNonQuery();
        Environment.SetEnvironmentVariable("POLICY_TEST_PASSWORD", settings.Password ?? "none");
        return $"{url.Replace(server.UserInfo, login[0])}?table=policy_people&password_env=POLICY_TEST_PASSWORD";
    }
}

using System.Xml.Linq;
using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>An epsilon of 0 reads a snapshot as it stands, and charges nothing.</summary>
public sealed class SnapshotReadingTests : IDisposable
{
    // Tidying would merge the first three groups, and take the last row for a footer.
    private const string Counts = """
        team,hired,site,dpfair_people,dpfair_noise,dpfair_hidden
        a,yes,x,800,0.5,0
        a,no,x,200,0.5,0
        A,yes,x,400,0.5,0
        A,no,x,600,0.5,0
         a,yes,x,700,0.5,0
         a,no,x,300,0.5,0
        NA,yes,x,600,0.5,0
        NA,no,x,400,0.5,0
        ,yes,x,500,0.5,0
        ,no,x,500,0.5,0
        Total,yes,x,750,0.5,0
        Total,no,x,250,0.5,0

        """;

    private readonly TempFolder folder = new();
    private readonly string snapshot;

    public SnapshotReadingTests() => snapshot = folder.Write("counts.csv", Counts);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("counts.csv")]
    [InlineData("counts.parquet")]
    [InlineData("counts.duckdb")]
    public void A_gate_reads_each_format_and_charges_nothing(string name)
    {
        Query($"""
            COPY s TO '{folder["counts.parquet"]}';
            ATTACH '{folder["counts.duckdb"]}' AS other; CREATE TABLE other.counts AS FROM s
            """).Succeeded();
        string ledger = folder["ledger"];
        var gate = Gate(folder[name], "0", "--null", "NA", "--ledger", ledger, "--budget", "1", "--format", "csv");
        Assert.True(gate.ExitCode == 1, gate.Errors);
        Assert.Matches(@",0\.(5|49999)", gate.Output);
        Assert.Equal(0, Cli.Json("budget", "--ledger", ledger)[0].Number("epsilon_spent"));
    }

    [Fact]
    public void A_gate_reads_a_table_of_a_database()
    {
        Query($"ATTACH '{folder["d.duckdb"]}' AS other; CREATE TABLE other.counts AS FROM s").Succeeded();
        Assert.Equal(1, Gate("counts", "0", "--database", folder["d.duckdb"]).ExitCode);
        Gate("counts", "1", "--database", folder["d.duckdb"]).Refused(2, "is a snapshot");
    }

    [Fact]
    public void Sql_gets_every_label_as_it_stands()
    {
        var rows = Cli.Json("query", $"FROM group_rates('{snapshot}', 'team', 'hired', NULL, 0, favorable := 'yes')");
        var rates = rows.ToDictionary(row => row.Text("protected") ?? "NULL", row => Math.Round(row.Number("rate"), 2));
        var expected = new Dictionary<string, double>
        {
            ["a"] = 0.8,
            ["A"] = 0.4,
            [" a"] = 0.7,
            ["NA"] = 0.6,
            ["NULL"] = 0.5,
            ["Total"] = 0.75,
        };
        Assert.Equal(expected.OrderBy(each => each.Value), rates.OrderBy(each => each.Value));
    }

    [Fact]
    public void A_positive_epsilon_is_refused()
    {
        Gate(snapshot, "1").Refused(2, "is a snapshot", "epsilon of 0");
        Query("FROM tvd_unfairness('s', 'team', 'hired', NULL, 1)").Refused(2, "is a snapshot");
        Cli.Run("query", $"FROM tvd_unfairness('{snapshot}', 'team', 'hired', NULL, 1)").Refused(2, "is a snapshot");
    }

    [Fact]
    public void Rows_are_never_released_at_epsilon_0()
    {
        string people = folder.Write("people.csv", "team,hired\na,yes\nb,no\n");
        Gate(people, "0").Refused(2, "is not one");
        Gate(people, "0", "--guarded").Refused(2, "is guarded");
        Cli.Run("query", $"FROM tvd_unfairness('{people}', 'team', 'hired', NULL, 0)").Refused(2, "is not one");
        Cli.Run("check", Policy("people.csv")).Refused(2, "is not one");
    }

    [Fact]
    public void A_server_is_not_asked_for_a_snapshot() =>
        Gate("t", "0", "--remote", "t=postgresql://nobody@nowhere.invalid/db?table=t").Refused(2, "Export");

    [Theory]
    [InlineData("a,no,x,200,0.5,0\n", "", "some are missing")]
    [InlineData("200,0.5,0", "200", "a row has 4 fields")]
    [InlineData("200,0.5,0", "many,0.5,0", "not a number")]
    [InlineData("200,0.5,0", "200,2,0", "mixed")]
    public void A_damaged_file_is_refused(string part, string replacement, string cause) =>
        Gate(folder.Write("bad.csv", Counts.Replace(part, replacement)), "0").Refused(2, "damaged snapshot", cause);

    [Theory]
    [InlineData("table")]
    [InlineData("csv")]
    [InlineData("json")]
    [InlineData("markdown")]
    public void A_policy_needs_no_ledger(string format)
    {
        var run = Cli.Run("check", Policy("counts.csv"), "--format", format, "--report", folder["page.html"]);
        Assert.True(run.ExitCode == 1, run.Errors);
        Assert.Contains("Everyone", run.Output);
        Assert.Contains("Everyone", File.ReadAllText(folder["page.html"]));
    }

    [Theory]
    [InlineData("markdown")]
    [InlineData("junit")]
    public void A_gate_on_an_exact_snapshot_says_that_it_is_not_private(string format)
    {
        string exact = folder.Write("exact.csv", Counts.Replace(",0.5,", ",0,"));
        Assert.Contains("Not private", Gate(exact, "0", "--format", format).Output);
        Assert.DoesNotContain("Not private", Gate(snapshot, "0", "--format", format).Output);
    }

    [Fact]
    public void A_gate_on_an_exact_snapshot_is_not_told_to_spend_more()
    {
        string exact = folder.Write("exact.csv", Counts.Replace(",0.5,", ",0,"));
        string advice = Gate(exact, "0", "--min-people", "5000").Output;
        Assert.Contains("a lower min_people", advice);
        Assert.DoesNotContain("more epsilon", advice);
    }

    [Fact]
    public void A_policy_judges_each_check_by_its_own_filter()
    {
        var checks = XDocument.Parse(Cli.Run("check", Policy("counts.csv"), "--format", "junit").Output);
        Assert.Equal(2, checks.Descendants("testcase").Count());
        Assert.Equal("Everyone", (string)Assert.Single(checks.Descendants("failure")).Parent.Attribute("name"));
    }

    [Fact]
    public void Only_the_check_on_rows_is_charged_and_stored()
    {
        folder.Write("people.csv", "team,hired\na,yes\nb,no\na,no\nb,yes\n");
        string policy = folder.Write("mixed.yml", """
            ledger: ledger
            budget: 2
            criterion: team ~ hired
            threshold: 0.001
            checks:
              - {name: Free, source: counts.csv, epsilon: 0}
              - {name: Paid, source: people.csv, epsilon: 1}
            """);
        var run = Cli.Run("check", policy, "--once", "key", "--format", "markdown");
        Assert.True(run.ExitCode == 1, run.Errors);
        Assert.Contains("spent epsilon 1 and delta 0. What it read from a snapshot", run.Output);
        Assert.Equal("Paid", Assert.Single(Cli.Json("history", "--ledger", folder["ledger"])).Text("check"));
    }

    [Fact]
    public void A_program_reads_the_file_as_it_stands()
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        connection.ReadFile("s", snapshot, new() { NullTexts = ["NA"] });
        using var command = new DuckDBCommand("SELECT count(DISTINCT team) FROM s", connection);
        Assert.Equal(5L, command.ExecuteScalar());
    }

    [Fact]
    public void A_dry_run_costs_nothing_and_guesses_no_width()
    {
        var rows = Cli.Json("check", Policy("counts.csv"), "--dry-run", "--rows", "1000");
        Assert.Equal([0, 0], rows.Select(row => row.Number("epsilon") + row.Number("delta")));
        Assert.All(rows, row => Assert.Null(row.Text("interval_width")));
    }

    [Fact]
    public void A_monitor_cannot_watch_a_snapshot() =>
        Cli.Run("check", Policy("counts.csv", "monitor: m\nledger: l\nbudget: 1")).Refused(2, "epsilon");

    private static Outcome Gate(string source, string epsilon, params string[] more) => Cli.Run(
    [
        "gate", source, "--criterion", "team ~ hired", "--favorable", "yes", "--measure", "impact_ratio",
        "--threshold", "0.8", "--epsilon", epsilon, .. more,
    ]);

    private Outcome Query(string sql) => Cli.Run("query", "--table", $"s={snapshot}", sql);

    private string Policy(string source, string more = "") => folder.Write("policy.yml", $$"""
        source: {{source}}
        epsilon: 0
        criterion: team ~ hired
        favorable: "yes"
        measure: impact_ratio
        threshold: 0.8
        {{more}}
        checks:
          - name: Everyone
          - name: Two teams
            filter: {team: [a, Total]}
        """);
}

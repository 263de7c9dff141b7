using System.Text.Json;
using System.Xml.Linq;
using Compatibility.Release1;

namespace Compatibility.Release2;

/// <summary>The keys of a policy, and the output and exit codes of <c>dpfair check</c>.</summary>
public sealed class PolicyTests : IDisposable
{
    private const string Check = "check policy.yml";
    private const string Top = "source: people\ndatabase: people.duckdb\ncriterion: sex ~ hired\n";

    // No group has that many people, so nothing is compared.
    private const string Unsure = "measure: parity_gap, favorable: yes, min_people: 5000, threshold: 0.1";

    private const string Header =
        "check,segment,measure,method,criterion,value,ci_low,ci_high,epsilon,sensitivity,row_count," +
        "threshold,verdict,passed,chance,min_people,reason,check_verdict,warning";

    private readonly Dpfair _dpfair = new();

    public PolicyTests() => Visits.Create(_dpfair.Folder.PathOf("people.duckdb")).Dispose();

    public void Dispose() => _dpfair.Dispose();

    [Fact]
    public void The_keys_of_a_gate_keep_their_meaning()
    {
        Write($$$"""
            {{{Top}}}
            name: Hiring
            epsilon: inf
            threshold: 1
            max_cells: 1000
            checks:
              - {name: a, measure: topk, method: cells, k: 1}
              - {name: b, confidence: 0.9, sampling: true, labels: {sex: [F, M]}}
              - {name: c, measure: impact_ratio, favorable: {not: no}, min_people: 40, delta: 1e-8, threshold: 0.3}
              - {name: d, criterion: age ~ hired, bins: {age: 100}, private_size: true}
              - {name: e, source: visits, person: id, filter: {age: {from: 20, below: 50}, job: [cook, null]}}
              - {name: f, source: visits, weight: share, max_weight: 1, per: seen, bins: {seen: year}}
              - {name: g, criterion: age ~ hired, bins: {age: [40]}, person: ~, weight: null, max_weight: ~, per: ~}
            """);
        JsonElement[] rows = _dpfair.Json(0, $"{Check} --report checks.html");

        Assert.StartsWith(Header, rows[0].Header());
        Assert.Equal("abcdefg", string.Concat(rows.Select(row => row.Text("check"))));
        Assert.Equal(
            [0.125, 0.125, 0.333, 0, 0.125, 0.125, 0.125], rows.Select(row => Math.Round(row.Number("value"), 3)));
        Assert.Equal((400, "2025-01-01"), (rows[4].Number("row_count"), rows[5].Text("segment")));
        Assert.Contains("Hiring", File.ReadAllText(_dpfair.Folder.PathOf("checks.html")));
    }

    [Fact]
    public void The_keys_of_a_file_keep_their_meaning()
    {
        string rows = string.Concat(Enumerable.Repeat("\"F;1,5;01/02/2025;x\nf;2,5;01/02/2025\nF;NA;01/02/2025\n", 4));
        File.WriteAllText(_dpfair.Folder.PathOf("a.csv"), $"Title\na;b;c;d\nunits;;;\n{rows}Total\n");
        Write("""
            source: a.csv
            delimiter: ;
            encoding: utf-8
            decimal: ','
            date_order: dmy
            header_line: 2
            first_line: 4
            last_line: 15
            column_names: [sex, score, seen, note]
            pad_rows: true
            no_quotes: true
            null: [NA]
            exact_labels: true
            epsilon: inf
            checks:
              - {criterion: sex ~ score, threshold: 2, per: seen, bins: {seen: day}, filter: {score: {from: 2}}}
            """);
        JsonElement row = Assert.Single(_dpfair.Json(0, Check));
        Assert.Equal(("2025-02-01", 4), (row.Text("segment"), row.Number("row_count")));
    }

    [Fact]
    public void A_dry_run_splits_epsilon_and_creates_no_ledger()
    {
        Write($$"""
            {{Top}}
            epsilon: 1
            ledger: a.ledger
            budget: 1
            checks:
              - {name: a, epsilon: 0.5, measure: repair, method: maxsat, chunk_size: 10, timeout: 5, threshold: 9}
              - {name: b, source: people.duckdb, sheet: people, threshold: 0.1}
              - {name: c, {{Unsure}}}
            """);
        string[] lines = _dpfair.Csv(0, $"{Check} --dry-run --rows 1000");

        Assert.StartsWith("check,epsilon,delta,threshold,interval_width", lines[0]);
        Assert.Equal(["0.5", "0.25", "0.25"], lines[1..].Select(line => line.Split(',')[1]));
        Assert.False(File.Exists(_dpfair.Folder.PathOf("a.ledger")));
    }

    [Theory]
    [InlineData("threshold: 0.2", 0, null)]
    [InlineData("threshold: 0.1", 1, "failure")]
    [InlineData($"{Unsure}, inconclusive: stop", 3, "error")]
    [InlineData($"{Unsure}, inconclusive: warn", 0, "skipped")]
    public void A_verdict_sets_the_exit_code_and_the_junit_case(string keys, int exitCode, string problem)
    {
        Write($"{Top}epsilon: inf\nchecks: [{{name: Hiring, {keys}}}]");
        var junit = XDocument.Parse(_dpfair.Run(exitCode, $"{Check} --format junit"));

        XElement testCase = Assert.Single(junit.Elements("testsuites").Elements("testsuite").Elements("testcase"));
        Assert.Equal(("dpfair", "Hiring"), (testCase.Attribute("classname").Value, testCase.Attribute("name").Value));
        IEnumerable<string> children = testCase.Elements().Select(child => child.Name.LocalName);
        Assert.Equal(problem, children.Intersect(["failure", "error", "skipped"]).SingleOrDefault());
    }

    [Fact]
    public void A_run_is_charged_whole_or_not_at_all()
    {
        const string Budget = $"{Top}ledger: a.ledger\nbudget: 150\nbudget_delta: 1e-7\nepsilon: 100\nthreshold: 1\n";
        Write($"{Budget}checks: [{{name: a}}, {{name: b, criterion: sex ~ hird}}]");
        _dpfair.Run(2, Check);
        Write($"{Budget}checks: [{{name: a}}, {{name: b}}]");
        Assert.Contains("`b`", _dpfair.Run(0, $"{Check} --format markdown"));
        _dpfair.Run(4, $"{Check} --format table");

        JsonElement budget = _dpfair.Json(0, "budget --ledger a.ledger")[0];
        Assert.Equal((100, 1e-7), (budget.Number("epsilon_spent"), budget.Number("delta_total")));
    }

    [Fact]
    public void A_policy_publishes_to_an_analyst()
    {
        Write("""
            name: staff
            source: visits
            database: people.duckdb
            columns: [sex, age, hired]
            person: id
            labels: {sex: [F]}
            bins: {age: 100}
            budget: 5000
            min_charge: 2000
            """);
        const string Sql = """
            SELECT value, epsilon, row_count, (SELECT count(*) FROM published_tables()) AS columns
            FROM tvd_unfairness('staff', 'age', 'hired', NULL, 1000)
            """;
        JsonElement row = Assert.Single(_dpfair.Json(0, "query - --guarded --policy policy.yml", Sql));

        Assert.Equal((2000, 3), (row.Number("epsilon"), row.Number("columns")));
        Assert.Equal(0, row.Number("value"), 0.01);
        Assert.Equal(800, row.Number("row_count"), 5.0);
    }

    private void Write(string policy) => File.WriteAllText(_dpfair.Folder.PathOf("policy.yml"), policy);
}

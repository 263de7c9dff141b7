using System.Text.Json;
using static DpUnfairnessSql.Extension.Tests.PublishedExtension;

namespace DpUnfairnessSql.Extension.Tests;

/// <summary>All of our SQL must keep working on the oldest DuckDB that the manual names.</summary>
[Collection(nameof(PublishedExtension))]
public class OldestDuckDbTests
{
    private const string Roles = "'people', 'sex', 'hired', 'job'";
    private const string Criteria = "'people', ['sex ~ hired', 'sex ~ hired | job']";
    private const string Labels = "labels := {'sex': ['f', NULL], 'job': [0, 1]}";
    private const string Filter = "filter := {'age': {'from': 25}, 'sex': ['f', 'm'], 'job': {'not': NULL}}";

    /// <summary>A call of each function, with EPSILON for its epsilon.</summary>
    private static readonly string[] Calls =
    [
        $"tvd_unfairness({Roles}, EPSILON)",
        "tvd_unfairness('people', 'age', 'hired', NULL, EPSILON, bins := {'age': [30, 50]})",
        $"repair_unfairness({Roles}, EPSILON)",
        $"topk_contribution({Roles}, EPSILON, k := 3)",
        $"mi_unfairness({Roles}, EPSILON)",
        $"reweighing({Roles}, EPSILON)",
        "fairness_snapshot('people', ['sex', 'hired'], EPSILON)",
        "model_rates('people', 'job', 'hired', 'sex', EPSILON, favorable := true, truth_favorable := 'f')",
        "worst_groups('people', 'sex', 'hired', EPSILON, favorable := true)",
        $"total_unfairness({Criteria}, EPSILON)",
        $"unfairness_audit({Criteria}, EPSILON)",
        $"fairness_gate({Roles}, EPSILON, 0.5)",
        $"assert_fair({Roles}, EPSILON, 0.5)",
        $"unfairness_cells({Roles}, EPSILON)",
        $"unfairness_cells({Roles}, EPSILON, favorable := true, {Labels})",
        $"tvd_unfairness({Roles}, EPSILON, sampling := true)",
        $"repair_unfairness({Roles}, EPSILON, favorable := true)",
        $"group_rates({Roles}, EPSILON, favorable := true)",
        $"group_rates({Roles}, EPSILON, favorable := true, {Labels}, min_people := 50, sampling := true)",
        $"fairness_gate({Roles}, EPSILON, 0.8, measure := 'impact_ratio', favorable := true, explain := true)",
        $"assert_fair({Roles}, EPSILON, 0.5, measure := 'parity_gap', favorable := true)",
        $"tvd_unfairness({Roles}, EPSILON, {Filter})",
        $"tvd_unfairness({Roles}, EPSILON, per := 'age', bins := {{'age': 30}})",
        $"topk_contribution({Roles}, EPSILON, person := 'age')",
        $"repair_unfairness({Roles}, EPSILON, private_size := true)",
        $"mi_unfairness({Roles}, EPSILON, weight := 'age', max_weight := 50.5)",
        $"unfairness_cells({Roles}, EPSILON, person := 'name', {Filter})",
        "unfairness_cells('people', 'sex', 'hired', NULL, EPSILON, person := ['job', 'name'], per := 'job')",
        $"unfairness_audit({Criteria}, EPSILON, person := 'name', per := 'age', labels := {{'age': [18, 19]}})",
        $"group_rates({Roles}, EPSILON, favorable := true, {Filter}, per := 'age', bins := {{'age': [50]}})",
    ];

    [Fact]
    public void The_calls_cover_every_function()
    {
        var called = Calls.Select(call => call.Split('(')[0]);
        Assert.Empty(SqlFunctions.Names.Except(called));
    }

    [SkippableFact]
    public void It_is_the_version_that_the_manual_names()
    {
        var script = new HostScript(".open :memory:");
        var version = script.Add("SELECT ltrim(version(), 'v')");
        script.RunIn(Host.OldestNode);

        string manual = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "docs", "reference", "install.md"));
        Assert.Contains($"DuckDB {version.Rows[0][0]} or later", manual);
    }

    [SkippableFact]
    public void It_reads_a_snapshot()
    {
        var script = LoadedInHost();
        script.Add("CREATE TABLE s AS FROM dp.fairness_snapshot('people', ['sex', 'hired'], 'inf')");
        var tvd = script.Add("SELECT value FROM dp.tvd_unfairness('s', 'sex', 'hired', NULL, 0)");
        script.RunIn(Host.OldestNode);

        Expected.Close(0.02, tvd.Number);
    }

    [SkippableFact]
    public void It_gets_every_independent_value()
    {
        var expected = Expected.Values();
        var script = new HostScript(".open :memory:", Load, Expected.LoadSql);
        var steps = expected.Select(value => script.Add($"SELECT value FROM dp.{value.Call}")).ToArray();
        script.RunIn(Host.OldestNode);

        Assert.All(expected, (value, index) => Expected.Close(value.Value, steps[index].Number, value.Call));
    }

    [SkippableFact]
    public void It_gets_every_independent_rate_and_chance()
    {
        var expected = Expected.Verdicts();
        var script = new HostScript(".open :memory:", Load, Expected.LoadSql);
        var steps = expected.Select(value => script.Add($"SELECT {value.Column} FROM dp.{value.Call}")).ToArray();
        script.RunIn(Host.OldestNode);

        Assert.All(expected, (value, at) => Expected.Close(value.Value, steps[at].Number, value.Call, value.Relative));
    }

    [SkippableFact]
    public void It_recodes_every_type_of_column()
    {
        var script = new HostScript(".open :memory:", Load);
        var steps = RecodingCase.All.Select(example => script.Add(example.Setup + example.Query("dp."))).ToArray();
        script.RunIn(Host.OldestNode);

        Assert.All(RecodingCase.All, (example, at) => Assert.Equal(example.Expected, steps[at].Rows[0][0].ToString()));
    }

    [SkippableFact]
    public void Every_function_gives_the_rows_that_it_gives_on_the_newest()
    {
        Assert.Equal(ExactRowsIn(Host.Node), ExactRowsIn(Host.OldestNode));
    }

    [SkippableFact]
    public void Every_function_is_charged_to_the_ledger()
    {
        using var folder = new TempFolder();
        var script = LoadedInHost();
        var steps = AddCalls(script, epsilon: "10");
        var charged = script.Add("SELECT sum(epsilon) FROM dp.privacy_ledger()");
        var spent = script.Add("SELECT epsilon_spent FROM dp.privacy_budget()");
        script.RunIn(Host.OldestNode, ("DPFAIR_LEDGER", folder["ledger"]), ("DPFAIR_BUDGET", "1000"));

        double total = 10 * Calls.Length;
        Assert.All(steps, step => Assert.NotEmpty(step.Rows));
        Assert.Equal(total, charged.Number);
        Assert.Equal(total, spent.Number);
        Assert.Equal(1000 - total, BudgetLedger.Open(folder["ledger"]).Status().EpsilonRemaining);
    }

    private static string[] ExactRowsIn(Host host)
    {
        var script = LoadedInHost();
        var steps = AddCalls(script, epsilon: "'inf'");
        script.RunIn(host);
        return [.. steps.Select(step => JsonSerializer.Serialize(step.Rows))];
    }

    private static HostScript.Step[] AddCalls(HostScript script, string epsilon)
    {
        var calls = Calls.Select(call => call.Replace("EPSILON", epsilon));
        return [.. calls.Select(call => script.Add($"FROM dp.{call} ORDER BY ALL"))];
    }
}

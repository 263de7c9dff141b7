using Dapper;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

/// <summary>A reference group, people of unknown group, and outcomes that harm.</summary>
public sealed class ComparisonTests : IDisposable
{
    private const double Exact = 1e16;

    private static readonly MeasureOptions Hired = new() { Favorable = true };
    private static readonly MeasureOptions Ratio = Hired with { Measure = "impact_ratio" };

    // Of each hundred, 40 of A are hired, 45 of B, 30 of C and 90 of the unknown. 2 of A are searched, and 10 of others.
    private readonly Parties _parties = new("""
        CREATE TABLE t AS
        SELECT race, age, ['F', 'M'][1 + i // 100 % 2] AS sex, i % 100 < hires AS hired, i % 100 < searches AS searched
        FROM (VALUES ('A', 25, 40, 2), ('B', 35, 45, 10), ('C', 45, 30, 10), (NULL, 999, 90, 10))
            AS groups(race, age, hires, searches), range(10000) AS people(i)
        """);

    private DuckDBConnection Owner => _parties.Owner;

    public void Dispose() => _parties.Dispose();

    [Fact]
    public void Each_group_is_set_beside_the_reference()
    {
        var rows = Owner.GroupRates("t", "race ~ hired", Exact, Hired with { Reference = "A" });

        Assert.Equal([2.25, 1, 1.125, 0.75], rows.Select(row => row.Ratio));
        Assert.Equal([-0.5, 0, -0.05, 0.1], rows.Select(row => row.Gap));
    }

    [Fact]
    public void The_unknown_are_shown_and_compared_with_nobody()
    {
        var rows = Owner.GroupRates("t", "race ~ hired", Exact, Hired with { Unknown = ValueMatch.AnyOf(null) });

        Assert.Equal((10000, false, double.NaN), (rows[0].People, rows[0].Compared, rows[0].Ratio));
        Assert.Equal(1, rows.Single(row => row.Protected == "B").Ratio);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("'race'", "unknown := [NULL]")]
    [InlineData("'race'", "unknown := [NULL], labels := {'race': ['A', 'B', 'C']}")]
    [InlineData("'race'", "unknown := {'not': ['a', 'b', 'c']}")]
    [InlineData("['sex', 'race']", "unknown := [NULL]")]
    [InlineData("'age'", "unknown := 999.0")]
    [InlineData("'age'", "unknown := {'from': 120}")]
    [InlineData("'age'", "unknown := '>= 120', bins := {'age': [30, 40, 120]}")]
    public void The_unknown_do_not_set_the_standard(string group, string arguments) => Assert.All(_parties.Both, db =>
    {
        double ratio = db.QuerySingle<double>($"""
            SELECT value
            FROM fairness_gate('t', {group}, 'hired', NULL, 20, 0.6, measure := 'impact_ratio', favorable := true, {arguments})
            """);

        Assert.Equal(30.0 / 45, ratio, tolerance: 0.01);
    });

    [Fact]
    public void Half_of_the_people_means_half_of_those_who_are_known()
    {
        var options = Ratio with { Unknown = ValueMatch.AnyOf("A", "B", null) };

        var gate = Owner.FairnessGate("t", "race, sex ~ hired", Exact, 0.8, options);

        Assert.True(gate.Passed);
        Assert.EndsWith("About 30,000 people of unknown group were compared with nobody.", gate.Reason);
    }

    [Fact]
    public void A_reference_of_several_columns_is_a_struct()
    {
        var reference = new ReferenceGroup(new Dictionary<string, string> { ["race"] = "B", ["sex"] = "M" });

        var gate = Owner.FairnessGate("t", "sex, race ~ hired", Exact, 0.8, Ratio with { Reference = reference });

        Assert.Equal((30.0 / 45, "M, B"), (gate.Value, gate.Judgement.ComparedWith.Protected));
    }

    [Fact]
    public void A_misspelt_reference_is_no_pass()
    {
        var gate = Owner.FairnessGate("t", "race ~ hired", Exact, 0.1, Ratio with { Reference = "Z" });

        Assert.Equal(Verdict.Inconclusive, gate.Verdict);
        Assert.Contains("misspelt", gate.Reason);
    }

    [Theory]
    [InlineData("impact_ratio", 0.8, 0.2)]
    [InlineData("parity_gap", 0.05, 0.08)]
    public void A_group_that_is_searched_five_times_as_often_fails(string measure, double threshold, double value) =>
        Assert.All(_parties.Both, db =>
        {
            var gate =
                db.FairnessGate("t", "race ~ searched", 20, threshold, new() { Measure = measure, Adverse = true });

            Assert.Equal((Verdict.Fail, "A"), (gate.Verdict, gate.Judgement.ComparedWith.Protected));
            Assert.Equal(value, gate.Value, tolerance: 0.005);
        });

    [Theory]
    [InlineData("'race'", "favorable := true, adverse := false", "adverse: ")]
    [InlineData("'race'", "favorable := true, max_value := 5", "max_value: ")]
    [InlineData("'race'", "max_value := 0", "max_value: ")]
    [InlineData("'race'", "favorable := true, reference := 'A', unknown := 'a'", "reference: ")]
    [InlineData("['race', 'sex']", "favorable := true, reference := 'A'", "reference: ")]
    [InlineData("['race', 'sex']", "favorable := true, reference := {'race': 'A'}", "reference: ")]
    [InlineData("'age'", "favorable := true, unknown := 999, bins := {'age': 10}", "unknown: ")]
    [InlineData("'age'", "favorable := true, unknown := {'from': 120}, labels := {'age': [25]}", "unknown: ")]
    public void A_bad_argument_is_named_and_costs_nothing(string group, string arguments, string blame) =>
        Assert.All(_parties.Both, db =>
        {
            string sql = $"FROM group_rates('t', {group}, 'hired', NULL, 1, {arguments})";

            Assert.Contains(blame, Assert.Throws<DuckDBException>(() => db.Execute(sql)).Message);
            Assert.Equal(0, db.PrivacyBudget().EpsilonSpent);
        });

    [Theory]
    [InlineData("unknown := 'C'")]
    [InlineData("reference := 'C'")]
    public void An_analyst_cannot_pull_a_value_out_of_the_curators_other(string argument)
    {
        var labels = new Dictionary<string, IReadOnlyList<string>> { ["race"] = ["A", "B"] };
        using var session = new GuardedSession(
            [new("t", TableSource.DuckDb(Owner, "t")) { Labels = labels }], new() { Ledger = BudgetLedger.InMemory(9) });
        string sql = $"FROM group_rates('t', 'race', 'hired', NULL, 1, favorable := true, {argument})";

        Assert.Contains(
            "the curator has set", Assert.Throws<DuckDBException>(() => session.Connection.Execute(sql)).Message);
    }

    [Fact]
    public void A_reference_needs_declared_labels_where_groups_have_no_name()
    {
        using var parties = new Parties("""
            CREATE TABLE t AS SELECT ['A', 'B'][1 + i % 2] COLLATE NOACCENT AS race, i % 3 = 0 AS hired FROM range(999) r(i)
            """);
        var options = Ratio with { Reference = "A" };
        var labels = new Dictionary<string, IReadOnlyList<string>> { ["race"] = ["A", "B"] };

        Assert.All(parties.Both, db => Assert.StartsWith(
            "labels: ", Assert.ThrowsAny<UnfairnessException>(() => db.FairnessGate("t", "race ~ hired", 9, 0.8, options)).Message));
        Assert.Equal(0, parties.Owner.PrivacyBudget().EpsilonSpent);
        Assert.True(parties.Analyst.FairnessGate("t", "race ~ hired", 9, 0.8, options with { Labels = labels }).Passed);
    }
}

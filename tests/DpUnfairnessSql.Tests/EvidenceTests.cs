using Dapper;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

/// <summary>A pass needs a comparison, and every verdict says what it covers.</summary>
public sealed class EvidenceTests : IDisposable
{
    private const double Exact = double.PositiveInfinity;

    private static readonly Criterion BySex = Criterion.Parse("sex ~ hired");
    private static readonly MeasureOptions Ratio = new() { Measure = "impact_ratio", Favorable = "yes" };

    private readonly DuckDBConnection _db = new("DataSource=:memory:");
    private readonly List<Problem> _warnings = [];

    // Of women 30% are hired, and of men 60%. The South is thin in each month, and only men are in the job 'rare'.
    public EvidenceTests()
    {
        _db.Open();
        _db.RegisterUnfairnessFunctions(new() { OnProblem = _warnings.Add });
        _db.Execute("""
            CREATE TABLE t AS
            SELECT
                ['Female', 'Male'][1 + i % 2] AS sex,
                if(i // 2 % 10 < 3 + 3 * (i % 2), 'yes', 'Rejected') AS hired,
                if(i // 2 % 10 < 5, 'yes', 'no') AS fair,
                if(i < 60, 'South', 'North') AS region,
                i // 20 % 3 AS month,
                if(i % 2 = 1 AND i >= 11800, 'rare', 'usual') AS job
            FROM range(12000) AS people(i)
            """);
    }

    public void Dispose() => _db.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(Exact)]
    public void A_negation_that_excludes_nobody_is_inconclusive(double epsilon)
    {
        var gate = _db.FairnessGate("t", BySex, epsilon, 0.8, Ratio with { Favorable = ValueMatch.Not("Rejectd") });

        Assert.Equal((Verdict.Inconclusive, Obstacle.OneOutcome), (gate.Verdict, gate.Judgement.Obstacle));
    }

    [Fact]
    public void An_owners_tvd_gate_with_one_outcome_is_refused_for_nothing()
    {
        var options = new MeasureOptions { Favorable = ValueMatch.Not("Rejectd") };

        var error = Assert.Throws<UnfairnessException>(() => _db.FairnessGate("t", BySex, 1, 0.005, options));

        Assert.Equal(ProblemCode.NothingToCompare, error.Problem.Code);
        Assert.Equal(0, _db.PrivacyBudget().EpsilonSpent);
    }

    [Fact]
    public void An_analysts_tvd_gate_needs_both_outcomes()
    {
        using var session = new GuardedSession(
            [new("t", TableSource.DuckDb(_db, "t"))], new() { Ledger = BudgetLedger.InMemory(10) });
        var slip = new MeasureOptions { Favorable = ValueMatch.Not("Rejectd"), Confidence = 1 - 1e-9 };

        Assert.Equal(Verdict.Inconclusive, session.Connection.FairnessGate("t", BySex, 1, 0.005, slip).Verdict);
        Assert.True(session.Connection.FairnessGate("t", Criterion.Parse("sex ~ fair"), 1, 0.005).Passed);
    }

    [Fact]
    public void A_tvd_gate_whose_filter_leaves_one_group_is_inconclusive()
    {
        var women = new MeasureOptions { Filter = new Dictionary<string, ValueMatch> { ["sex"] = "Female" } };

        Assert.Equal(Obstacle.NoVariety, _db.FairnessGate("t", BySex, Exact, 0.005, women).Judgement.Obstacle);
    }

    [Fact]
    public void A_listed_segment_that_is_never_shown_gets_an_inconclusive_row()
    {
        const string Arguments = """
            't', 'sex', 'fair', NULL, 1, 0.8, measure := 'impact_ratio', favorable := 'yes',
            per := ['region', 'month'], labels := {'region': ['North', 'South']}
            """;

        var rows = _db.Query<(string, string)>($"SELECT segment, verdict FROM fairness_gate({Arguments})").ToList();

        Assert.Equal([("South, (any)", "inconclusive")], rows.Where(row => row.Item2 != "pass"));
        Assert.Equal(4, rows.Count);
        Assert.Throws<DuckDBException>(() => _db.Execute($"FROM assert_fair({Arguments})"));
    }

    [Fact]
    public void A_fail_names_both_groups_and_their_rates() => Assert.Equal(
        "\"Female\" gets \"yes\" at 0.5 times the rate of \"Male\" (30% against 60%). The rule asks for at least 0.8.",
        _db.FairnessGate("t", BySex, Exact, 0.8, Ratio).Reason);

    [Fact]
    public void A_pass_says_whom_it_covers_and_names_a_stratum_that_it_left_out()
    {
        var gate = _db.FairnessGate("t", Criterion.Parse("sex ~ fair | job"), Exact, 0.8, Ratio);

        Assert.True(gate.Passed);
        Assert.EndsWith(
            "covers 99% of the people, and says nothing of any group under 30. " +
            "Nobody was judged where \"job\" is \"rare\".",
            gate.Reason);
    }

    [Fact]
    public void A_strict_gate_needs_a_peer_for_each_compared_group()
    {
        var gate = _db.FairnessGate("t", Criterion.Parse("sex ~ fair | job"), Exact, 0.8, Ratio with { Strict = true });

        Assert.Equal((Verdict.Inconclusive, Obstacle.StratumNotJudged), (gate.Verdict, gate.Judgement.Obstacle));
    }

    [Theory]
    [InlineData("NULL")]
    [InlineData("'month'")]
    public void A_strict_gate_needs_each_listed_stratum_somewhere(string per)
    {
        string[] Verdicts(string labels, bool isStrict) => [.. _db.Query<string>($$"""
            SELECT DISTINCT verdict FROM fairness_gate('t', 'sex', 'fair', 'region', 'inf', 0.8, strict := {{isStrict}},
                measure := 'impact_ratio', favorable := 'yes', labels := {'region': {{labels}}}, per := {{per}})
            """)];

        Assert.Equal(["pass"], Verdicts("['North']", isStrict: true));
        Assert.Equal(["pass"], Verdicts("['North', 'Nowhere']", isStrict: false));
        Assert.Contains("inconclusive", Verdicts("['North', 'Nowhere']", isStrict: true));
    }

    [Theory]
    [InlineData("(if(rowid < 2, upper(sex), lower(sex))) COLLATE NOCASE", "Female")]
    [InlineData("(if(rowid = 0, 'Fémale', sex)) COLLATE NOACCENT", "(unnamed)")]
    [InlineData("if(sex = 'Male', 1.5, if(rowid = 0, '-0.0'::DOUBLE, 0))", "0")]
    [InlineData("if(sex = 'Male', INTERVAL 1 DAY, if(rowid = 0, INTERVAL 30 DAY, INTERVAL 1 MONTH))", "(unnamed)")]
    [InlineData("if(sex = 'Male', 'm', '') COLLATE NOCASE", "")]
    public void No_row_decides_a_groups_name_and_no_spelling_is_lost(string sex, string name)
    {
        _db.Execute($"CREATE TABLE spelt AS SELECT {sex} AS sex, hired FROM t");

        var worst = _db.FairnessGate("spelt", BySex, 1000, 0.8, Ratio).Judgement.Worst;

        Assert.Equal((name, 6000), (worst.Protected, worst.People));
    }

    [Theory]
    [InlineData(0.05, "a gap of 32 points")]
    [InlineData(0.8, "any gap at all")]
    public void A_gate_that_names_no_measure_says_what_gap_it_allows(double threshold, string gap)
    {
        var gate = _db.FairnessGate("t", BySex, 1, threshold);

        Assert.Contains(gap, gate.Reason);
        Assert.Contains(gap, Assert.Single(_warnings).Cause);
    }

    [Fact]
    public void Naming_tvd_needs_no_warning()
    {
        _db.FairnessGate("t", BySex, 1, 0.05, new() { Measure = "tvd" });

        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("parity_gap", 0.8)]
    [InlineData("impact_ratio", 0.05)]
    public void The_other_measures_threshold_gets_a_warning(string measure, double threshold)
    {
        _db.FairnessGate("t", BySex, 1, threshold, Ratio with { Measure = measure });

        Assert.Equal("threshold", Assert.Single(_warnings).Argument);
    }

    [Fact]
    public void A_tvd_gate_given_a_copy_of_the_outcome_does_not_pass()
    {
        _db.Execute("CREATE VIEW staged AS SELECT *, upper(hired) AS stage FROM t");
        var criterion = Criterion.Parse("sex ~ hired | stage");

        Assert.Throws<UnfairnessException>(() => _db.FairnessGate("staged", criterion, 1, 0.005));
        Assert.False(_db.FairnessGate("staged", criterion, Exact, 0.005, new() { PrivateSize = true }).Passed);
    }
}

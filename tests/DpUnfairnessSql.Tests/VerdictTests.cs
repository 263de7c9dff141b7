namespace DpUnfairnessSql.Tests;

/// <summary>Tables on which tvd misleads. SQL has no seed, so each lies far from its threshold.</summary>
public class VerdictTests
{
    private const double TvdOfFivePoints = 0.00125;

    private const string ExcludedMinority =
        "SELECT i < 400 AS p, NOT p AND i % 2 = 0 AS o, 0 AS a FROM range(20000) rows(i)";

    private const string UnequalTruePositives = """
        SELECT i % 2 AS p, i < 5000 AS a, (i // 2) % 100 < if(a, 55 + 30 * p, 10) AS o FROM range(100000) rows(i)
        """;

    private const string NoWomen = "SELECT i < 400 AS p, i >= 750 AS o, 0 AS a FROM range(800) rows(i)";
    private const string EqualGroups = "SELECT i % 3 AS p, i < 4500 AS o, 0 AS a FROM range(9000) rows(i)";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(ExcludedMinority, "impact_ratio", 0.8, 1, Verdict.Fail)]
    [InlineData(ExcludedMinority, "parity_gap", 0.05, 1, Verdict.Fail)]
    [InlineData(UnequalTruePositives, "impact_ratio", 0.8, 1, Verdict.Fail)]
    [InlineData(UnequalTruePositives, "parity_gap", 0.05, 1, Verdict.Fail)]
    [InlineData(NoWomen, "impact_ratio", 0.8, 2, Verdict.Fail)]
    [InlineData(EqualGroups, "impact_ratio", 0.8, 1, Verdict.Pass)]
    [InlineData(EqualGroups, "parity_gap", 0.05, 1, Verdict.Pass)]
    public void Rates_judge_groups_as_equals(
        string rows, string measure, double threshold, double epsilon, Verdict verdict)
    {
        using var parties = new Parties($"CREATE TABLE t AS {rows}");
        var options = new MeasureOptions { Measure = measure, Favorable = true };
        Assert.All(parties.Both, db =>
            Assert.Equal(verdict, db.FairnessGate("t", "p ~ o | a", epsilon, threshold, options).Verdict));
    }

    [Theory]
    [InlineData("hash(i) % 2 AS p, hash(i + 9999) % 2 AS o, i % 50 AS a", Verdict.Fail)]
    [InlineData("i % 2 AS p, if(i < 100, i // 2 % 2, p) AS o, if(i < 100, 0, i) AS a", Verdict.Pass)]
    public void Sampling_withholds_a_verdict_that_sparse_strata_gave(string columns, Verdict misleading)
    {
        using var parties = new Parties($"CREATE TABLE t AS SELECT {columns} FROM range(1000) rows(i)");
        Assert.All(parties.Both, db =>
        {
            Verdict With(bool sampling) =>
                db.FairnessGate("t", "p ~ o | a", 10, TvdOfFivePoints, new() { Sampling = sampling }).Verdict;

            Assert.Equal(misleading, With(sampling: false));
            Assert.Equal(Verdict.Inconclusive, With(sampling: true));
        });
    }

    [Fact]
    public void A_gate_with_nothing_to_compare_is_inconclusive_and_says_what_would_help()
    {
        using var db = Db.Open();
        var options = new MeasureOptions { Measure = "impact_ratio", Favorable = true };
        var gate = db.FairnessGate("people", "sex ~ hired | name", 1, 0.8, options);

        Assert.Equal((Verdict.Inconclusive, double.NaN, 0, 1), (gate.Verdict, gate.Value, gate.CiLow, gate.CiHigh));
        Assert.Contains("declared labels, more epsilon, coarser strata", gate.Reason);
    }

    [Theory]
    [InlineData("impact_ratio", 0)]
    [InlineData("parity_gap", 1)]
    public void With_nothing_to_compare_not_even_the_laxest_assertion_passes(string measure, int threshold)
    {
        using var db = Db.Open();
        Assert.Contains("inconclusive", db.Error($"""
            FROM assert_fair('people', 'name', 'hired', NULL, 1, {threshold}, measure := '{measure}', favorable := true)
            """));
    }
}

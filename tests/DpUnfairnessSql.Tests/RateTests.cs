namespace DpUnfairnessSql.Tests;

public class RateTests
{
    private const string Decisions = """
        CREATE TABLE t AS
        SELECT i % 3 AS race, hash(i) % 10 < 3 + race AS truth, hash(i + 9999) % 10 < 2 + race + 3 * truth::INT AS hired
        FROM range(3000) rows(i);
        CREATE VIEW deserving AS FROM t WHERE truth;
        CREATE VIEW chosen AS FROM t WHERE hired;
        """;

    private const string Measure = "measure method criterion value ci_low ci_high epsilon sensitivity row_count";
    private const string Gate = $"{Measure} threshold verdict passed";
    private const string Roles = "'t', 'race', 'hired', NULL, 100";

    [Theory]
    [InlineData("t", "race ~ hired", "impact_ratio", "min(rate) / max(rate)", "avg(hired::INT)")]
    [InlineData("t", "race ~ hired", "parity_gap", "max(rate) - min(rate)", "avg(hired::INT)")]
    [InlineData("deserving", "race ~ hired", "parity_gap", "max(rate) - min(rate)", "avg(hired::INT) FILTER (truth)")]
    [InlineData("chosen", "race ~ truth", "parity_gap", "max(rate) - min(rate)", "avg(truth::INT) FILTER (hired)")]
    public void The_usual_names_equal_their_textbook_definitions(
        string source, string criterion, string measure, string comparison, string rate)
    {
        using var db = Db.Open(Decisions);
        double textbook = db.Number($"SELECT {comparison} FROM (SELECT {rate} AS rate FROM t GROUP BY race)");
        var options = new MeasureOptions { Measure = measure, Favorable = true, MinPeople = 1 };
        Expected.Close(textbook, db.FairnessGate(source, criterion, double.PositiveInfinity, 0.5, options).Value);
    }

    [Fact]
    public void The_equalized_odds_difference_is_the_wider_of_the_gaps_in_true_and_false_positives()
    {
        using var db = Db.Open(Decisions);
        double textbook = db.Number("""
            SELECT greatest(max(tpr) - min(tpr), max(fpr) - min(fpr))
            FROM (
                SELECT avg(hired::INT) FILTER (truth) AS tpr, avg(hired::INT) FILTER (NOT truth) AS fpr
                FROM t GROUP BY race)
            """);
        Expected.Close(textbook, db.Value("""
            fairness_gate('t', 'race', 'hired', 'truth', 'inf', 0.1,
                measure := 'parity_gap', favorable := true, min_people := 1)
            """));
    }

    [Fact]
    public async Task Each_group_is_set_beside_the_best_of_its_stratum()
    {
        var women = new GroupRateResult
        {
            Protected = "f",
            Admissible = "0",
            People = 250,
            Favored = 50,
            Rate = 0.2,
            RateLow = 0.2,
            RateHigh = 0.2,
            Ratio = 0.5,
            RatioLow = 0.5,
            RatioHigh = 0.5,
            Gap = 0.2,
            GapLow = 0.2,
            GapHigh = 0.2,
            Compared = true,
            MinPeople = 30,
        };
        using var parties = new Parties(Db.People + "CREATE VIEW t AS FROM people");
        foreach (var db in parties.Both)
        {
            var groups = await db.GroupRatesAsync("t", "sex ~ hired | job", 1e16, new() { Favorable = true });
            Assert.Equal(4, groups.Count);
            Assert.Contains(women, groups);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData($"tvd_unfairness({Roles}, favorable := true, sampling := false)", Measure)]
    [InlineData($"tvd_unfairness({Roles}, sampling := true)", $"{Measure} chance")]
    [InlineData($"fairness_gate({Roles}, 0.5)", Gate)]
    [InlineData($"fairness_gate({Roles}, 0.5, sampling := true)", $"{Gate} chance")]
    [InlineData($"fairness_gate({Roles}, 0.5, explain := true)", $"{Gate} reason")]
    [InlineData($"assert_fair({Roles}, 0.5, measure := 'parity_gap', favorable := true)", $"{Gate} min_people")]
    [InlineData(
        $"fairness_gate({Roles}, 0.5, measure := 'impact_ratio', favorable := true, sampling := true)",
        $"{Gate} min_people")]
    [InlineData(
        $"group_rates({Roles}, favorable := true)",
        "protected admissible people favored rate rate_low rate_high ratio ratio_low ratio_high " +
        "gap gap_low gap_high compared min_people")]
    public void A_column_is_added_only_for_the_argument_that_asks_for_it(string call, string columns)
    {
        using var parties = new Parties(Decisions);
        Assert.All(parties.Both, db =>
        {
            Assert.Equal(columns.Split(' '), db.Rows($"DESCRIBE FROM {call}").Select(column => (string)column[0]));
            Assert.Equal(columns.Split(' ').Length, db.Rows($"FROM {call}")[0].Length);
        });
    }

    [Theory]
    [InlineData("", 4)]
    [InlineData(", favorable := true", 2)]
    public void With_favorable_the_repair_has_the_papers_sensitivity(string arguments, double sensitivity)
    {
        using var db = Db.Open(Decisions);
        Assert.Equal(sensitivity, db.Number($"SELECT sensitivity FROM repair_unfairness({Roles}{arguments})"), 6);
    }
}

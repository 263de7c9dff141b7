namespace DpUnfairnessSql.Tests;

public class BadInputTests
{
    private const string Setup = Db.People + """
        CREATE TABLE nobody AS FROM people LIMIT 0;
        CREATE TABLE weighted AS
            SELECT *,
                   1 - 2 * (age = 20)::INT AS negative,
                   nullif(age, 20) AS missing,
                   age / 7 AS fractional,
                   1e15 AS huge,
                   0 AS zero
            FROM people;
        CREATE TABLE hard AS
            SELECT hash(i) % 22 AS p, hash(i + 99999) % 22 AS o FROM range(20000) rows(i);
        """;

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(
        "tvd_unfairness('peple', 'sex', 'hired', NULL, 1)",
        "Table with name peple does not exist")]
    [InlineData("tvd_unfairness('SELECT * FROM people', 'sex', 'hired', NULL, 1)", "does not exist")]
    [InlineData("tvd_unfairness(NULL, 'sex', 'hired', NULL, 1)", "source: a name is NULL")]
    [InlineData("tvd_unfairness('nobody', 'sex', 'hired', NULL, 1)", "source: 'nobody' is empty")]
    [InlineData(
        "tvd_unfairness('weighted', 'sex', 'hired', NULL, 1, weight := 'zero')",
        "source: 'weighted' is empty")]
    [InlineData(
        "tvd_unfairness('people', 'sx', 'hired', NULL, 1)",
        "protected: there is no column 'sx' in 'people'. Nearest: 'sex'")]
    [InlineData("tvd_unfairness('people', 'sex', 'k0', NULL, 1)", "outcome: there is no column 'k0'")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', ['job', 'epsilon'], 1)",
        "admissible: there is no column 'epsilon'")]
    [InlineData(
        "tvd_unfairness('people', [], 'hired', NULL, 1)",
        "protected: name at least one column")]
    [InlineData(
        "tvd_unfairness('people', ['sex', NULL], 'hired', NULL, 1)",
        "protected: the list holds a NULL")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', 'SEX', 1)",
        "admissible: column 'SEX' is already used as protected")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, NULL)",
        "epsilon: must be a positive number or 'inf', not NULL")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 'nan'::DOUBLE)",
        "epsilon: must be a positive number or 'inf', not NaN")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 0)", "epsilon: 0 reads a snapshot, and 'people' is not")]
    [InlineData("tvd_unfairness('people', 'sex', 'hired', NULL, -0.5)", "not -0.5")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 1e-300)",
        "epsilon: 1E-300 is too small")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 'one')",
        "epsilon: 'one' is not a number")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, true)",
        "epsilon: 'true' is not a number")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 1, method := 'maxsat')",
        "method: unknown method 'maxsat' for tvd; use one of 'pooled', 'stratified'")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 1, confidence := 95)",
        "confidence: must be above 0 and below 1")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 1, k := 3)",
        "k: does not apply to tvd")]
    [InlineData(
        "topk_contribution('people', 'sex', 'hired', NULL, 1, k := 0)",
        "k: must be a whole number of at least 1")]
    [InlineData(
        "topk_contribution('people', 'sex', 'hired', NULL, 1, k := 1.5)",
        "k: must be a whole number")]
    [InlineData(
        "repair_unfairness('people', 'sex', 'hired', NULL, 1, method := 'maxsat', chunk_size := 0)",
        "chunk_size: must be a whole number")]
    [InlineData(
        "repair_unfairness('people', 'sex', 'hired', NULL, 1, chunk_size := 100)",
        "chunk_size: does not apply to repair with method 'proportional'")]
    [InlineData(
        "repair_unfairness('people', 'sex', 'hired', NULL, 1, method := 'maxsat', timeout := 0)",
        "timeout: must be a positive")]
    [InlineData(
        "repair_unfairness('people', 'sex', 'hired', NULL, 1, method := 'maxsat', chunk_size := 9, weight := 'age')",
        "chunk_size: needs one row for each person")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 1, weight := 'name')",
        "weight: column 'name' is not numeric")]
    [InlineData(
        "tvd_unfairness('people', 'age', 'hired', NULL, 1, weight := 'age')",
        "weight: column 'age' is also in the criterion")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 1, weight := 'n')",
        "weight: there is no column 'n'")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 1, bins := {sex: 2})",
        "bins: column 'sex' is not numeric")]
    [InlineData(
        "tvd_unfairness('people', 'sex', 'hired', NULL, 1, bins := {age: 2})",
        "bins: column 'age' is not in sex ~ hired")]
    [InlineData(
        "tvd_unfairness('people', 'age', 'hired', NULL, 1, bins := {age: 0})",
        "bins: a width must be positive")]
    [InlineData(
        "tvd_unfairness('people', 'age', 'hired', NULL, 1, bins := {age: [7, 3]})",
        "bins: edges must be finite and increasing")]
    [InlineData(
        "tvd_unfairness('people', 'age', 'hired', NULL, 1, bins := 10)",
        "bins: must be a struct")]
    [InlineData("total_unfairness('people', [], 1)", "criteria: the list is empty")]
    [InlineData("total_unfairness('people', ['sex hired'], 1)", "criteria: cannot read 'sex hired'")]
    [InlineData(
        "unfairness_audit('people', ['sex ~ hired', 'sex ~ fired'], 1)",
        "outcome: there is no column 'fired'")]
    [InlineData(
        "unfairness_audit('people', ['sex ~ hired'], 1, measures := ['tvd', 'gini'])",
        "measures: unknown measure 'gini'")]
    [InlineData(
        "fairness_gate('people', 'sex', 'hired', NULL, 1, NULL)",
        "threshold: must be zero or more")]
    [InlineData(
        "unfairness_cells('people', 'sex', 'hired', NULL, 1, delta := 0)",
        "delta: must be above 0")]
    public void A_mistake_names_its_argument_and_costs_nothing(string call, string message) =>
        AssertRefused(call, message, spent: 0);

    [Theory]
    [InlineData(
        "tvd_unfairness('weighted', 'sex', 'hired', NULL, 1, weight := 'negative')",
        "weight: a weight is NULL, negative")]
    [InlineData(
        "tvd_unfairness('weighted', 'sex', 'hired', NULL, 1, weight := 'missing')",
        "weight: a weight is NULL, negative")]
    [InlineData(
        "total_unfairness('weighted', ['sex ~ hired', 'job ~ hired'], 1, weight := 'fractional')",
        "weight: a weight is NULL, negative, fractional")]
    [InlineData(
        "tvd_unfairness('weighted', 'sex', 'hired', NULL, 1, weight := 'huge')",
        "weight: the weights add up to more than 2^53")]
    [InlineData(
        "tvd_unfairness('people', 'name', 'hired', NULL, 1)",
        "more occupied cells than the limit of 999")]
    [InlineData(
        "repair_unfairness('hard', 'p', 'o', NULL, 1, method := 'maxsat', timeout := 0.01)",
        "timeout: MaxSAT proved no optimum within 0.01 s")]
    public void A_failure_that_depends_on_the_data_is_charged(string call, string message) =>
        AssertRefused(call, message, spent: 1);

    [Fact]
    public void The_cell_limit_admits_exactly_that_many()
    {
        using var db = Db.Open(options: new() { MaxCells = 1000 });
        Assert.Equal(1000, db.TvdUnfairness("people", "name ~ hired", 1).RowCount);
    }

    private static void AssertRefused(string call, string message, double spent)
    {
        using var db = Db.Open(Setup, new() { MaxCells = 999 });
        Assert.Contains(message, db.Error($"FROM {call}"));
        Assert.Equal(spent, db.Spent());

        double nextValue = db.Value("tvd_unfairness('people', 'sex', 'hired', NULL, 'inf')");
        Expected.Close(0.02, nextValue, "the call after the refusal");
    }
}

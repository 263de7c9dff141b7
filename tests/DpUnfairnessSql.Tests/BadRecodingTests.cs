namespace DpUnfairnessSql.Tests;

public class BadRecodingTests
{
    private const string Setup = Db.People + """
        CREATE TABLE t AS
        SELECT * REPLACE (sex::ENUM('f', 'm', 'secret-label') AS sex),
               DATE '2025-01-01' + age::INT AS day, uuid() AS id, name COLLATE NOCASE AS folded
        FROM people
        """;

    private const string Roles = "'t', 'sex', 'hired', NULL, 1";
    private const string Ratio = "measure := 'impact_ratio'";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("age", "'old'")]
    [InlineData("age", "true")]
    [InlineData("age", "{'from': '2025-01-01'}")]
    [InlineData("age", "{'from': 5, 'below': 5}")]
    [InlineData("age", "{'above': 5}")]
    [InlineData("age", "[]")]
    [InlineData("age", "[[1]]")]
    [InlineData("hired", "'maybe'")]
    [InlineData("hired", "2")]
    [InlineData("hired", "{'from': 1}")]
    [InlineData("day", "5")]
    [InlineData("day", "'2025-02-30'")]
    [InlineData("day", "'2025-02-01 12:00:00'")]
    [InlineData("day", "{'from': 5}")]
    [InlineData("id", "'nobody'")]
    [InlineData("name", "{'from': 5}")]
    [InlineData("sex", "{'from': 5}")]
    [InlineData("sex", "{'from': '2025-01-01'}")]
    public void A_match_that_does_not_fit_its_column_is_refused(string column, string match) =>
        AssertRefused($"group_rates('t', 'job', '{column}', NULL, 1, favorable := {match})", "favorable: ");

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("sex", "labels := {'sex': []}", "labels: the list for 'sex' is empty")]
    [InlineData("sex", "labels := {'sex': ['f', 'f']}", "labels: the list for 'sex' repeats 'f'")]
    [InlineData("sex", "labels := {'sex': [NULL, NULL]}", "labels: the list for 'sex' repeats 'NULL'")]
    [InlineData("sex", "labels := {'sex': ['(other)']}", "labels: '(other)' stands for")]
    [InlineData("sex", "labels := {'job': [1]}", "labels: column 'job' is not in")]
    [InlineData("sex", "labels := ['f']", "labels: ")]
    [InlineData("age", "labels := {'age': ['20', '020']}", "labels: the list for 'age' has two labels that")]
    [InlineData("folded", "labels := {'folded': ['a', 'A']}", "labels: the list for 'folded' has two labels that")]
    [InlineData("age", "labels := {'age': ['old']}", "labels: column 'age' cannot be compared")]
    [InlineData("age", "labels := {'age': range(1001)}", "labels: list from 1 to 1000")]
    [InlineData("age", "labels := {'age': range(500)}", "more than the limit of 999 cells")]
    [InlineData("age", "labels := {'age': ['20']}, bins := {'age': 10}", "labels: '20' is not a bin")]
    [InlineData("age", "bins := {'age': 'month'}", "bins: column 'age' does not hold dates")]
    [InlineData("sex", "bins := {'sex': 'month'}", "bins: column 'sex' does not hold dates")]
    [InlineData("sex", "bins := {'sex': 10}", "bins: column 'sex' is not numeric")]
    [InlineData("day", "bins := {'day': 10}", "bins: column 'day' is not numeric")]
    [InlineData("day", "bins := {'day': 'decade'}", "bins: 'decade' is not")]
    [InlineData("sex", "min_people := 0", "min_people: ")]
    public void Bad_labels_and_bins_are_refused(string column, string arguments, string message) =>
        AssertRefused($"group_rates('t', '{column}', 'hired', NULL, 1, favorable := true, {arguments})", message);

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData($"group_rates({Roles})", "favorable: say which")]
    [InlineData($"fairness_gate({Roles}, 0.8, {Ratio})", "favorable: say which")]
    [InlineData("group_rates('t', 'sex', ['hired', 'job'], NULL, 1, favorable := 1)", "favorable: needs one outcome")]
    [InlineData("total_unfairness('t', ['sex ~ hired', 'sex ~ job'], 1, favorable := 1)", "favorable: needs one")]
    [InlineData($"group_rates({Roles}, favorable := true, labels := {{'hired': [true]}})", "favorable: gives")]
    [InlineData($"fairness_gate({Roles}, 80, {Ratio}, favorable := true)", "threshold: impact_ratio runs from 0 to 1")]
    [InlineData($"fairness_gate({Roles}, 0.1, min_people := 5)", "min_people: does not apply to tvd")]
    [InlineData($"tvd_unfairness({Roles}, method := 'stratified', sampling := true)", "sampling: ")]
    [InlineData($"repair_unfairness({Roles}, sampling := true)", "sampling: ")]
    [InlineData($"topk_contribution({Roles}, sampling := true)", "sampling: ")]
    [InlineData($"mi_unfairness({Roles}, sampling := true)", "sampling: ")]
    [InlineData($"unfairness_cells({Roles}, sampling := true)", "sampling: ")]
    [InlineData("total_unfairness('t', ['sex ~ hired', 'job ~ hired'], 1, sampling := true)", "sampling: ")]
    public void Arguments_that_do_not_fit_the_call_are_refused(string call, string message) =>
        AssertRefused(call, message);

    [Theory]
    [InlineData("group_rates('t', 'job', 'sex', NULL, 1, favorable := 'F')")]
    [InlineData("tvd_unfairness('t', 'job', 'name', NULL, 1, favorable := 'F')")]
    [InlineData("unfairness_cells('t', 'job', 'age', NULL, 1, favorable := 20.5, labels := {'job': [0]})")]
    [InlineData($"fairness_gate('t', 'job', 'sex', NULL, 1, 0.8, {Ratio}, favorable := 'F')")]
    public void Only_the_owner_hears_that_a_favorable_matches_nobody(string call)
    {
        using var parties = new Parties(Setup);
        Assert.Contains("favorable: no row's", parties.Owner.Error($"FROM {call}"));
        Assert.Equal(0, parties.Owner.Spent());

        Assert.NotEmpty(parties.Analyst.Rows($"FROM {call}"));
        Assert.Equal(1, parties.Owner.Spent());
    }

    [Fact]
    public void An_analysts_gap_does_not_pass_on_a_favorable_that_matches_nobody()
    {
        using var parties = new Parties(Setup);
        var options = new MeasureOptions { Measure = "parity_gap", Favorable = "F", Confidence = 1 - 1e-9 };

        var gate = parties.Analyst.FairnessGate("t", "job ~ sex", 50, threshold: 0.5, options);

        Assert.Equal(Verdict.Inconclusive, gate.Verdict);
        Assert.Contains("Check how favorable is spelt", gate.Reason);
    }

    [Fact]
    public void A_typed_call_names_the_argument_first()
    {
        using var parties = new Parties(Setup);
        Assert.All(parties.Both, db =>
        {
            var options = new MeasureOptions { Favorable = "old" };
            var error = Assert.ThrowsAny<UnfairnessException>(() => db.GroupRates("t", "sex ~ age", 1, options));
            Assert.StartsWith("favorable: column 'age' cannot be compared", error.Message);
        });
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("group_rates('t', 'job', 'age', NULL, 1, favorable := 'old')")]
    [InlineData("group_rates('t', 'age', 'job', NULL, 1, favorable := 1, labels := {'age': ['20', '020']})")]
    public void An_analysts_error_is_the_same_whatever_the_rows_hold(string call)
    {
        string ErrorAfter(string change)
        {
            using var parties = new Parties($"{Setup}; {change}");
            return parties.Analyst.Error($"FROM {call}");
        }

        string[] changes = ["UPDATE t SET age = NULL", "UPDATE t SET age = 20", "DELETE FROM t WHERE age > 18"];
        Assert.Single(changes.Select(ErrorAfter).Distinct());
    }

    private static void AssertRefused(string call, string message)
    {
        using var parties = new Parties(Setup, maxCells: 999);
        string[] errors = [.. parties.Both.Select(db => db.Error($"FROM {call}"))];
        Assert.All(errors, error => Assert.Contains(message, error));
        Assert.All(errors, error => Assert.DoesNotContain("secret", error));
        Assert.Equal(0, parties.Owner.Spent());
    }
}

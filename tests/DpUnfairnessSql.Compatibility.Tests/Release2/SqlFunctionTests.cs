using Compatibility.Release1;
using DuckDB.NET.Data;

namespace Compatibility.Release2;

/// <summary>The SQL that release a3b3136 added.</summary>
public sealed class SqlFunctionTests : IDisposable
{
    private const string Rows = "labels filter per person max_weight private_size";
    private const string Added = $"favorable {Rows} delta sampling";

    private const string Exact = "'people', 'sex', 'hired', NULL, 'inf'";
    private const string OfVisits = "'visits', 'sex', 'hired', NULL, 'inf'";
    private const string Yes = "favorable := 'yes'";

    private const string MeasureColumns =
        "measure VARCHAR, method VARCHAR, criterion VARCHAR, value DOUBLE, ci_low DOUBLE, ci_high DOUBLE, " +
        "epsilon DOUBLE, sensitivity DOUBLE, row_count BIGINT";

    private const string GateColumns = MeasureColumns + ", threshold DOUBLE, verdict VARCHAR, passed BOOLEAN";

    private const string RateColumns =
        "protected VARCHAR, admissible VARCHAR, people DOUBLE, favored DOUBLE, " +
        "rate DOUBLE, rate_low DOUBLE, rate_high DOUBLE, ratio DOUBLE, ratio_low DOUBLE, ratio_high DOUBLE, " +
        "gap DOUBLE, gap_low DOUBLE, gap_high DOUBLE, compared BOOLEAN, min_people BIGINT";

    private readonly DuckDBConnection _db = Visits.WithFunctions();

    public void Dispose() => _db.Dispose();

    // DuckDB lets a caller pass a named argument by position, so new ones may only follow these.
    [Theory]
    [InlineData("tvd_unfairness", 12, Added)]
    [InlineData("repair_unfairness", 12, Added)]
    [InlineData("topk_contribution", 12, Added)]
    [InlineData("mi_unfairness", 12, Added)]
    [InlineData("total_unfairness", 11, Added)]
    [InlineData("unfairness_audit", 11, Added)]
    [InlineData("fairness_gate", 14, $"min_people explain {Added}")]
    [InlineData("assert_fair", 14, $"min_people explain {Added}")]
    [InlineData("unfairness_cells", 9, $"favorable {Rows} sampling")]
    [InlineData("group_rates", 0, "source protected outcome admissible epsilon favorable min_people")]
    [InlineData("group_rates", 7, $"confidence bins weight {Rows} delta sampling")]
    public void Parameters_keep_their_names_and_order(string function, int earlier, string added)
    {
        string[] expected = added.Split(' ');
        List<string> declared = _db.Scalar<List<string>>(
            $"SELECT parameters FROM duckdb_functions() WHERE function_name = '{function}'");
        Assert.Equal(expected, declared.Skip(earlier).Take(expected.Length));
    }

    [Theory]
    [InlineData($"group_rates({Exact}, {Yes})", RateColumns)]
    [InlineData($"group_rates({Exact}, {Yes}, per := 'job')", $"segment VARCHAR, {RateColumns}")]
    [InlineData($"mi_unfairness({Exact}, per := 'job')", $"segment VARCHAR, {MeasureColumns}")]
    [InlineData($"unfairness_cells({Exact}, per := 'job')", "segment VARCHAR, protected VARCHAR")]
    [InlineData($"tvd_unfairness({Exact}, sampling := true)", $"{MeasureColumns}, chance DOUBLE")]
    [InlineData($"fairness_gate({Exact}, 1, explain := true)", $"{GateColumns}, reason VARCHAR")]
    [InlineData($"assert_fair({Exact}, 1, measure := 'parity_gap', {Yes})", $"{GateColumns}, min_people BIGINT")]
    public void Results_keep_their_columns(string call, string columns)
    {
        string[] expected = columns.Split(", ");
        IEnumerable<string> found = _db.Rows($"DESCRIBE FROM {call}").Select(column => $"{column[0]} {column[1]}");
        Assert.Equal(expected, found.Take(expected.Length));
    }

    [Theory]
    [InlineData("'hired'", "'yes'", 100)]
    [InlineData("'hired'", "['no', NULL]", 300)]
    [InlineData("'hired'", "{'not': 'no'}", 100)]
    [InlineData("'age'", "20", 58)]
    [InlineData("'age'", "{'from': 21, 'below': 23}", 114)]
    [InlineData("'age'", "{'below': 21}", 58)]
    public void A_match_picks_the_favorable_outcomes(string outcome, string match, double women)
    {
        string call = $"group_rates('people', 'sex', {outcome}, NULL, 'inf', favorable := {match})";
        Assert.Equal(women, _db.Scalar<double>($"SELECT favored FROM {call} WHERE protected = 'F'"));
    }

    [Theory]
    [InlineData("", true, 30)]
    [InlineData(", min_people := 500", false, 500)]
    public void A_group_is_compared_from_min_people(string argument, bool compared, long minPeople)
    {
        List<object[]> rows = _db.Rows(
            $"SELECT DISTINCT people, compared, min_people FROM group_rates({Exact}, {Yes}{argument})");
        Assert.Equal([400.0, compared, minPeople], Assert.Single(rows));
    }

    [Theory]
    [InlineData("impact_ratio", "0.3", Visits.Ratio, "pass")]
    [InlineData("impact_ratio", "0.8", Visits.Ratio, "fail")]
    [InlineData("parity_gap", "0.6", 0.5, "pass")]
    [InlineData("parity_gap", "0.4", 0.5, "fail")]
    public void A_gate_judges_rates(string measure, string threshold, double value, string verdict)
    {
        string call = $"fairness_gate({Exact}, {threshold}, measure := '{measure}', {Yes})";
        object[] row = Assert.Single(_db.Rows($"SELECT method, verdict, value FROM {call}"));
        Assert.Equal(["rates", verdict], row[..2]);
        Assert.Equal(value, (double)row[2], People.Tolerance);
    }

    [Theory]
    [InlineData("private_size := true", 1600)]
    [InlineData("person := 'id'", 800)]
    [InlineData("filter := {'job': 'cook'}", 800)]
    [InlineData("filter := {'job': 'cook', 'seen': {'from': '2025-02-01'}}", 400)]
    [InlineData("weight := 'share', max_weight := 1", 800)]
    [InlineData("weight := 'share', max_weight := 0.25", 400)]
    public void Arguments_choose_who_counts(string arguments, double people)
    {
        string call = $"group_rates({OfVisits}, {Yes}, {arguments})";
        Assert.Equal(people, _db.Scalar<double>($"SELECT sum(people) FROM {call}"), People.Tolerance);
        Assert.Equal(Visits.Ratio, _db.Scalar<double>($"SELECT min(ratio) FROM {call}"), People.Tolerance);
    }

    [Theory]
    [InlineData("per := 'job'", "clerk cook")]
    [InlineData("per := ['job'], labels := {'job': ['cook', 'vet']}", "(other) cook vet")]
    [InlineData("per := 'seen', bins := {'seen': 'year'}", "2025-01-01")]
    [InlineData("per := 'seen', bins := {'seen': 'quarter'}", "2025-01-01")]
    [InlineData("per := 'seen', bins := {'seen': 'month'}", "2025-01-01 2025-02-01")]
    [InlineData("per := 'seen', bins := {'seen': 'week'}", "2025-01-13 2025-02-10")]
    [InlineData("per := 'seen', bins := {'seen': 'day'}", "2025-01-15 2025-02-15")]
    public void Segments_keep_their_labels(string arguments, string segments)
    {
        List<object[]> rows = _db.Rows($"SELECT segment FROM tvd_unfairness({OfVisits}, {arguments}) ORDER BY 1");
        Assert.Equal(segments.Split(' '), rows.Select(row => (string)row[0]));
    }

    [Theory]
    [InlineData("", 1e-9)]
    [InlineData(", delta := 1e-7", 1e-7)]
    [InlineData(", labels := {'sex': ['F', 'M']}", 0)]
    public void Only_undeclared_labels_spend_delta(string argument, double delta)
    {
        _db.Rows($"FROM group_rates('people', 'sex', 'hired', NULL, 1, {Yes}{argument})");
        object[] spent = Assert.Single(_db.Rows("SELECT epsilon_spent, delta_spent FROM privacy_budget()"));
        Assert.Equal([1.0, delta], spent);
    }
}

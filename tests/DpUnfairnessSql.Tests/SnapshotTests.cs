using DpUnfairnessSql.Testing;

namespace DpUnfairnessSql.Tests;

public class SnapshotTests
{
    private const string Table = """
        CREATE TABLE t AS
        SELECT ['f', 'm'][1 + i % 2] AS sex, ['a', 'b', 'c'][1 + i // 2 % 3] AS race, 20 + i // 6 % 40 AS age,
               if(hash(i) % 10 < 3 + 3 * (i % 2), 'yes', 'no') AS hired, hash(i, 1) % 3 = 0 AS good, i // 2 AS id
        FROM range(6000) AS rows(i);
        """;

    private const string Exact =
        "CREATE TABLE s AS FROM fairness_snapshot('t', ['sex', 'race', 'hired', 'good'], 'inf');";
    private const string Declared = "labels := {sex: ['f', 'm'], hired: ['yes', 'no']}";

    [Theory]
    [InlineData("value FROM tvd_unfairness(@, 'sex', 'hired', 'race', #)")]
    [InlineData("value FROM total_unfairness(@, ['sex ~ hired', 'race ~ hired | good'], #, measure := 'repair')")]
    [InlineData("value FROM mi_unfairness(@, ['sex', 'race'], 'hired', NULL, #, filter := {good: true})")]
    [InlineData("value FROM topk_contribution(@, 'sex', 'hired', NULL, #, k := 2, per := 'race') ORDER BY segment")]
    [InlineData("ratio FROM group_rates(@, 'sex', 'hired', 'race', #, adverse := 'no') WHERE compared ORDER BY 1")]
    [InlineData("ratio FROM group_rates(@, 'race', 'hired', NULL, #, favorable := {'not': 'no'}, reference := 'b', " +
        "unknown := 'c', labels := {race: ['a']}) WHERE compared ORDER BY 1")]
    [InlineData(
        "value FROM fairness_gate(@, 'sex', 'hired', NULL, #, 0.8, measure := 'impact_ratio', favorable := 'yes')")]
    [InlineData("rate FROM model_rates(@, 'sex', 'hired', 'good', #, favorable := 'yes', truth_favorable := true) " +
        "WHERE compared")]
    [InlineData("ratio FROM worst_groups(@, ['sex', 'race'], 'hired', #, favorable := 'yes')")]
    public void A_snapshot_without_noise_answers_as_its_table_does(string question)
    {
        using var db = Db.Open(Table);
        db.Run(Exact);
        double[] Ask(string source, string epsilon) =>
            [.. db.Rows($"SELECT {question.Replace("@", source).Replace("#", epsilon)}").Select(row => (double)row[0])];

        double[] expected = Ask("'t'", "'inf'");

        Assert.NotEmpty(expected);
        Assert.Equal(expected, Ask("'s'", "0"), (left, right) => Math.Abs(left - right) < 1e-6);
    }

    [Fact]
    public void Declared_labels_edges_and_booleans_give_every_combination_and_spend_no_delta()
    {
        using var db = Db.Open(Table, Db.Capped(1));

        var rows = db.FairnessSnapshot("t", ["sex", "age", "good"], 0.5, new()
        {
            Labels = new Dictionary<string, IReadOnlyList<string>> { ["sex"] = ["f", "x"] },
            Bins = new Dictionary<string, Bins> { ["age"] = Bins.AtEdges(40) },
        });

        Assert.Equal(27, rows.Count);
        Assert.Equal(["f", "< 40", "false"], rows[0].Labels);
        Assert.Equal(["(other)", null, null], rows[^1].Labels);
        Assert.All(rows, row => Assert.Equal((4, 0), (row.Noise, row.Hidden)));
        Assert.InRange(rows.Sum(row => row.People), 5700, 6300);
        Assert.Equal((0.5, 0), (db.Spent(), db.PrivacyBudget().DeltaSpent));
    }

    [Theory]
    [InlineData("", 2.5)]
    [InlineData(", person := 'id', filter := {race: 'a'}", 2.5)]
    [InlineData(", weight := 'age', max_weight := 60", 150)]
    public void Discovery_takes_a_fifth_and_pools_a_rare_label(string options, double noise)
    {
        List<Problem> warnings = [];
        string rare = "INSERT INTO t VALUES ('only me', 'a', 30, 'no', false, -1)";
        using var db = Db.Open(Table + rare, new() { Ledger = BudgetLedger.InMemory(1), OnProblem = warnings.Add });

        var rows = db.Rows($"FROM fairness_snapshot('t', 'sex', 1{options})");

        Assert.Equal(["f", "m", "(other)"], rows.Select(row => row[0]));
        Assert.All(rows, row => Assert.Equal(noise, (double)row[2], tolerance: 1e-9));
        Assert.InRange((double)rows[0][3] / noise, 100, 170);
        Assert.Equal(1e-9, db.PrivacyBudget().DeltaSpent);
        Assert.Contains(warnings, warning => $"{warning}".Contains("declaring them is much better"));
    }

    [Theory]
    [InlineData("csv", "true\nfalse")]
    [InlineData("json", "{\"x\": true}\n{\"x\": false}")]
    public void A_boolean_that_was_guessed_from_the_rows_is_not_public(string ending, string rows)
    {
        using var folder = new TempFolder();
        string path = folder.Write($"t.{ending}", ending == "csv" ? $"x\n{rows}" : rows);
        using var db = Db.Open();
        Assert.Equal(["(other)"], db.FairnessSnapshot(Db.QuoteName(path), ["x"], 1).Select(row => row.Labels[0]));
    }

    [Fact]
    public void Questions_cost_nothing_even_on_a_spent_budget()
    {
        using var db = Db.Open(Table, Db.Capped(1));
        db.Run($"CREATE TABLE s AS FROM fairness_snapshot('t', ['sex', 'hired'], 1, {Declared}); DROP TABLE t");

        var rates = db.FairnessGate("s", "sex ~ hired", 0, 0.8, new() { Measure = "impact_ratio", Favorable = "yes" });
        var tvd = db.FairnessGate("s", "sex ~ hired", 0, 0.2, new() { Measure = "tvd" });

        Assert.Equal((Verdict.Fail, Verdict.Pass, 0), (rates.Verdict, tvd.Verdict, rates.Epsilon));
        Assert.True(rates.CiLow < rates.CiHigh && tvd.CiLow < tvd.CiHigh);
        Assert.Single(db.PrivacyLedger());
    }

    [Theory]
    [InlineData("{sex: 'f'}")]
    [InlineData("{hired: 'yes'}")]
    [InlineData("{sex: 'nobody'}")]
    public void Noise_does_not_pass_for_variety(string filter)
    {
        using var db = Db.Open(Table);
        db.Run($"CREATE TABLE s AS FROM fairness_snapshot('t', ['sex', 'hired'], 1, {Declared}, filter := {filter})");
        string gate = "fairness_gate('s', 'sex', 'hired', NULL, 0, 0.2, confidence := 0.999999";

        Assert.Equal("inconclusive", db.One($"SELECT verdict FROM {gate}, measure := 'tvd')"));
        Assert.Equal(
            "inconclusive", db.One($"SELECT verdict FROM {gate}, measure := 'parity_gap', favorable := 'yes')"));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void It_survives_a_file_in_any_order(string ending)
    {
        using var folder = new TempFolder();
        using var db = Db.Open("""
            CREATE TABLE t AS
            SELECT ['', NULL, 'NULL', 'a, "b"', '007', '1.50', 'é' || chr(10)][1 + i % 7] AS "p ""q", i % 3 = 0 AS o
            FROM range(21000) AS rows(i)
            """);
        string path = folder[$"s.{ending}"];
        db.Run("""CREATE TABLE s AS FROM fairness_snapshot('t', ['p "q', 'o'], 1)""");
        db.Run($"COPY (FROM s ORDER BY dpfair_people) TO {Db.QuoteText(path)}");
        List<object[]> Rates(string source) =>
            db.Rows($"FROM group_rates({Db.QuoteText(source)}, 'p \"q', 'o', NULL, 0, favorable := true)");

        Assert.Equal(8, Rates("s").Count);
        Assert.Equal(Rates("s"), Rates(Db.QuoteName(path)));
    }

    [Theory]
    [InlineData("DELETE FROM s WHERE rowid = 3", "some are missing")]
    [InlineData("INSERT INTO s FROM s LIMIT 1", "is repeated")]
    [InlineData("UPDATE s SET sex = 'm' WHERE rowid = 0", "is repeated")]
    [InlineData("UPDATE s SET dpfair_noise = 2 WHERE rowid = 3", "differ in 'dpfair_noise' (0 and 2)")]
    [InlineData("UPDATE s SET dpfair_hidden = -1", "'dpfair_hidden' is blank, negative")]
    [InlineData("UPDATE s SET dpfair_people = NULL WHERE rowid = 3", "'dpfair_people' is blank")]
    [InlineData("ALTER TABLE s DROP dpfair_noise", "it lacks 'dpfair_noise'")]
    [InlineData("ALTER TABLE s DROP race", "is repeated")]
    [InlineData("DELETE FROM s", "it has no rows")]
    [InlineData("INSERT INTO s SELECT s.* FROM s, range(1000)", "more than 100000 rows")]
    public void A_damaged_snapshot_is_an_error(string damage, string cause)
    {
        using var db = Db.Open(Table);
        db.Run(Exact + damage);
        string error = db.Error("FROM tvd_unfairness('s', 'sex', 'hired', NULL, 0)");
        Assert.Contains("'s' is a damaged snapshot", error);
        Assert.Contains(cause, error);
    }

    [Theory]
    [InlineData("tvd_unfairness('t', 'sex', 'hired', NULL, 0)", "'t' is not one")]
    [InlineData("tvd_unfairness('s', 'sex', 'hired', NULL, 1)", "its rows are not people")]
    [InlineData("tvd_unfairness('s', 'age', 'hired', NULL, 0)", "no column 'age' in the snapshot")]
    [InlineData("tvd_unfairness('s', 'sex', 'hired', NULL, 0, sampling := true)", "sampling for tvd needs the rows")]
    [InlineData("tvd_unfairness('s', 'sex', 'hired', NULL, 0, filter := {race: {'from': 1}})", "in place of a range")]
    [InlineData("tvd_unfairness('s', 'sex', 'hired', NULL, 0, filter := {race: {'not': 'z'}})", "no label 'z'")]
    [InlineData("tvd_unfairness('s', 'sex', 'hired', NULL, 0, person := 'race')", "person: does not apply")]
    [InlineData("repair_unfairness('s', 'sex', 'hired', NULL, 0, method := 'maxsat')", "MaxSAT needs the rows")]
    [InlineData("topk_contribution('s', 'sex', 'hired', NULL, 0, method := 'rows')", "'rows' needs the rows")]
    [InlineData("unfairness_cells('s', 'sex', 'hired', NULL, 0)", "this function needs the rows")]
    [InlineData("group_rates('s', 'sex', 'hired', NULL, 0, max_value := 1)", "max_value needs the rows")]
    [InlineData("group_rates('s', 'sex', 'hired', NULL, 0, favorable := 'yse')", "no label 'yse' in 'hired'")]
    [InlineData("group_rates('s', 'sex', 'hired', NULL, 0, favorable := {'not': 'no'})", "could hide what 'not'")]
    [InlineData("group_rates('s', 'sex', 'hired', NULL, 0, favorable := 'yes', reference := 'x')", "no label 'x'")]
    [InlineData("fairness_gate('s', 'sex', 'hired', NULL, 0, 0.1, monitor := 'm')", "a monitor needs the rows")]
    [InlineData("fairness_snapshot('s', 'sex', 0)", "this function needs the rows")]
    [InlineData("fairness_snapshot('t', 'dpfair_noise', 1)", "of its own")]
    [InlineData("fairness_snapshot('t', 'sex', 1, per := 'race')", "per: does not apply")]
    [InlineData("fairness_snapshot('t', ['id', 'age'], 1, bins := {id: range(999), age: range(99)})", "101101 comb")]
    [InlineData("model_rates('t', 'sex', 'hired', 'race', 1, favorable := 'yes')", "truth_favorable: no row's 'race'")]
    [InlineData("model_rates('t', 'sex', 'hired', 'trooth', 1, favorable := 'yes')", "truth: there is no column")]
    public void A_call_that_does_not_fit_is_refused_for_nothing(string call, string cause)
    {
        using var db = Db.Open(Table, Db.Capped(5));
        db.Run("CREATE TABLE s AS FROM fairness_snapshot('t', ['sex', 'race', 'hired'], 2)");
        Assert.Contains(cause, db.Error($"FROM {call}"));
        Assert.Equal(2, db.Spent());
    }

    [Fact]
    public void Too_many_discovered_labels_are_refused_and_charged()
    {
        using var db = Db.Open("CREATE TABLE t AS SELECT i AS a, i AS b, 9999 AS n FROM range(400) r(i)", Db.Capped(1));
        Assert.Contains("160801 combinations", db.Error("FROM fairness_snapshot('t', ['a', 'b'], 1, weight := 'n')"));
        Assert.Equal(1, db.Spent());
    }

    [Fact]
    public void Model_rates_are_those_of_the_confusion_table_with_blank_truths_only_selected()
    {
        using var db = Db.Open("""
            CREATE TABLE t AS FROM (VALUES (1, 1, 40), (1, 0, 10), (0, 1, 20), (0, 0, 130), (1, NULL, 500)) v(d, y, n),
                (VALUES ('f')) g(sex)
            """);

        var rows =
            db.ModelRates("t", ["sex"], "d", "y", double.PositiveInfinity, new() { Favorable = 1, Weight = "n" });

        Assert.Equal(
            [
                ("selection_rate", 550.0 / 700), ("true_positive_rate", 40.0 / 60), ("false_positive_rate", 10.0 / 140),
                ("false_negative_rate", 20.0 / 60), ("precision", 40.0 / 50), ("accuracy", 170.0 / 200),
            ],
            rows.Where(row => row.Protected == "f").Select(row => (row.Metric, row.Rate)));
    }

    [Fact]
    public void A_measure_does_not_pass_on_groups_that_discovery_pooled()
    {
        using var db = Db.Open("""
            CREATE TABLE t AS
            SELECT i % 2 AS g, i // 2 % 2 = 0 AS y FROM range(8000) AS fair(i)
            UNION ALL
            SELECT 2 + i % 80, i % 2 = 0 FROM range(8000) AS small(i);
            CREATE TABLE s AS FROM fairness_snapshot('t', ['g', 'y'], 1);
            """);
        const string Gate = "fairness_gate('s', 'g', 'y', NULL, 0, 0.005, measure := 'tvd'";

        Assert.InRange(db.Number($"SELECT ci_high FROM {Gate})"), 0.125, 2);
        Assert.Equal("pass", db.One($"SELECT verdict FROM {Gate}, labels := {{g: [0, 1]}})"));
    }

    [Theory]
    [InlineData("labels := {y: ['ok', 'no', 'No']}", "adverse := 'no', filter := {y: {'not': NULL}}", "label 'NULL'")]
    [InlineData("labels := NULL", "adverse := 'no'", "also has the spelling 'No'")]
    [InlineData("labels := NULL", "favorable := ['ok', 'typo']", "no label 'typo'")]
    public void A_match_that_would_miss_people_is_an_error(string taken, string asked, string cause)
    {
        using var db = Db.Open("""
            CREATE TABLE t AS SELECT i % 3 = 0 AS g, ['ok', 'no', 'No', NULL][1 + i % 4] AS y FROM range(8000) AS r(i)
            """);
        db.Run($"CREATE TABLE s AS FROM fairness_snapshot('t', ['g', 'y'], 1, {taken})");
        Assert.Contains(cause, db.Error($"FROM group_rates('s', 'g', 'y', NULL, 0, {asked})"));
    }

    [Fact]
    public void The_empty_text_can_be_the_reference()
    {
        using var db = Db.Open("""
            CREATE TABLE t AS SELECT if(i % 2 = 0, '', 'b') AS g, i % 8 < 5 AS y FROM range(800) AS r(i);
            CREATE TABLE s AS FROM fairness_snapshot('t', ['g', 'y'], 'inf');
            """);
        const string Rates = "group_rates('s', 'g', 'y', NULL, 0, favorable := true, reference := '')";
        Assert.Equal(2.0 / 3, db.Number($"SELECT ratio FROM {Rates} WHERE protected = 'b'"), tolerance: 1e-9);
    }

    [Fact]
    public void The_search_finds_one_small_combination_among_thousands()
    {
        using var db = Db.Open("""
            CREATE TABLE t AS
            SELECT a, b, c, y, if(a + b + c = 0, if(y, 10, 610), 10) AS n
            FROM range(20) x(a), range(20) w(b), range(20) z(c), (VALUES (true), (false)) AS outcomes(y)
            """);
        Assert.Equal("a = 0, b = 0, c = 0", db.One("""
            SELECT protected FROM worst_groups('t', ['a', 'b', 'c'], 'y', 1, favorable := true, weight := 'n', k := 1,
                labels := {a: range(20), b: range(20), c: range(20)})
            """));
    }

    [Theory]
    [InlineData("t", 1, "rates", 1)]
    [InlineData("s", 0, "rates", 1)]
    [InlineData("t", 1, "margin", 0)]
    public void Only_a_row_for_each_segment_has_a_segment(string source, int epsilon, string method, int columns)
    {
        using var db = Db.Open(Table);
        db.Run(Exact);
        Assert.Equal(columns, db.Number($"""
            SELECT count(*) FROM (
                DESCRIBE FROM fairness_gate('{source}', 'sex', 'hired', NULL, {epsilon}, 0.8,
                    measure := 'impact_ratio', method := '{method}', favorable := 'yes', per := 'race'))
            WHERE column_name = 'segment'
            """));
    }

    [Fact]
    public void A_stored_snapshot_comes_back_the_same()
    {
        using var folder = new TempFolder();
        using var db = Db.Open(Table, new() { Ledger = BudgetLedger.OpenOrCreate(folder["l"], epsilon: 1) });
        const string Take = "SELECT * EXCLUDE (stored_at) FROM fairness_snapshot('t', ['sex', 'good'], 1, once := 'k')";
        Assert.Equal(db.Rows(Take), db.Rows(Take));
    }

    [Fact]
    public void An_analyst_may_take_one_but_gets_nothing_for_an_epsilon_of_zero()
    {
        using var db = Db.Open(Table);
        db.Run(Exact);
        using var session = new GuardedSession([new("t", TableSource.DuckDb(db, "t"))], Db.Capped(3));
        var analyst = session.Connection;

        Assert.Contains("is a published table", analyst.Error("FROM tvd_unfairness('t', 'sex', 'hired', NULL, 0)"));
        Assert.Equal(["false", "true", null], analyst.Rows("FROM fairness_snapshot('t', 'good', 1)").Select(Text));
        Assert.Equal(0, analyst.PrivacyBudget().DeltaSpent);
        Assert.NotEmpty(analyst.Rows("FROM worst_groups('t', ['sex', 'race'], 'hired', 1, favorable := 'yes')"));
        Assert.Equal(18, analyst.Rows("FROM model_rates('t', 'sex', 'hired', 'good', 1, 'yes', true)").Count);
        Assert.Throws<UnfairnessException>(
            () => new GuardedSession([new("s", TableSource.DuckDb(db, "s"))], Db.Capped(1)));
    }

    private static string Text(object[] row) => row[0] as string;
}

namespace DpUnfairnessSql.Tests;

public class AmountTests
{
    private const string Pay = """
        CREATE TABLE t AS
        SELECT
            i % 2 AS sex, i % 3 AS site, 1 + i % 4 AS n, 0.5 + i % 5 AS w, CASE WHEN i % 7 > 0 THEN i % 46 END AS id, i,
            CASE i % 23
                WHEN 0 THEN NULL WHEN 1 THEN 'nan'::DOUBLE WHEN 2 THEN -5 WHEN 3 THEN 'inf'::DOUBLE
                ELSE (hash(i) % 9000) / 100 + 30 * sex
            END AS pay
        FROM range(920) rows(i);
        UPDATE t SET pay = NULL WHERE i % 11 = 0;
        CREATE VIEW paid AS
        SELECT *, least(greatest(pay, 0), 100) AS y, 1 / count(*) OVER (PARTITION BY coalesce(id, -1 - i)) AS part
        FROM t WHERE NOT isnan(pay);
        """;

    // Rounding moves a mean by a few of the cap's 720,720 parts.
    private const double Rounding = 0.005;

    [Theory]
    [InlineData("", "avg(y)", "count(*)")]
    [InlineData(", filter := {'site': 1}", "avg(y) FILTER (site = 1)", "count(*) FILTER (site = 1)")]
    [InlineData(", filter := {'pay': {'from': 50}}", "avg(y) FILTER (pay >= 50)", "count(*) FILTER (pay >= 50)")]
    [InlineData(", weight := 'n'", "weighted_avg(y, n)", "sum(n)")]
    [InlineData(", weight := 'w', max_weight := 3", "weighted_avg(y, least(w, 3))", "sum(least(w, 3))")]
    [InlineData(", person := 'id'", "weighted_avg(y, part)", "sum(part)")]
    public void A_rate_is_the_mean_of_the_capped_amounts(string options, string mean, string people)
    {
        using var db = Db.Open(Pay);
        AssertAlike(
            db.Rows($"SELECT {mean}, {people}::DOUBLE FROM paid GROUP BY sex ORDER BY sex"),
            db.Rows($"SELECT rate, people FROM {Means("t", options)} ORDER BY protected"));
    }

    [Fact]
    public void Each_segment_has_its_own_means()
    {
        using var db = Db.Open(Pay);
        AssertAlike(
            db.Rows("SELECT avg(y) FROM paid GROUP BY site, sex ORDER BY site, sex"),
            db.Rows($"SELECT rate FROM {Means("t", ", per := 'site'")} ORDER BY segment, protected"));
    }

    [Fact]
    public void A_path_to_a_CSV_file_gives_the_same_means()
    {
        using var folder = new TempFolder();
        string path = folder.Write("pay.csv", "sex,pay\nf,10\nf,30.50\nf,\nm,250\nm,-1\n");
        using var db = Db.Open();
        AssertAlike([[20.25], [50.0]], db.Rows($"SELECT rate FROM {Means(path)} ORDER BY protected"));
    }

    [Theory]
    [InlineData("100", 100)]
    [InlineData("35::DECIMAL(9, 2)", 35)]
    [InlineData("5e-324", 0)]
    [InlineData("-1.7e308", 0)]
    [InlineData("170141183460469231731687303715884105727::HUGEINT", 100)]
    public void An_exact_share_loses_no_unit(string amount, double mean)
    {
        using var db = Db.Open($"CREATE TABLE t AS SELECT 1 AS sex, {amount} AS pay FROM range(3)");
        Expected.Close(mean, db.Number($"SELECT rate FROM {Means("t")}"));
    }

    [Theory]
    [InlineData("'high'", "1", "column 'pay' is not numeric")]
    [InlineData("5", "-1", "each must be a whole count")]
    [InlineData("5", "1e15", "the limit for amounts")]
    public void An_unfit_column_is_refused(string pay, string weight, string cause)
    {
        using var db = Db.Open($"CREATE TABLE t AS SELECT 1 AS sex, {pay} AS pay, {weight} AS n");
        Assert.Contains(cause, db.Error($"FROM {Means("t", ", weight := 'n'")}"));
    }

    [Fact]
    public void An_analyst_gets_the_same_means_and_none_of_a_binned_column()
    {
        using var db = Db.Open(Pay);
        var bins = new Dictionary<string, Bins> { ["w"] = Bins.OfWidth(2) };
        var table = new PublishedTable("t", TableSource.DuckDb(db, "t")) { Bins = bins };
        using var session = new GuardedSession([table], Db.Capped(1e300));
        static string Call(string outcome) =>
            $"group_rates('t', 'sex', '{outcome}', NULL, 1e9, max_value := 100, labels := {{sex: [0, 1]}})";

        Assert.Contains("max_value: the curator has set the bins", session.Connection.Error($"FROM {Call("w")}"));
        Assert.Equal(0, session.Connection.Spent());
        AssertAlike(
            db.Rows("SELECT avg(y), count(*)::DOUBLE FROM paid GROUP BY sex ORDER BY sex"),
            session.Connection.Rows($"SELECT rate, people FROM {Call("pay")} WHERE people > 1 ORDER BY protected"));
    }

    [Fact]
    public void Groups_without_amounts_do_not_count_toward_an_analysts_limit_on_cells()
    {
        using var db = Db.Open("""
            CREATE TABLE t AS
            SELECT CASE WHEN i < 200 THEN i % 2 ELSE i END AS sex, CASE WHEN i < 200 THEN 50 END AS pay
            FROM range(300) rows(i)
            """);
        var options = new UnfairnessOptions { Ledger = BudgetLedger.InMemory(1e300), MaxCells = 10 };
        using var session = new GuardedSession([new PublishedTable("t", TableSource.DuckDb(db, "t"))], options);
        const string Call = "group_rates('t', 'sex', 'pay', NULL, 1e9, max_value := 100)";
        AssertAlike([[50.0], [50.0]], session.Connection.Rows($"SELECT rate FROM {Call}"));
    }

    [Theory]
    [InlineData("'high' AS pay, 1 AS n", "not numeric")]
    [InlineData("5 AS pay, 1e11 AS n", "the limit for amounts")]
    public void An_analyst_is_refused_an_unfit_table_before_any_charge(string columns, string cause)
    {
        using var db = Db.Open($"CREATE TABLE t AS SELECT 1 AS sex, {columns}");
        var table = new PublishedTable("t", TableSource.DuckDb(db, "t")) { Weight = "n" };
        using var session = new GuardedSession([table], Db.Capped(1));
        const string Call = "group_rates('t', 'sex', 'pay', NULL, 1, max_value := 100, labels := {sex: [1]})";
        Assert.Contains(cause, session.Connection.Error($"FROM {Call}"));
        Assert.Equal(0, session.Connection.Spent());
    }

    private static string Means(string source, string options = "") =>
        $"group_rates('{source}', 'sex', 'pay', NULL, 'inf', max_value := 100, min_people := 1{options})";

    private static void AssertAlike(List<object[]> expected, List<object[]> actual)
    {
        Assert.Equal(expected.Count, actual.Count);
        foreach ((object plain, object ours) in expected.SelectMany(row => row).Zip(actual.SelectMany(row => row)))
        {
            Assert.Equal((double)plain, (double)ours, Rounding);
        }
    }
}

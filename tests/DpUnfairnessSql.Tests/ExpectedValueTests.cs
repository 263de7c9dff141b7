namespace DpUnfairnessSql.Tests;

public class ExpectedValueTests
{
    private const string Repair = "FROM repair_unfairness('people', ['SEX', 'job'], 'hired', [], 'inf')";

    [SkippableFact]
    public void Every_independent_value_comes_out_through_sql()
    {
        using var db = Db.Open(Expected.LoadSql);
        Assert.All(Expected.Values(), expected =>
        {
            double actual = db.Value(expected.Call);
            Expected.Close(expected.Value, actual, expected.Call);
        });
    }

    [SkippableFact]
    public void Every_independent_rate_and_chance_comes_out_through_sql()
    {
        using var db = Db.Open(Expected.LoadSql);
        Assert.All(Expected.Verdicts(), expected =>
        {
            double actual = db.Number($"SELECT {expected.Column} FROM {expected.Call}");
            Expected.Close(expected.Value, actual, expected.Call, expected.Relative);
        });
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Every_independent_margin_is_met_and_has_the_verdict_of_the_rates()
    {
        using var db = Db.Open(Expected.LoadSql);
        Assert.All(Expected.Margins(), expected =>
        {
            var margin = db.Rows($"SELECT margin, verdict FROM {expected.Call}")[0];
            var ofRates = db.Rows($"SELECT verdict FROM {expected.Call.Replace("'margin'", "'rates'")}")[0];

            Assert.Equal(expected.Value, (double)margin[0], tolerance: 6e-5);
            Assert.Equal(ofRates[0], margin[1]);
        });
    }

    [Fact]
    public void A_measure_has_the_documented_columns()
    {
        using var db = Db.Open();
        string[] documented =
        [
            "measure VARCHAR", "method VARCHAR", "criterion VARCHAR",
            "value DOUBLE", "ci_low DOUBLE", "ci_high DOUBLE",
            "epsilon DOUBLE", "sensitivity DOUBLE", "row_count BIGINT",
        ];
        var columns = db.Rows($"DESCRIBE {Repair}");
        Assert.Equal(documented, columns.Select(column => $"{column[0]} {column[1]}"));
    }

    [Fact]
    public void A_measure_says_what_it_measured()
    {
        using var db = Db.Open();
        var rows = db.Rows($"SELECT measure, method, criterion, row_count {Repair}");
        Assert.Equal(["repair", "proportional", "SEX, job ~ hired", 1000L], Assert.Single(rows));
    }

    [Theory]
    [InlineData("tvd_unfairness", "pooled")]
    [InlineData("tvd_unfairness", "stratified")]
    [InlineData("topk_contribution", "cells")]
    [InlineData("mi_unfairness", "plugin")]
    [InlineData("repair_unfairness", "proportional")]
    [InlineData("repair_unfairness", "maxsat")]
    public void Weights_up_to_a_trillion_give_the_value_of_the_rows_they_stand_for(
        string function, string method)
    {
        using var db = Db.Open(Db.People + """
            CREATE TABLE grouped AS
                SELECT sex, hired, job, count(*) * 5000000000 AS n FROM people GROUP BY ALL;
            INSERT INTO grouped VALUES ('nobody', true, 0, 0);
            """);
        string arguments = $"'sex', 'hired', 'job', 'inf', method := '{method}'";
        double unweighted = db.Value($"{function}('people', {arguments})");
        double weighted = db.Value($"{function}('grouped', {arguments}, weight := 'n')");

        double scale = function == "repair_unfairness" ? 5e9 : 1;
        Expected.Close(scale * unweighted, weighted);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Neighbouring_tables_are_within_the_reported_sensitivity_with_and_without_chunks()
    {
        using var db = Db.Open("""
            CREATE TABLE t AS
            SELECT i, hash(i) % 3 AS p, hash(i + 99) % 3 AS o, i % 2 AS a FROM range(40) rows(i)
            """);
        const string Statistics = """
            SELECT sqrt(value / 2), sensitivity FROM tvd_unfairness('t', 'p', 'o', 'a', 'inf')
            UNION ALL
            SELECT value, sensitivity FROM topk_contribution('t', 'p', 'o', NULL, 'inf', k := 2)
            UNION ALL
            SELECT value, sensitivity FROM repair_unfairness('t', 'p', 'o', 'a', 'inf')
            UNION ALL
            SELECT value, sensitivity
            FROM repair_unfairness('t', 'p', 'o', 'a', 'inf', method := 'maxsat', chunk_size := 7)
            """;
        var random = new Random(1);
        var before = db.Rows(Statistics);
        for (int step = 0; step < 40; step++)
        {
            db.Run($"""
                UPDATE t SET p = {random.Next(5)}, o = {random.Next(5)}, a = {random.Next(3)}
                WHERE i = {random.Next(40)}
                """);
            var after = db.Rows(Statistics);
            foreach (var (oldRow, newRow) in before.Zip(after))
            {
                double change = (double)newRow[0] - (double)oldRow[0];
                double sensitivity = (double)newRow[1];
                Assert.InRange(Math.Abs(change), 0, sensitivity);
            }

            before = after;
        }
    }

    [Fact]
    public void Chunks_follow_the_row_order_of_a_table_that_several_threads_scan()
    {
        // Each block of 100 rows has one sex, so a chunk costs nothing unless it straddles two blocks.
        using var db = Db.Open("""
            CREATE TABLE t AS
            SELECT (i // 100) % 2 AS sex, (i // 100) % 2 AS hired FROM range(400000) rows(i)
            """);
        double CostInChunksOf(int rows) => db.Value(
            $"repair_unfairness('t', 'sex', 'hired', NULL, 'inf', method := 'maxsat', chunk_size := {rows})");

        Assert.Equal(0, CostInChunksOf(100));
        Assert.Equal(200_000, CostInChunksOf(200));
    }
}

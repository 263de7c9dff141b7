namespace DpUnfairnessSql.Tests;

public class ExpectedValueTests
{
    [SkippableFact]
    public void Every_independent_value_comes_out_through_sql()
    {
        using var db = Db.Open(Expected.LoadSql);
        Assert.All(Expected.Values(), expected => Expected.Close(expected.Value, db.Value(expected.Call), expected.Call));
    }

    [Fact]
    public void A_measure_has_the_documented_columns()
    {
        using var db = Db.Open();
        const string Call = "FROM repair_unfairness('people', ['SEX', 'job'], 'hired', [], 'inf')";
        Assert.Equal(
            "measure VARCHAR, method VARCHAR, criterion VARCHAR, value DOUBLE, ci_low DOUBLE, ci_high DOUBLE, epsilon DOUBLE, sensitivity DOUBLE, row_count BIGINT",
            string.Join(", ", db.Rows($"DESCRIBE {Call}").Select(row => $"{row[0]} {row[1]}")));
        Assert.Equal(["repair", "proportional", "SEX, job ~ hired"], db.Rows(Call)[0][..3]);
        Assert.Equal(1000L, db.Rows(Call)[0][8]);
    }

    [Theory]
    [InlineData("tvd_unfairness", "pooled")]
    [InlineData("tvd_unfairness", "stratified")]
    [InlineData("topk_contribution", "cells")]
    [InlineData("mi_unfairness", "plugin")]
    [InlineData("repair_unfairness", "proportional")]
    [InlineData("repair_unfairness", "maxsat")]
    public void Weights_up_to_a_trillion_give_the_value_of_the_rows_they_stand_for(string function, string method)
    {
        using var db = Db.Open(Db.People + """
            CREATE TABLE grouped AS SELECT sex, hired, job, count(*) * 5000000000 AS n FROM people GROUP BY ALL;
            INSERT INTO grouped VALUES ('nobody', true, 0, 0);
            """);
        double scale = function == "repair_unfairness" ? 5e9 : 1;
        Expected.Close(
            scale * db.Value($"{function}('people', 'sex', 'hired', 'job', 'inf', method := '{method}')"),
            db.Value($"{function}('grouped', 'sex', 'hired', 'job', 'inf', method := '{method}', weight := 'n')"));
    }

    [Fact]
    public void Neighbouring_tables_are_within_the_reported_sensitivity_with_and_without_chunks()
    {
        using var db = Db.Open("CREATE TABLE t AS SELECT i, hash(i) % 3 AS p, hash(i + 99) % 3 AS o, i % 2 AS a FROM range(40) rows(i)");
        const string All = """
            SELECT sqrt(value / 2), sensitivity FROM tvd_unfairness('t', 'p', 'o', 'a', 'inf')
            UNION ALL SELECT value, sensitivity FROM topk_contribution('t', 'p', 'o', NULL, 'inf', k := 2)
            UNION ALL SELECT value, sensitivity FROM repair_unfairness('t', 'p', 'o', 'a', 'inf')
            UNION ALL SELECT value, sensitivity FROM repair_unfairness('t', 'p', 'o', 'a', 'inf', method := 'maxsat', chunk_size := 7)
            """;
        var (random, before) = (new Random(1), db.Rows(All));
        for (int step = 0; step < 40; step++)
        {
            db.Run($"UPDATE t SET p = {random.Next(5)}, o = {random.Next(5)}, a = {random.Next(3)} WHERE i = {random.Next(40)}");
            var after = db.Rows(All);
            Assert.All(before.Zip(after), pair => Assert.InRange(Math.Abs((double)pair.First[0] - (double)pair.Second[0]), 0, (double)pair.Second[1]));
            before = after;
        }
    }

    [Fact]
    public void Chunks_follow_the_row_order_of_a_table_that_several_threads_scan()
    {
        // Each block of 100 rows has one sex, so a chunk costs nothing unless it straddles two blocks.
        using var db = Db.Open("CREATE TABLE t AS SELECT (i // 100) % 2 AS sex, (i // 100) % 2 AS hired FROM range(400000) rows(i)");
        Assert.Equal(0, db.Value("repair_unfairness('t', 'sex', 'hired', NULL, 'inf', method := 'maxsat', chunk_size := 100)"));
        Assert.Equal(200_000, db.Value("repair_unfairness('t', 'sex', 'hired', NULL, 'inf', method := 'maxsat', chunk_size := 200)"));
    }
}

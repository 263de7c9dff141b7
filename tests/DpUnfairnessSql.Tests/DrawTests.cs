namespace DpUnfairnessSql.Tests;

public class DrawTests
{
    private const string Call = "repair_unfairness('people', 'sex', 'hired', NULL, 1)";

    [Theory]
    [InlineData($"DESCRIBE FROM {Call}", 0)]
    [InlineData($"EXPLAIN FROM {Call}", 0)]
    [InlineData($"CREATE TEMP VIEW v AS FROM {Call}", 0)]
    [InlineData($"PREPARE p AS FROM {Call}", 0)]
    [InlineData($"FROM {Call}", 1)]
    [InlineData($"SELECT value, value + 1, ci_low FROM {Call} WHERE value >= 0 AND ci_high > value ORDER BY ci_low", 1)]
    [InlineData($"SELECT sum(value) FROM range(100000), {Call}", 1)]
    [InlineData($"WITH m AS (FROM {Call}) FROM m, m AS again", 1)]
    [InlineData($"PREPARE p AS FROM {Call}; EXECUTE p; EXECUTE p", 2)]
    [InlineData($"FROM {Call} UNION ALL FROM {Call}", 2)]
    [InlineData("SELECT count(*) FROM range(1000000) r(i) WHERE i >= 0 AND (SELECT passed FROM fairness_gate('people', 'sex', 'hired', NULL, 1, 1))", 1)]
    [InlineData("SELECT count(*) FROM range(1000000) r(i) WHERE EXISTS (FROM fairness_gate('people', 'sex', 'hired', NULL, 1, 1) WHERE passed AND i >= value)", 1)]
    public void One_execution_makes_one_draw_and_planning_makes_none(string sql, int draws)
    {
        using var db = Db.Open();
        db.Run(sql);
        Assert.Equal(draws, db.PrivacyLedger().Count);
    }

    [Fact]
    public void Each_execution_draws_afresh_and_its_columns_come_from_that_one_draw()
    {
        using var db = Db.Open();
        var rows = Enumerable.Range(0, 20).Select(_ => db.RepairUnfairness("people", "sex ~ hired", 4)).ToArray();
        Assert.Equal(20, rows.DistinctBy(row => row.Value).Count());
        Assert.All(rows, row =>
        {
            Expected.Close(Math.Log(20), row.CiHigh - row.Value);
            Expected.Close(Math.Log(20), row.Value - row.CiLow);
            Assert.InRange(row.Value, 125 - 40, 125 + 40);
        });
    }
}

namespace DpUnfairnessSql.Tests;

public class SetTests
{
    private static readonly Criterion[] Criteria = ["a ~ b", "b ~ c | d", "d, a ~ c", "e ~ a"];

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void A_set_gives_the_sum_of_its_criteria_whether_or_not_its_columns_can_be_grouped_together(int labels)
    {
        string columns = string.Join(", ", "abcde".Select(name => $"hash(i, '{name}') // 7 % {labels} AS {name}"));
        using var db = Db.Open($"CREATE TABLE t AS SELECT {columns} FROM range(60000) rows(i)", new() { MaxCells = 45_000 });
        var audit = db.UnfairnessAudit("t", Criteria, double.PositiveInfinity, new() { Measures = ["tvd", "repair", "topk", "mi"] });
        Assert.Equal(Criteria.SelectMany(criterion => Enumerable.Repeat($"{criterion}", 4)), audit.Select(row => row.Criterion));
        Assert.All(audit, row => Assert.Equal(db.TotalUnfairness("t", [row.Criterion], double.PositiveInfinity, new() { Measure = row.Measure }), row));
        foreach (var measure in audit.GroupBy(row => row.Measure))
        {
            var total = db.TotalUnfairness("t", Criteria, double.PositiveInfinity, new() { Measure = measure.Key });
            Expected.Close(measure.Sum(row => row.Value), total.Value);
            Expected.Close(measure.Sum(row => row.Sensitivity), total.Sensitivity);
        }
    }

    [Theory]
    [InlineData("INTEGER", 3, 1)]
    [InlineData("INTEGER", 12, 1)]
    [InlineData("INTEGER", 20, 4)]
    [InlineData("VARCHAR", 8, 1)]
    [InlineData("VARCHAR", 1000, 4)]
    public void The_source_is_read_once_where_that_is_faster(string type, int labels, int scans)
    {
        // The sequence counts the rows that are read.
        string columns = string.Join(", ", "bcde".Select(name => $"(hash(i, '{name}') // 7 % {labels})::{type} AS {name}"));
        using var db = Db.Open($"""
            CREATE SEQUENCE reads; CREATE TABLE stored AS SELECT i, {columns} FROM range(300000) rows(i);
            CREATE VIEW t AS SELECT (nextval('reads') * 0) + i % 2 AS a, b, c, d, e FROM stored
            """);
        db.UnfairnessAudit("t", ["a ~ b", "a ~ c", "a ~ d", "a ~ e"], 1);
        Assert.InRange(db.Number("SELECT nextval('reads')") / 300_000, scans, scans + 0.5);
    }

    [Fact]
    public void An_audit_splits_epsilon_evenly_and_gives_each_option_to_the_measure_that_takes_it()
    {
        using var db = Db.Open(options: Db.Capped(1));
        var rows = db.UnfairnessAudit("people", ["sex ~ hired", "job ~ hired"], 1, new() { Method = "maxsat", ChunkSize = 100, K = 2 });
        Assert.Equal(["pooled", "maxsat", "cells", "pooled", "maxsat", "cells"], rows.Select(row => row.Method));
        Assert.All(rows, row => Assert.Equal(1.0 / 6, row.Epsilon));
        Expected.Close(0.002, rows[2].Sensitivity);
        Assert.Equal(1, db.Spent());
    }
}

using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

public class SetTests
{
    private const double Exact = double.PositiveInfinity;

    // With few labels all five columns can be grouped together, and with many they cannot.
    private const int FewLabels = 3;
    private const int ManyLabels = 40;

    private static readonly Criterion[] Criteria = ["a ~ b", "b ~ c | d", "d, a ~ c", "e ~ a"];
    private static readonly MeasureOptions FourMeasures = new() { Measures = ["tvd", "repair", "topk", "mi"] };

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(FewLabels)]
    [InlineData(ManyLabels)]
    public void An_audit_gives_in_order_what_each_criterion_gives_alone(int labels)
    {
        using var db = OpenFiveColumns(labels);
        var audit = db.UnfairnessAudit("t", Criteria, Exact, FourMeasures);

        var fourOfEach = Criteria.SelectMany(criterion => Enumerable.Repeat($"{criterion}", 4));
        Assert.Equal(fourOfEach, audit.Select(row => row.Criterion));
        Assert.All(audit, row =>
        {
            var alone = db.TotalUnfairness("t", [row.Criterion], Exact, new() { Measure = row.Measure });
            Assert.Equal(alone, row);
        });
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(FewLabels)]
    [InlineData(ManyLabels)]
    public void A_total_is_the_sum_of_its_criteria(int labels)
    {
        using var db = OpenFiveColumns(labels);
        var audit = db.UnfairnessAudit("t", Criteria, Exact, FourMeasures);
        foreach (string measure in FourMeasures.Measures)
        {
            var parts = audit.Where(row => row.Measure == measure).ToArray();
            var total = db.TotalUnfairness("t", Criteria, Exact, new() { Measure = measure });
            Expected.Close(parts.Sum(row => row.Value), total.Value);
            Expected.Close(parts.Sum(row => row.Sensitivity), total.Sensitivity);
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("INTEGER", 3, 1)]
    [InlineData("INTEGER", 12, 1)]
    [InlineData("INTEGER", 20, 4)]
    [InlineData("VARCHAR", 8, 1)]
    [InlineData("VARCHAR", 1000, 4)]
    public void The_source_is_read_once_where_that_is_faster(string type, int labels, int scans)
    {
        // The sequence counts the rows that are read.
        var columns = "bcde".Select(name => $"({Label(name, labels)})::{type} AS {name}");
        using var db = Db.Open($"""
            CREATE SEQUENCE reads;
            CREATE TABLE stored AS SELECT i, {string.Join(", ", columns)} FROM range(300000) rows(i);
            CREATE VIEW t AS SELECT (nextval('reads') * 0) + i % 2 AS a, b, c, d, e FROM stored
            """);
        db.UnfairnessAudit("t", ["a ~ b", "a ~ c", "a ~ d", "a ~ e"], 1);

        double rowsRead = db.Number("SELECT nextval('reads')");
        Assert.InRange(rowsRead / 300_000, scans, scans + 0.5);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_hundred_criteria_keep_each_columns_own_equality()
    {
        int[] places = [.. Enumerable.Range(0, 100)];
        var columns =
            places.Select(at => $"['a', 'A', 'b'][i % 3 + 1] {(at % 2 == 0 ? "COLLATE NOCASE" : "")} AS c{at}");
        using var db = Db.Open($"CREATE VIEW t AS SELECT i, {string.Join(", ", columns)} FROM range(6) rows(i)");
        Criterion[] criteria = [.. places.Select(at => (Criterion)$"c{at} ~ i")];
        var audit = db.UnfairnessAudit("t", criteria, Exact, new() { Measures = ["mi"] });

        double merged = Math.Log(3) - (Math.Log(2) * 2 / 3);
        Assert.All(places, at => Expected.Close(at % 2 == 0 ? merged : Math.Log(3), audit[at].Value));
    }

    [Fact]
    public void An_audit_splits_epsilon_evenly()
    {
        using var db = Db.Open(options: Db.Capped(1));
        var rows = db.UnfairnessAudit("people", ["sex ~ hired", "job ~ hired"], 1);
        Assert.Equal(Enumerable.Repeat(1.0 / 6, 6), rows.Select(row => row.Epsilon));
        Assert.Equal(1, db.Spent());
    }

    [Fact]
    public void An_audit_gives_each_option_to_the_measure_that_takes_it()
    {
        using var db = Db.Open();
        var options = new MeasureOptions { Method = "maxsat", ChunkSize = 100, K = 2 };
        var rows = db.UnfairnessAudit("people", ["sex ~ hired", "job ~ hired"], 1, options);

        var methods = rows.Select(row => row.Method);
        Assert.Equal(["pooled", "maxsat", "cells", "pooled", "maxsat", "cells"], methods);
        Expected.Close(0.002, rows[2].Sensitivity);
    }

    private static string Label(char column, int labels) => $"hash(i, '{column}') // 7 % {labels}";

    private static DuckDBConnection OpenFiveColumns(int labels)
    {
        var columns = "abcde".Select(name => $"{Label(name, labels)} AS {name}");
        string setup = $"CREATE TABLE t AS SELECT {string.Join(", ", columns)} FROM range(60000) rows(i)";
        return Db.Open(setup, new() { MaxCells = 45_000 });
    }
}

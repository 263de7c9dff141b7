using DpUnfairnessSql.Testing;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Experiments;

/// <summary>How the exact values respond to unfairness and to their options.</summary>
internal static class Behaviour
{
    private const double GapRows = 100_000;

    public static void Write(DuckDBConnection db, ResultsPage page)
    {
        GrowingGap(db, page);
        AgainstMutualInformation(db, page);
        AgainstK(db, page);
        Chunks(db, page);
    }

    private static void GrowingGap(DuckDBConnection db, ResultsPage page)
    {
        page.Section(
            "A growing parity gap",
            "A generated table of 100,000 shuffled rows: two equal groups, " +
            "with outcome rates of (1 ± gap)/2. Repairs are shown\n" +
            "as shares of the rows. The PrivBayes score is a non-private comparison, " +
            "defined here for binary outcomes only.");
        string[] names = ["tvd", "mi", "topk", "repair", "maxsat in chunks", "PrivBayes"];
        double[] gaps = [.. Enumerable.Range(0, 11).Select(tenths => tenths / 10.0)];
        double[][] values = [.. Enumerable.Range(0, 11).Select(tenths => ValuesAtGap(db, tenths))];

        var rows = gaps.Zip(values, (gap, row) => (object[])[gap, .. row]);
        page.Csv("gap", ["Gap", .. names], rows);
        page.Chart("gap", "parity gap", "value", logarithmic: false, Curve.ByColumn(names, gaps, values));
    }

    private static double[] ValuesAtGap(DuckDBConnection db, int tenths)
    {
        db.Run($"""
            CREATE OR REPLACE TABLE gap AS
            SELECT i % 2 AS p, (i // 2 % 20 < 10 + {tenths}) = (p = 0) AS o
            FROM range({GapRows}) rows(i)
            ORDER BY md5_number(i::TEXT)
            """);
        double Value(string measure, string method = null, long? chunk = null) =>
            db.Exact("gap", "p ~ o", measure, method, chunk).Value;

        double repair = Value("repair") / GapRows;
        double chunkedMaxSat = Value("repair", "maxsat", chunk: 100) / GapRows;

        // Adding zero keeps a score of -0 from being printed with its sign.
        double privBayes = PrivBayes.Score(db.Counts("gap", "p ~ o")).Value + 0;
        return [Value("tvd"), Value("mi"), Value("topk"), repair, chunkedMaxSat, privBayes];
    }

    private static void AgainstMutualInformation(DuckDBConnection db, ResultsPage page)
    {
        Scores[] all = [.. Paper.Criteria.Select(entry => ScoresOf(db, entry.Table, entry.Criterion))];
        Scores[] binary = [.. all.Where(row => row.Bayes is not null)];
        double tvdTau = Tau(all.Select(row => (row.Tvd, row.Mi)));
        double binaryTvdTau = Tau(binary.Select(row => (row.Tvd, row.Mi)));
        double bayesTau = Tau(binary.Select(row => (row.Bayes.Value, row.Mi)));
        page.Section(
            "tvd against mutual information",
            $"Over the paper's {all.Length} criteria on these tables, " +
            $"Kendall's tau between tvd and mutual information is {tvdTau:F2}.\n" +
            $"Over the {binary.Length} with a binary outcome it is " +
            $"{binaryTvdTau:F2} for tvd and {bayesTau:F2} for the PrivBayes score.");
        page.Csv("mi", ["Table", "Criterion", "mi", "tvd", "PrivBayes"], all.Select(row => row.Cells));

        var curves = all
            .GroupBy(row => row.Table, row => (row.Mi, row.Tvd))
            .Select(points => new Curve(points.Key, points));
        page.Chart("mi", "mutual information", "tvd", logarithmic: true, curves, joined: false);
    }

    private static Scores ScoresOf(DuckDBConnection db, string table, Criterion criterion)
    {
        double mi = db.Exact(table, criterion, "mi").Value;
        double tvd = db.Exact(table, criterion, "tvd").Value;
        double? bayes = PrivBayes.Score(db.Counts(table, criterion));
        return new(table, criterion, mi, tvd, bayes);
    }

    private static void AgainstK(DuckDBConnection db, ResultsPage page)
    {
        long[] ks = [1, 3, 10, 30, 100, 500, 1000];
        page.Section(
            "Top-k against k",
            "On Adult. By cells, the value stops growing once k covers every cell. " +
            "By rows, it goes on growing with k.");
        List<object[]> rows = [];
        List<Curve> curves = [];
        foreach (var criterion in Paper.AdultCriteria)
        {
            double[] ValuesBy(string method) =>
                [.. ks.Select(k => db.Exact("adult", criterion, "topk", method, k: k).Value)];

            double[] byCells = ValuesBy("cells");
            rows.Add([criterion, "cells", .. byCells]);
            rows.Add([criterion, "rows", .. ValuesBy("rows")]);

            var points = ks.Zip(byCells, (k, value) => ((double)k, value));
            curves.Add(new($"{criterion}", points));
        }

        page.Csv("k", ["Criterion", "Method", .. ks.Select(k => $"k = {k}")], rows);
        page.Chart("k", "k", "top-k by cells", logarithmic: true, curves);
    }

    private static void Chunks(DuckDBConnection db, ResultsPage page)
    {
        long?[] chunks = [10, 100, 1000, 10_000, null];
        page.Section(
            "Chunked against exact MaxSAT",
            "`method := 'maxsat'`, in file order. " +
            "A chunked sum is not a bound on the exact value: it falls on either side.");
        List<object[]> rows = [];
        foreach (var (table, criterion) in Paper.Criteria)
        {
            var repairs = chunks.Select(chunk => db.Exact(table, criterion, "repair", "maxsat", chunk));
            rows.Add([table, criterion, .. repairs.Select(repair => repair.Value)]);
        }

        var headings = chunks.Select(chunk => chunk is null ? "Exact" : $"Chunks of {chunk:N0}");
        page.Csv("chunks", ["Table", "Criterion", .. headings], rows);
    }

    /// <summary>Kendall's tau-b.</summary>
    private static double Tau(IEnumerable<(double X, double Y)> points)
    {
        List<(int X, int Y)> signs = [];
        foreach (var (index, later) in points.Index())
        {
            foreach (var earlier in points.Take(index))
            {
                int x = Math.Sign(later.X - earlier.X);
                int y = Math.Sign(later.Y - earlier.Y);
                signs.Add((x, y));
            }
        }

        int netConcordant = signs.Sum(pair => pair.X * pair.Y);
        double untiedInX = signs.Count(pair => pair.X != 0);
        double untiedInY = signs.Count(pair => pair.Y != 0);
        return netConcordant / Math.Sqrt(untiedInX * untiedInY);
    }

    private sealed record Scores(string Table, Criterion Criterion, double Mi, double Tvd, double? Bayes)
    {
        public object[] Cells => [Table, Criterion, Mi, Tvd, Bayes];
    }
}

using DpUnfairnessSql.Testing;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Experiments;

/// <summary>How the exact values respond to unfairness and to their options.</summary>
internal static class Behaviour
{
    public static void Write(DuckDBConnection db, ResultsPage page)
    {
        GrowingGap(db, page);
        AgainstMutualInformation(db, page);
        AgainstK(db, page);
        Chunks(db, page);
    }

    private static void GrowingGap(DuckDBConnection db, ResultsPage page)
    {
        const double Rows = 100_000;
        page.Section("A growing parity gap", """
            A generated table of 100,000 shuffled rows: two equal groups, with outcome rates of (1 ± gap)/2. Repairs are shown
            as shares of the rows. The PrivBayes score is a non-private comparison, defined here for binary outcomes only.
            """);
        string[] names = ["tvd", "mi", "topk", "repair", "maxsat in chunks", "PrivBayes"];
        double[][] rows =
        [
            .. Enumerable.Range(0, 11).Select(tenths =>
            {
                db.Run($"CREATE OR REPLACE TABLE gap AS SELECT i % 2 AS p, (i // 2 % 20 < 10 + {tenths}) = (p = 0) AS o FROM range({Rows}) rows(i) ORDER BY md5_number(i::TEXT)");
                double Value(string measure, string method = null, long? chunk = null) => db.Exact("gap", "p ~ o", measure, method, chunk).Value;
                return new[] { tenths / 10.0, Value("tvd"), Value("mi"), Value("topk"), Value("repair") / Rows, Value("repair", "maxsat", 100) / Rows, PrivBayes.Score(db.Counts("gap", "p ~ o")).Value + 0 };
            }),
        ];
        page.Table(["Gap", .. names], rows.Select(row => row.Cast<object>().ToArray()));
        page.Chart("gap", "parity gap", "value", false, names.Select((name, index) => new Curve(name, rows.Select(row => (row[0], row[index + 1])))));
    }

    private static void AgainstMutualInformation(DuckDBConnection db, ResultsPage page)
    {
        var rows = Paper.Criteria.Select(entry => (
            entry.Table,
            entry.Criterion,
            Mi: db.Exact(entry.Table, entry.Criterion, "mi").Value,
            Tvd: db.Exact(entry.Table, entry.Criterion, "tvd").Value,
            Bayes: PrivBayes.Score(db.Counts(entry.Table, entry.Criterion)))).ToArray();
        var binary = rows.Where(row => row.Bayes is not null).ToArray();
        page.Section("tvd against mutual information", $"""
            Over the paper's {rows.Length} criteria on these tables, Kendall's tau between tvd and mutual information is {Tau([.. rows.Select(row => (row.Tvd, row.Mi))]):F2}.
            Over the {binary.Length} with a binary outcome it is {Tau([.. binary.Select(row => (row.Tvd, row.Mi))]):F2} for tvd and {Tau([.. binary.Select(row => (row.Bayes.Value, row.Mi))]):F2} for the PrivBayes score.
            """);
        page.Table(["Table", "Criterion", "mi", "tvd", "PrivBayes"], rows.Select(row => new object[] { row.Table, row.Criterion, row.Mi, row.Tvd, row.Bayes }));
        page.Chart("mi", "mutual information", "tvd", true, rows.GroupBy(row => row.Table).Select(table => new Curve(table.Key, table.Select(row => (row.Mi, row.Tvd)))), joined: false);
    }

    private static void AgainstK(DuckDBConnection db, ResultsPage page)
    {
        long[] ks = [1, 3, 10, 30, 100, 500, 1000];
        page.Section("Top-k against k", "On Adult. By cells, the value stops growing once k covers every cell. By rows, it goes on growing with k.");
        var rows = (from criterion in Paper.AdultCriteria
                    from method in new[] { "cells", "rows" }
                    select (criterion, method, Values: ks.Select(k => db.Exact("adult", criterion, "topk", method, k: k).Value).ToArray())).ToArray();
        page.Table(["Criterion", "Method", .. ks.Select(k => $"k = {k}")], rows.Select(row => (object[])[row.criterion, row.method, .. row.Values.Cast<object>()]));
        page.Chart("k", "k", "top-k by cells", true, rows.Where(row => row.method == "cells").Select(row => new Curve($"{row.criterion}", ks.Select(k => (double)k).Zip(row.Values))));
    }

    private static void Chunks(DuckDBConnection db, ResultsPage page)
    {
        long?[] chunks = [10, 100, 1000, 10_000, null];
        page.Section("Chunked against exact MaxSAT", "`method := 'maxsat'`, in file order. A chunked sum is not a bound on the exact value: it falls on either side.");
        page.Table(
            ["Table", "Criterion", .. chunks.Select(chunk => chunk is null ? "Exact" : $"Chunks of {chunk:N0}")],
            Paper.Criteria.Select(entry => (object[])[entry.Table, entry.Criterion, .. chunks.Select(chunk => (object)db.Exact(entry.Table, entry.Criterion, "repair", "maxsat", chunk).Value)]));
    }

    /// <summary>Kendall's tau-b.</summary>
    private static double Tau((double X, double Y)[] points)
    {
        var signs = points.SelectMany((left, index) => points[..index].Select(right => (X: Math.Sign(left.X - right.X), Y: Math.Sign(left.Y - right.Y)))).ToArray();
        return signs.Sum(pair => pair.X * pair.Y) / Math.Sqrt((double)signs.Count(pair => pair.X != 0) * signs.Count(pair => pair.Y != 0));
    }
}

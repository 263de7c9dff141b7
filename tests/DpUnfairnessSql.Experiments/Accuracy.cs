using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Releases;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Experiments;

/// <summary>The error of real releases, against the error that the paper states.</summary>
internal static class Accuracy
{
    private const int Releases = 20_000;

    public static void Write(DuckDBConnection db, ResultsPage page)
    {
        double[] epsilons = [0.1, 0.3, 1, 3, 10];
        string[] measures = ["tvd", "topk", "repair"];
        page.Section("Error against epsilon", $"""
            The mean absolute error of {Releases:N0} releases by the default methods, with the secure generator, beside the expected
            error that the paper states. Above 1, the last column favours us. The default repair has twice the sensitivity of
            the paper's MaxSAT, and so twice its error.
            """);
        foreach (var (table, criterion) in new[] { Paper.Criteria[1], Paper.Criteria[6] })
        {
            var counts = db.Counts(table, criterion);
            var rows = measures.SelectMany(measure => epsilons.Select(epsilon =>
            {
                var (exact, request) = (db.Exact(table, criterion, measure), RawCounts.RequestFor(table, criterion, measure, epsilon));
                var path = new ReleasePath(new MemoryBudget(), ReleasePath.DefaultMaxCells);
                double error = Enumerable.Range(0, Releases).Average(_ => Math.Abs(((MeasureResult)path.Release(request, () => [counts], default)[0]).Value - exact.Value));
                return (measure, epsilon, exact.Value, Ours: error, Stated: Paper.StatedError(measure, criterion, exact.RowCount, epsilon));
            })).ToArray();

            page.Paragraph($"**{table}, `{criterion}`**");
            page.Table(["Measure", "Epsilon", "Our error", "Paper's stated error", "Paper's over ours"], rows.Select(row => new object[] { row.measure, row.epsilon, row.Ours, row.Stated, row.Stated / row.Ours }));
            page.Chart($"error-{table}", "epsilon", "error over the exact value", true, rows.GroupBy(row => row.measure).SelectMany(measure => new Curve[]
            {
                new(measure.Key, measure.Select(row => (row.epsilon, row.Ours / row.Value))),
                new($"{measure.Key}, paper", measure.Select(row => (row.epsilon, row.Stated / row.Value))),
            }));
        }
    }
}

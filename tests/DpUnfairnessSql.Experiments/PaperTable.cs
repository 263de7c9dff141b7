using DuckDB.NET.Data;

namespace DpUnfairnessSql.Experiments;

/// <summary>The paper's results table, beside ours.</summary>
internal static class PaperTable
{
    private static readonly (string Table, Criterion Criterion, double Tvd, double Repair, double TopK)[] Published =
    [
        ("compas", "race ~ decile_score | age_cat", 0.035, 2517.2, 0.263),
        ("compas", "age_cat ~ decile_score | race", 0.049, 2704.8, 0.310),
        ("compas", "race ~ decile_score | c_charge_degree", 0.039, 2662.8, 0.282),
        ("compas", "c_charge_degree ~ decile_score | race", 0.015, 1897.7, 0.169),
        ("adult", "sex ~ income", 0.015, 4573.8, 0.175),
        ("adult", "race ~ income", 0.002, 1227.8, 0.053),
    ];

    public static void Write(DuckDBConnection db, ResultsPage page)
    {
        page.Section("The results table", """
            The paper's values are averages of noisy releases at epsilon 1.

            **tvd.** The paper's table squares within each stratum, as `stratified` does. Its Algorithm 1 pools first, as the
            default does. What is left between `stratified` and the paper is within its rounding (0.0005) and its stated error.
            """);
        page.Table(["Table", "Criterion", "Paper", "`stratified`", "`pooled`", "Paper's stated error"], Published.Select(row =>
        {
            var pooled = db.Exact(row.Table, row.Criterion, "tvd");
            return new object[] { row.Table, row.Criterion, row.Tvd, db.Exact(row.Table, row.Criterion, "tvd", "stratified").Value, pooled.Value, Paper.StatedError("tvd", row.Criterion, pooled.RowCount, 1) };
        }));

        page.Paragraph("""
            **Top-k, k = 500.** The paper's text sums over rows, but its table is near the sum over cells. Each difference from
            `cells` is well within the paper's stated error.
            """);
        page.Table(["Table", "Criterion", "Paper", "`cells`", "`rows`", "Paper's stated error"], Published.Select(row =>
        {
            var cells = db.Exact(row.Table, row.Criterion, "topk");
            return new object[] { row.Table, row.Criterion, row.TopK, cells.Value, db.Exact(row.Table, row.Criterion, "topk", "rows").Value, Paper.StatedError("topk", row.Criterion, cells.RowCount, 1) };
        }));

        page.Paragraph("""
            **Repair.** Neither reading of the paper's formula gives its values, with or without its chunks of 100 rows, and
            its noise (2 rows) is far too small to explain that. We do not know the cause. `proportional`, which is a
            different method, is of the same size on every row. `maxsat_distinct` in chunks is too on Compas, but not on Adult's `sex`.
            """);
        page.Table(["Table", "Criterion", "Paper", "`proportional`", "`maxsat`", "in chunks", "`maxsat_distinct`", "in chunks"], Published.Select(row => (object[])
        [
            row.Table, row.Criterion, row.Repair, db.Exact(row.Table, row.Criterion, "repair").Value,
            .. from method in new[] { "maxsat", "maxsat_distinct" } from chunk in new long?[] { null, 100 } select (object)db.Exact(row.Table, row.Criterion, "repair", method, chunk).Value,
        ]));
    }
}

namespace DpUnfairnessSql.Core.Tests;

/// <summary>The definitions, written as plainly as possible, on dense tables and with none of the product's shortcuts.</summary>
internal static class Reference
{
    public static double Value(string method, long[,,] table, int k)
    {
        double[][][] strata =
        [
            .. Enumerable.Range(0, table.GetLength(0))
                .Select(a => Enumerable.Range(0, table.GetLength(1)).Select(p => Enumerable.Range(0, table.GetLength(2)).Select(o => (double)table[a, p, o]).ToArray()).ToArray())
                .Where(stratum => Total(stratum) > 0),
        ];
        double n = strata.Sum(Total);
        var cells = strata.SelectMany(CellsOf).ToArray();
        static double Distance(IEnumerable<(double Count, double Expected)> some) => some.Sum(cell => Math.Abs(cell.Count - cell.Expected)) / 2 / some.Sum(cell => cell.Count);
        return method switch
        {
            "pooled" => 2 * Math.Pow(Distance(cells), 2),
            "stratified" => strata.Sum(stratum => Total(stratum) / n * 2 * Math.Pow(Distance(CellsOf(stratum)), 2)),
            "cells" => cells.Select(cell => Math.Abs(cell.Count - cell.Expected)).OrderDescending().Take(k).Sum() / n,
            "rows" => cells.SelectMany(cell => Enumerable.Repeat(Math.Abs(cell.Count - cell.Expected), (int)Math.Min(cell.Count, k))).OrderDescending().Take(k).Sum() / n,
            "plugin" => cells.Where(cell => cell.Count > 0).Sum(cell => cell.Count * Math.Log(cell.Count / cell.Expected)) / n,
            _ => strata.Sum(stratum => Math.Min(Repair(stratum), Repair(Transpose(stratum)))),
        };
    }

    private static double Total(double[][] stratum) => stratum.Sum(row => row.Sum());

    private static double[][] Transpose(double[][] stratum) => [.. stratum[0].Select((_, o) => stratum.Select(row => row[o]).ToArray())];

    private static IEnumerable<(double Count, double Expected)> CellsOf(double[][] stratum) =>
        stratum.SelectMany(row => row.Select((count, o) => (count, row.Sum() * stratum.Sum(other => other[o]) / Total(stratum))));

    private static double Repair(double[][] rows)
    {
        double pooled = Fit(rows, [.. Transpose(rows).Select(column => column.Sum())], 1), total = Total(rows);

        // Only a large table takes the shortcut of skipping templates too light to win.
        return rows.Select((template, j) => rows.Length > 100 && total - (3 * template.Sum()) > pooled ? pooled : Fit([.. rows.Where((_, i) => i != j)], template, 2)).Append(pooled).Min();
    }

    // Every segment of every row, steepest first.
    private static double Fit(double[][] rows, double[] template, double cap)
    {
        var segments = rows.SelectMany(row =>
        {
            double Cost(double t) => row.Zip(template).Sum(pair => Math.Abs(pair.First - (t * pair.Second)));
            double[] breaks = [.. row.Zip(template).Where(pair => pair.Second > 0).Select(pair => pair.First / pair.Second).Append(0).Distinct().Order()];
            return breaks.Zip(breaks.Skip(1), (from, to) => (Length: to - from, Slope: (Cost(from) - Cost(to)) / (to - from)));
        });
        double cost = Total(rows);
        foreach (var (length, slope) in segments.Where(segment => segment.Slope > 0).OrderByDescending(segment => segment.Slope))
        {
            cost -= slope * Math.Min(length, cap);
            cap -= Math.Min(length, cap);
        }

        return cost;
    }
}

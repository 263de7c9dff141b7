using DpUnfairnessSql.Testing;
using DuckDB.NET.Data;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Experiments;

/// <summary>Running times, at epsilon 1.</summary>
internal static class Scaling
{
    private static readonly (string Name, MeasureOptions Options)[] Methods =
    [
        ("tvd", new() { Measure = "tvd" }),
        ("topk", new() { Measure = "topk" }),
        ("repair", new() { Measure = "repair" }),
        ("maxsat", new() { Measure = "repair", Method = "maxsat" }),
        ("maxsat in chunks", new() { Measure = "repair", Method = "maxsat", ChunkSize = 100 }),
    ];

    public static void Write(DuckDBConnection db, ResultsPage page)
    {
        page.Section("Time against rows", "Seconds for the total over the paper's four Adult criteria, with Adult's rows cut or repeated. Each is the median of five warm runs.");
        Curves(page, "rows", [1000, 10_000, 100_000, 1_000_000], logarithmic: true, rows =>
        {
            db.Run($"CREATE OR REPLACE TABLE sized AS SELECT adult.* FROM range({(rows / 40_000) + 1}) copies(i), adult ORDER BY i, adult.rowid LIMIT {rows}");
            return options => db.TotalUnfairness("sized", Paper.AdultCriteria, 1, options);
        });

        page.Section("Time against criteria", "Seconds for the total over the first few of those criteria, on Adult as it is.");
        Curves(page, "criteria", [1, 2, 3, 4], logarithmic: false, count => options => db.TotalUnfairness("adult", Paper.AdultCriteria[..count], 1, options));
        Generated(db, page);
    }

    private static void Curves(ResultsPage page, string what, int[] sizes, bool logarithmic, Func<int, Action<MeasureOptions>> prepare)
    {
        double[][] seconds = [.. sizes.Select(prepare).Select(call => Methods.Select(method => WarmSeconds(() => call(method.Options))).ToArray())];
        page.Table([what, .. Methods.Select(method => method.Name)], sizes.Zip(seconds, (size, times) => (object[])[$"{size:N0}", .. times.Select(time => $"{time:F3}")]));
        page.Chart($"time-{what}", what, "seconds", logarithmic, Methods.Select((method, index) => new Curve(method.Name, sizes.Zip(seconds, (size, times) => ((double)size, times[index])))));
    }

    private static void Generated(DuckDBConnection db, ResultsPage page)
    {
        page.Section("Generated tables of the paper's larger shapes", """
            The paper's IPUMS-CPS and Stack Overflow files were not available. These tables are **generated**, with uniform random
            labels in those shapes, and show time only: seconds for one run, with the default timeout of 60 s.
            """);
        db.Run($"""
            CREATE TABLE census_shaped AS SELECT {Label(5, 1)} AS p, {Label(500, 2)} AS o, {Label(30, 3)} AS a FROM range(1000000) rows(i);
            CREATE TABLE survey_shaped AS SELECT {Label(185, 1)} AS p, {Label(4, 2)} AS o, {Label(100, 3)} AS a FROM range(65000) rows(i);
            """);
        string Outcome(string table, MeasureOptions options)
        {
            try
            {
                return $"{Seconds(() => db.TotalUnfairness(table, ["p ~ o | a"], 1, options)):F3}";
            }
            catch (UnfairnessException refusal)
            {
                return $"did not finish ({refusal.Message.Split(':')[0]})";
            }
        }

        page.Table(
            ["Method", "Generated: 1M rows, 5 x 500 labels, 30 strata", "Generated: 65,000 rows, 185 x 4 labels, 100 strata"],
            from measure in MaxSat.MaxSatRepair.FullCatalog.All
            from chunk in measure.Options.HasFlag(Measures.MeasureOption.ChunkSize) ? new long?[] { null, 100 } : [null]
            let options = new MeasureOptions { Measure = measure.Name, Method = measure.Method, ChunkSize = chunk }
            select new object[] { $"{measure.Name}, `{measure.Method}`{(chunk is null ? "" : " in chunks of 100")}", Outcome("census_shaped", options), Outcome("survey_shaped", options) });
    }
}

using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Measures;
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
        AgainstRows(db, page);
        AgainstCriteria(db, page);
        Generated(db, page);
    }

    private static void AgainstRows(DuckDBConnection db, ResultsPage page)
    {
        page.Section(
            "Time against rows",
            "Seconds for the total over the paper's four Adult criteria, " +
            "with Adult's rows cut or repeated. Each is the median of five warm runs.");
        double[] SecondsAt(int rows)
        {
            int copies = (rows / 40_000) + 1;
            db.Run($"""
                CREATE OR REPLACE TABLE sized AS
                SELECT adult.* FROM range({copies}) copies(i), adult
                ORDER BY i, adult.rowid
                LIMIT {rows}
                """);
            return SecondsByMethod(db, "sized", Paper.AdultCriteria);
        }

        Curves(page, "rows", [1000, 10_000, 100_000, 1_000_000], logarithmic: true, SecondsAt);
    }

    private static void AgainstCriteria(DuckDBConnection db, ResultsPage page)
    {
        page.Section(
            "Time against criteria",
            "Seconds for the total over the first few of those criteria, on Adult as it is.");
        double[] SecondsAt(int count) => SecondsByMethod(db, "adult", Paper.AdultCriteria[..count]);

        Curves(page, "criteria", [1, 2, 3, 4], logarithmic: false, SecondsAt);
    }

    private static double[] SecondsByMethod(DuckDBConnection db, string table, Criterion[] criteria)
    {
        double SecondsWith(MeasureOptions options) =>
            WarmSeconds(() => db.TotalUnfairness(table, criteria, 1, options));

        return [.. Methods.Select(method => SecondsWith(method.Options))];
    }

    private static void Curves(
        ResultsPage page, string what, int[] sizes, bool logarithmic, Func<int, double[]> secondsAt)
    {
        string[] names = [.. Methods.Select(method => method.Name)];
        double[][] seconds = [.. sizes.Select(secondsAt)];
        static object[] Row(int size, double[] times) =>
            [size, .. times.Select(time => $"{time:F3}")];

        page.Csv($"time-{what}", [what, .. names], sizes.Zip(seconds, Row));
        var curves = Curve.ByColumn(names, xs: [.. sizes], seconds);
        page.Chart($"time-{what}", what, "seconds", logarithmic, curves);
    }

    private static void Generated(DuckDBConnection db, ResultsPage page)
    {
        page.Section(
            "Generated tables of the paper's larger shapes",
            "The paper's IPUMS-CPS and Stack Overflow files were not available. " +
            "These tables are **generated**, with uniform random\n" +
            "labels in those shapes, and show time only: " +
            "seconds for one run, with the default timeout of 60 s.");
        db.Run($"""
            CREATE TABLE census_shaped AS
            SELECT {Label(5, 1)} AS p, {Label(500, 2)} AS o, {Label(30, 3)} AS a
            FROM range(1000000) rows(i);

            CREATE TABLE survey_shaped AS
            SELECT {Label(185, 1)} AS p, {Label(4, 2)} AS o, {Label(100, 3)} AS a
            FROM range(65000) rows(i);
            """);
        List<object[]> rows = [];
        foreach (var options in EveryMethod())
        {
            string chunks = options.ChunkSize is null ? "" : " in chunks of 100";
            string census = Outcome(db, "census_shaped", options);
            string survey = Outcome(db, "survey_shaped", options);
            rows.Add([$"{options.Measure}, {options.Method}{chunks}", census, survey]);
        }

        string[] headings =
        [
            "Method",
            "Generated: 1M rows, 5 x 500 labels, 30 strata",
            "Generated: 65,000 rows, 185 x 4 labels, 100 strata",
        ];
        page.Csv("time-generated", headings, rows);
    }

    private static IEnumerable<MeasureOptions> EveryMethod()
    {
        foreach (var measure in MaxSatRepair.FullCatalog.All)
        {
            long?[] chunks = measure.Options.HasFlag(MeasureOption.ChunkSize) ? [null, 100] : [null];
            foreach (long? chunk in chunks)
            {
                yield return new() { Measure = measure.Name, Method = measure.Method, ChunkSize = chunk };
            }
        }
    }

    private static string Outcome(DuckDBConnection db, string table, MeasureOptions options)
    {
        try
        {
            double seconds = Seconds(() => db.TotalUnfairness(table, ["p ~ o | a"], 1, options));
            return $"{seconds:F3}";
        }
        catch (UnfairnessException refusal)
        {
            string argument = refusal.Message.Split(':')[0];
            return $"did not finish ({argument})";
        }
    }
}

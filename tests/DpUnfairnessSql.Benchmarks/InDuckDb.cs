using DpUnfairnessSql.Testing;
using DuckDB.NET.Data;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>The functions against DuckDB's own GROUP BY, on generated tables.</summary>
internal static class InDuckDb
{
    private const long Rows = 20_000_000;

    private static readonly string[] Measures = ["tvd_unfairness", "repair_unfairness", "topk_contribution"];

    public static void FewCells(int scale)
    {
        using var db = Connect();
        FewCellCases(db, scale, "", "");
    }

    public static void Extension(int scale)
    {
        if (Comparison.Setting("DPFAIR_TEST_EXTENSION") is string extension)
        {
            using var db = new DuckDBConnection("Data Source=:memory:;allow_unsigned_extensions=true");
            db.Open();
            db.Run($"LOAD '{extension}'");
            FewCellCases(db, scale, "extension, ", "dp.");
        }
    }

    public static void Guarded(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db, scale);
        FillFewCells(db, scale, "'label ' || ");
        using var session = new GuardedSession([new("t", TableSource.DuckDb(db, "t"))], new() { Ledger = BudgetLedger.InMemory(1000) });
        Comparison.Print(
            $"tvd, guarded, 64 text cells, {20 * scale}M rows",
            () => db.Run("SELECT p, o, a, count(*) FROM t GROUP BY ALL"),
            () => session.Connection.Run("FROM tvd_unfairness('t', 'p', 'o', 'a', 1)"),
            1.15);
    }

    public static void ManyCells(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db, scale);
        void Case(string name, long rows, string columns, bool conditional, double? target)
        {
            db.Run($"CREATE OR REPLACE TABLE t AS SELECT {columns} FROM range({rows}) rows(i)");
            CompareMeasures(db, $"{name}, {rows / 1e6}M rows", "", conditional, target);
        }

        long side = (long)Math.Sqrt(1_000_000 * scale), sparse = 100_000L * scale;
        string Scattered(int salt) => Label(5 * side, salt).Replace("(i)", $"(i % {1_020_000 * scale})");
        string square = $"{Label(side, 1)} AS p, {Label(side, 2)} AS o";
        Case($"{scale}M cells in one stratum", Rows * scale, square, false, 2);
        Case($"{scale}M cells in 2 x 2 strata", Rows * scale, $"{Label(2, 1)} AS p, {Label(2, 2)} AS o, {Label(250_000 * scale, 3)} AS a", true, 2);
        Case($"{0.95 * scale}M cells in one stratum", 3_000_000 * scale, square, false, 2);
        Case($"{scale}M cells scattered in {5 * side:N0} x {5 * side:N0}", Rows * scale, $"{Scattered(1)} AS p, {Scattered(2)} AS o", false, 2);
        Case($"{sparse:N0} x {sparse:N0} labels, {0.2 * scale}M cells", 2_000_000 * scale, $"i % {sparse} AS p, (i * 7 + i // {sparse} % 2 * (i % {sparse} % 97 + 1)) % {sparse} AS o", false, null);
    }

    public static void Sets(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db, scale);
        string[] groups = ["a", "b", "c", "d"];
        void Case(string name, long rows, Func<int, string> label, string outcome, double? target)
        {
            Fill(db, rows, string.Join(", ", groups.Select((group, index) => $"{label(index)} AS {group}").Append($"{outcome} AS o")));
            Comparison.Print(
                $"audit of 4 criteria, {name}, {rows / 1e6}M rows",
                () => db.Run(string.Concat(groups.Select(group => $"SELECT {group}, o, count(*) FROM t GROUP BY ALL;"))),
                () => db.Run("FROM unfairness_audit('t', ['a ~ o', 'b ~ o', 'c ~ o', 'd ~ o'], 1)"),
                target);
        }

        static string Text(int index) => $"'label ' || {Label(2 + index, index)}";
        Case("few text labels", Rows * scale, Text, $"'label ' || {Label(2, 9)}", 0.7);
        Case("few integer labels", Rows * scale, index => Label(2 + index, index), Label(2, 9), 0.7);
        Case("few text labels and a boolean outcome", Rows * scale, Text, $"{Label(2, 9)} = 1", 0.7);
        Case("12 integer labels each", Rows * scale, index => Label(12, index), Label(2, 9), 0.7);
        Case("25 integer labels each", Rows * scale, index => Label(25, index), Label(2, 9), null);
        Case("1,000 integer labels each", Rows * scale, index => Label(1000, index), Label(2, 9), null);
    }

    public static void MaxSat(int scale)
    {
        const string Adult = "../shared/data/adult.csv";
        if (!File.Exists(Adult))
        {
            Console.Error.WriteLine($"skipped a group: {Adult} is missing");
            return;
        }

        using var db = Connect();
        db.Run($"CREATE TABLE adult AS SELECT person.* FROM range({scale}) copies(i), read_csv('{Adult}') AS person ORDER BY i");
        foreach (Criterion criterion in new[] { "education-num ~ income", "sex ~ income", "race ~ income", "sex ~ income | hours-per-week" })
        {
            foreach (long? chunk in new long?[] { null, 100 })
            {
                double bare = WarmSeconds(() => db.Run($"SELECT {string.Join(", ", criterion.Columns.Select(Requests.Names.Quote))}, count(*) FROM adult GROUP BY ALL"));
                double seconds = WarmSeconds(() => db.RepairUnfairness("adult", criterion, 1, new() { Method = "maxsat", ChunkSize = chunk }));
                string verdict = scale > 1 ? "" : $"0.1 s: {(seconds < 0.1 ? "met" : "**missed**")}";
                Console.WriteLine($"| maxsat{(chunk is null ? "" : " in chunks")}, `{$"{criterion}".Replace("|", @"\|")}` | {bare:F3} | {seconds:F3} | {seconds / bare:F0} | {verdict} | |");
            }
        }
    }

    /// <summary>A million distinct rows, repeated, since making text is slower than counting it.</summary>
    public static void Fill(DuckDBConnection db, long rows, string columns) => db.Run($"""
        DROP TABLE IF EXISTS t;
        CREATE OR REPLACE TABLE seed AS SELECT {columns} FROM range(1000000) rows(i);
        CREATE TABLE t AS FROM seed; {string.Concat(Enumerable.Repeat("INSERT INTO t FROM seed;", (int)(rows / 1_000_000) - 1))}
        """);

    private static void FillFewCells(DuckDBConnection db, int scale, string prefix) =>
        Fill(db, Rows * scale, $"{prefix}{Label(4, 1)} AS p, {prefix}{Label(4, 2)} AS o, {prefix}{Label(4, 3)} AS a");

    private static void FewCellCases(DuckDBConnection db, int scale, string name, string catalog)
    {
        using var storage = new Storage(db, scale);
        foreach (var (kind, prefix) in new[] { ("text", "'label ' || "), ("integer", "") })
        {
            FillFewCells(db, scale, prefix);
            CompareMeasures(db, $"{name}64 {kind} cells, {20 * scale}M rows", catalog, conditional: true, 1.15);
        }
    }

    private static void CompareMeasures(DuckDBConnection db, string name, string catalog, bool conditional, double? target)
    {
        foreach (string function in Measures)
        {
            Comparison.Print(
                $"{function.Split('_')[0]}, {name}",
                () => db.Run($"SELECT p, o{(conditional ? ", a" : "")}, count(*) FROM t GROUP BY ALL"),
                () => db.Run($"FROM {catalog}{function}('t', 'p', 'o', {(conditional ? "'a'" : "NULL")}, 1)"),
                target);
        }
    }
}

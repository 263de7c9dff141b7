using DpUnfairnessSql.Testing;
using DuckDB.NET.Data;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>The functions against DuckDB's own GROUP BY, on generated tables.</summary>
internal static class InDuckDb
{
    private const long Rows = 20_000_000;

    private static readonly string[] Measures =
        ["tvd_unfairness", "repair_unfairness", "topk_contribution"];

    public static void FewCells(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        FewCellCases(db, scale, "", "");
        foreach (int millions in (int[])[5, 20])
        {
            Fill(db, millions * 1_000_000L * scale, $"{Label(4, 1)} AS p, {Label(4, 2)} AS o, {Label(20, 3)} AS a");
            CompareMeasures(db, Measures, $"320 integer cells, {millions * scale}M rows", "", conditional: true, 1.1);
        }
    }

    public static void Extension(int scale)
    {
        if (Comparison.Setting("DPFAIR_TEST_EXTENSION") is string extension)
        {
            using var db = new DuckDBConnection("Data Source=:memory:;allow_unsigned_extensions=true");
            db.Open();
            db.Run($"LOAD '{extension}'");
            using var storage = new Storage(db);
            FewCellCases(db, scale, "extension, ", "dp.");
        }
    }

    public static void Guarded(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        FillFewCells(db, scale, "'label ' || ");
        var table = new PublishedTable("t", TableSource.DuckDb(db, "t"));
        using var session = new GuardedSession([table], new() { Ledger = BudgetLedger.InMemory(1000) });
        Comparison.Print(
            $"tvd, guarded, 64 text cells, {20 * scale}M rows",
            () => db.Run("SELECT p, o, a, count(*) FROM t GROUP BY ALL"),
            () => session.Connection.Run("FROM tvd_unfairness('t', 'p', 'o', 'a', 1)"),
            1.15);
    }

    public static void ManyCells(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        void Case(string name, long rows, string columns, bool conditional, double? target)
        {
            db.Run($"CREATE OR REPLACE TABLE t AS SELECT {columns} FROM range({rows}) rows(i)");

            // The measures count alike, so the slowest stands for all where a round is long.
            CompareMeasures(db, ["repair_unfairness"], $"{name}, {rows / 1e6}M rows", "", conditional, target);
        }

        long rows = Rows * scale;
        long side = (long)Math.Sqrt(1_000_000 * scale);
        string square = $"{Label(side, 1)} AS p, {Label(side, 2)} AS o";
        string strata = $"{Label(2, 1)} AS p, {Label(2, 2)} AS o, {Label(250_000 * scale, 3)} AS a";
        Case($"{scale}M cells in one stratum", rows, square, conditional: false, 1.25);
        Case($"{scale}M cells in 2 x 2 strata", rows, strata, conditional: true, 1.25);
        Case($"{0.95 * scale}M cells in one stratum", 3_000_000 * scale, square, conditional: false, 1.25);

        // Rows repeat with this period, so only a 25th of the wider square is occupied.
        long period = 1_020_000 * scale;
        long wideSide = 5 * side;
        string Repeating(int salt) => Label(wideSide, salt).Replace("(i)", $"(i % {period})");
        string scattered = $"{Repeating(1)} AS p, {Repeating(2)} AS o";
        string wideSquare = $"{wideSide:N0} x {wideSide:N0}";
        Case($"{scale}M cells scattered in {wideSquare}", rows, scattered, conditional: false, 1.25);

        // Each protected label meets two outcomes: every other pass over the labels is shifted.
        long labels = 100_000L * scale;
        string shift = $"i // {labels} % 2 * (i % {labels} % 97 + 1)";
        string sparse = $"i % {labels} AS p, (i * 7 + {shift}) % {labels} AS o";
        string sparseName = $"{labels:N0} x {labels:N0} labels, {0.2 * scale}M cells";
        Case(sparseName, 2_000_000 * scale, sparse, conditional: false, null);
    }

    public static void Sets(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        long rows = Rows * scale;
        string[] groups = ["a", "b", "c", "d"];
        var groupBys = groups.Select(group => $"SELECT {group}, o, count(*) FROM t GROUP BY ALL;");
        string baseline = string.Concat(groupBys);

        void Case(string name, Func<int, string> label, string outcome, double? target)
        {
            var groupColumns = groups.Select((group, index) => $"{label(index)} AS {group}");
            Fill(db, rows, $"{string.Join(", ", groupColumns)}, {outcome} AS o");
            Comparison.Print(
                $"audit of 4 criteria, {name}, {rows / 1e6}M rows",
                () => db.Run(baseline),
                () => db.Run("FROM unfairness_audit('t', ['a ~ o', 'b ~ o', 'c ~ o', 'd ~ o'], 1)"),
                target);
        }

        static string FewIntegers(int index) => Label(2 + index, index);
        static string FewTexts(int index) => $"'label ' || {FewIntegers(index)}";
        string binary = Label(2, 9);
        Case("few text labels", FewTexts, $"'label ' || {binary}", 0.6);
        Case("few integer labels", FewIntegers, binary, 0.6);
        Case("few text labels and a boolean outcome", FewTexts, $"{binary} = 1", 0.6);
        Case("12 integer labels each", index => Label(12, index), binary, 0.6);
        Case("25 integer labels each", index => Label(25, index), binary, 1.05);
        Case("1,000 integer labels each", index => Label(1000, index), binary, 1.05);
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
        db.Run($"""
            CREATE TABLE adult AS
            SELECT person.* FROM range({scale}) copies(i), read_csv('{Adult}') AS person ORDER BY i
            """);
        Criterion[] criteria =
            ["education-num ~ income", "sex ~ income", "race ~ income", "sex ~ income | hours-per-week"];
        foreach (Criterion criterion in criteria)
        {
            CompareMaxSat(db, criterion, chunkSize: null, scale);
            CompareMaxSat(db, criterion, chunkSize: 100, scale);
        }
    }

    /// <summary>A million distinct rows, repeated, since making text is slower than counting it.</summary>
    public static void Fill(DuckDBConnection db, long rows, string columns)
    {
        int copies = (int)(rows / 1_000_000);
        var inserts = Enumerable.Repeat("INSERT INTO t FROM seed;", copies - 1);
        db.Run($"""
            DROP TABLE IF EXISTS t;
            CREATE OR REPLACE TABLE seed AS SELECT {columns} FROM range(1000000) rows(i);
            CREATE TABLE t AS FROM seed;
            {string.Concat(inserts)}
            """);
    }

    private static void CompareMaxSat(DuckDBConnection db, Criterion criterion, long? chunkSize, int scale)
    {
        string[] columns = [.. criterion.Protected, .. criterion.Outcome, .. criterion.Admissible];
        var quoted = columns.Select(column => $"\"{column}\"");
        string groupBy = $"SELECT {string.Join(", ", quoted)}, count(*) FROM adult GROUP BY ALL";
        var options = new MeasureOptions { Method = "maxsat", ChunkSize = chunkSize };

        double bare = WarmSeconds(() => db.Run(groupBy));
        double seconds = WarmSeconds(() => db.RepairUnfairness("adult", criterion, 1, options));

        string method = chunkSize is null ? "maxsat" : "maxsat in chunks";
        string escaped = criterion.ToString().Replace("|", @"\|");
        string figures = $"{bare:F3} | {seconds:F3} | {seconds / bare:F0}";
        string verdict = scale > 1 ? "" : Comparison.Verdict("0.1 s", met: seconds < 0.1);
        Console.WriteLine($"| {method}, `{escaped}` | {figures} | {verdict} | |");
    }

    private static void FillFewCells(DuckDBConnection db, int scale, string prefix)
    {
        string FourLabels(int salt) => prefix + Label(4, salt);
        Fill(db, Rows * scale, $"{FourLabels(1)} AS p, {FourLabels(2)} AS o, {FourLabels(3)} AS a");
    }

    private static void FewCellCases(DuckDBConnection db, int scale, string name, string catalog)
    {
        foreach (var (kind, prefix) in new[] { ("text", "'label ' || "), ("integer", "") })
        {
            FillFewCells(db, scale, prefix);
            string shape = $"{name}64 {kind} cells, {20 * scale}M rows";
            CompareMeasures(db, Measures, shape, catalog, conditional: true, 1.1);
        }
    }

    private static void CompareMeasures(
        DuckDBConnection db, string[] functions, string name, string catalog, bool conditional, double? target)
    {
        string columns = conditional ? "p, o, a" : "p, o";
        string admissible = conditional ? "'a'" : "NULL";
        foreach (string function in functions)
        {
            string measure = function.Split('_')[0];
            Comparison.Print(
                $"{measure}, {name}",
                () => db.Run($"SELECT {columns}, count(*) FROM t GROUP BY ALL"),
                () => db.Run($"FROM {catalog}{function}('t', 'p', 'o', {admissible}, 1)"),
                target);
        }
    }
}

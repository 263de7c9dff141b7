using System.Diagnostics;
using DpUnfairnessSql.Testing;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>
/// Whole runs of dpfair, start-up included. A file's baseline is a run that has DuckDB's reader
/// group it directly.
/// </summary>
internal static class CommandLine
{
    private const string EmptyDatabase = "empty.duckdb";

    public static void Run(int scale)
    {
        using var folder = new TempFolder();
        WriteFiles(folder, scale);
        CompareStartUp(folder[EmptyDatabase]);
        CompareOnFile(folder, "csv", scale);
        CompareOnFile(folder, "parquet", scale);
        CompareManyChecks(folder);
        CompareProxySearch(folder);
    }

    private static void WriteWideFile(string path, int rows, int columns)
    {
        using var db = Connect();
        var labels = Enumerable.Range(0, columns).Select(column => $"'v' || {Label(3, column + 1)} AS c{column}");
        db.Run($"COPY (SELECT {string.Join(", ", labels)} FROM range({rows}) rows(i)) TO '{path}'");
    }

    private static void CompareManyChecks(TempFolder folder)
    {
        const string Top = "source: checks.csv\nepsilon: 100\nmeasure: parity_gap\nthreshold: 0.5\nchecks:\n";
        static string Check(int i) => $"  - {{criterion: c{i % 10} ~ c{10 + (i / 10)}, favorable: v0}}\n";

        WriteWideFile(folder["checks.csv"], 200_000, 20);
        string one = folder.Write("one.yml", Top + Check(0));
        string many = folder.Write("many.yml", Top + string.Concat(Enumerable.Range(0, 100).Select(Check)));
        const string Case = "a policy of 100 checks against one, csv, 200,000 rows";
        Comparison.Print(Case, () => Dpfair("check", one), () => Dpfair("check", many), 5);
    }

    private static void CompareProxySearch(TempFolder folder)
    {
        void Audit(string criterion) => Dpfair("audit", folder["wide.csv"], "--criterion", criterion, "--epsilon", "1");

        WriteWideFile(folder["wide.csv"], 10_000, 201);
        const string Case = "`c0 ~ *` on 200 columns against one of them, csv, 10,000 rows";
        Comparison.Print(Case, () => Audit("c0 ~ c1"), () => Audit("c0 ~ *"), null);
    }

    private static void WriteFiles(TempFolder folder, int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        db.Run($"ATTACH '{folder[EmptyDatabase]}' AS empty; DETACH empty");
        InDuckDb.Fill(db, 5_000_000 * scale, $"""
            i AS id,
            'group ' || {Label(4, 1)} AS p,
            'outcome ' || {Label(4, 2)} AS o,
            {Label(70, 3)} AS age,
            'occupation ' || {Label(14, 4)} AS job
            """);
        db.Run($"COPY t TO '{folder["t.csv"]}'; COPY t TO '{folder["t.parquet"]}'");
    }

    private static void CompareStartUp(string emptyDatabase)
    {
        static void Version() => Dpfair("--version");
        static void Readme() => Dpfair("query", "FROM tvd_unfairness('adult', 'sex', 'income', NULL, 1.0)");
        void SelectOne() => Dpfair("query", "SELECT 1", "--database", emptyDatabase);

        Comparison.Print("start-up: `SELECT 1` against `--version`", Version, SelectOne, null);
        Comparison.Print("start-up: the README's query against `--version`", Version, Readme, null);
    }

    private static void CompareOnFile(TempFolder folder, string format, int scale)
    {
        const string Tvd = "FROM tvd_unfairness('people', 'p', 'o', NULL, 1)";
        string file = folder[$"t.{format}"];
        string groupBy = $"SELECT p, o, count(*) FROM '{file}' GROUP BY ALL";
        void Bare() => Dpfair("query", groupBy, "--database", folder[EmptyDatabase]);
        void Audit() => Dpfair("audit", file, "--criterion", "p ~ o", "--epsilon", "1");
        void Query() => Dpfair("query", Tvd, "--table", $"people={file}");

        string input = $"{format}, {5 * scale}M rows";
        Comparison.Print($"`dpfair audit`, {input}", Bare, Audit, null);
        Comparison.Print($"`dpfair query --table`, {input}", Bare, Query, null);
    }

    private static void Dpfair(params string[] arguments)
    {
        string program = typeof(Cli.Commands.Dpfair).Assembly.Location;
        var start = new ProcessStartInfo("dotnet", [program, .. arguments]) { RedirectStandardOutput = true };
        using var process = Process.Start(start);
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"dpfair {string.Join(' ', arguments)} failed");
        }
    }
}

using System.Diagnostics;
using DpUnfairnessSql.Testing;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>Whole runs of dpfair, start-up included. A file's baseline is a run that has DuckDB's reader group it directly.</summary>
internal static class CommandLine
{
    public static void Run(int scale)
    {
        using var folder = new TempFolder();
        string empty = folder["empty.duckdb"];
        using (var db = Connect())
        using (new Storage(db, scale))
        {
            db.Run($"ATTACH '{empty}' AS empty; DETACH empty");
            InDuckDb.Fill(db, 5_000_000 * scale, $"i AS id, 'group ' || {Label(4, 1)} AS p, 'outcome ' || {Label(4, 2)} AS o, {Label(70, 3)} AS age, 'occupation ' || {Label(14, 4)} AS job");
            db.Run($"COPY t TO '{folder["t.csv"]}'; COPY t TO '{folder["t.parquet"]}'");
        }

        Comparison.Print("start-up: `SELECT 1` against `--version`", () => Dpfair("--version"), () => Dpfair("query", "SELECT 1", "--database", empty), null);
        Comparison.Print("start-up: the README's query against `--version`", () => Dpfair("--version"), () => Dpfair("query", "FROM tvd_unfairness('adult', 'sex', 'income', NULL, 1.0)"), null);
        foreach (string format in new[] { "csv", "parquet" })
        {
            string file = folder[$"t.{format}"];
            void Bare() => Dpfair("query", $"SELECT p, o, count(*) FROM '{file}' GROUP BY ALL", "--database", empty);
            Comparison.Print($"`dpfair audit`, {format}, {5 * scale}M rows", Bare, () => Dpfair("audit", file, "--criterion", "p ~ o", "--epsilon", "1"), null);
            Comparison.Print($"`dpfair query --table`, {format}, {5 * scale}M rows", Bare, () => Dpfair("query", "FROM tvd_unfairness('people', 'p', 'o', NULL, 1)", "--table", $"people={file}"), null);
        }
    }

    private static void Dpfair(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("dotnet", [typeof(Cli.Dpfair).Assembly.Location, .. arguments]) { RedirectStandardOutput = true });
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"dpfair {string.Join(' ', arguments)} failed");
        }
    }
}

using DpUnfairnessSql.Testing;
using DuckDB.NET.Data;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>Group rates, the ratio gate and <c>sampling</c> against DuckDB's own GROUP BY.</summary>
internal static class Rates
{
    private const long Rows = 20_000_000;

    public static void Run(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        FewCells(db, scale, "text", prefix: "'label ' || ", favorable: "'label 1'");
        FewCells(db, scale, "integer", prefix: "", favorable: "1");

        long side = (long)Math.Sqrt(1_000_000 * scale);
        string square = $"{Label(side, 1)} AS p, {Label(side, 2)} AS o";
        string strata = $"{Label(2, 1)} AS p, {Label(2, 2)} AS o, {Label(250_000 * scale, 3)} AS a";
        Sampling(db, scale, "one stratum", square, conditional: false);
        Sampling(db, scale, "2 x 2 strata", strata, conditional: true);
    }

    public static void RunAmounts(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        foreach ((string kind, string prefix) in new[] { ("text", "'label ' || "), ("integer", "") })
        {
            string groups = $"{prefix}{Label(4, 1)} AS p, {prefix}{Label(4, 3)} AS a";
            InDuckDb.Fill(db, Rows * scale, $"{groups}, CAST(hash(i) % 20000000 AS DOUBLE) / 100 AS o");
            Comparison.Print(
                $"group_rates with max_value, 16 {kind} groups, {20 * scale}M rows",
                () => db.Run("SELECT p, a, count(*), sum(o) FROM t GROUP BY ALL"),
                () => db.Run("FROM group_rates('t', 'p', 'o', 'a', 1, max_value := 150000)"),
                1.3);
        }
    }

    private static void FewCells(DuckDBConnection db, int scale, string kind, string prefix, string favorable)
    {
        string FourLabels(int salt) => prefix + Label(4, salt);
        InDuckDb.Fill(db, Rows * scale, $"{FourLabels(1)} AS p, {FourLabels(2)} AS o, {FourLabels(3)} AS a");

        void Case(string name, string call) => Comparison.Print(
            $"{name}, 64 {kind} cells, {20 * scale}M rows",
            () => db.Run("SELECT p, o, a, count(*) FROM t GROUP BY ALL"),
            () => db.Run($"FROM {call}"),
            1.1);

        const string Positional = "'t', 'p', 'o', 'a', 1";
        Case("group_rates", $"group_rates({Positional}, favorable := {favorable})");
        Case("ratio gate", $"fairness_gate({Positional}, 0.8, measure := 'impact_ratio', favorable := {favorable})");
    }

    private static void Sampling(DuckDBConnection db, int scale, string shape, string columns, bool conditional)
    {
        db.Run($"CREATE OR REPLACE TABLE t AS SELECT {columns} FROM range({Rows * scale}) rows(i)");
        string grouped = conditional ? "p, o, a" : "p, o";
        string admissible = conditional ? "'a'" : "NULL";
        Comparison.Print(
            $"tvd with sampling, {scale}M cells in {shape}, {20 * scale}M rows",
            () => db.Run($"SELECT {grouped}, count(*) FROM t GROUP BY ALL"),
            () => db.Run($"FROM tvd_unfairness('t', 'p', 'o', {admissible}, 1, sampling := true)"),
            2);
    }
}

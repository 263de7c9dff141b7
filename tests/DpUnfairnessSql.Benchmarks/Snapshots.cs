using DpUnfairnessSql.Testing;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>Taking a snapshot, and asking a question of the largest one.</summary>
internal static class Snapshots
{
    public static void Run(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        long rows = 20_000_000L * scale;
        foreach ((string kind, string prefix) in new[] { ("text", "'label ' || "), ("integer", "") })
        {
            string FourLabels(int salt) => prefix + Label(4, salt);
            InDuckDb.Fill(db, rows, $"{FourLabels(1)} AS p, {FourLabels(2)} AS o, {FourLabels(3)} AS a");
            Comparison.Print(
                $"snapshot, 64 {kind} cells, {20 * scale}M rows",
                () => db.Run("SELECT p, o, a, count(*) FROM t GROUP BY ALL"),
                () => db.Run("FROM fairness_snapshot('t', ['p', 'o', 'a'], 1)"),
                1.15);

            string labels = $"[{string.Join(", ", Enumerable.Range(0, 4).Select(label => prefix + label))}]";
            string declared = $"{{p: {labels}, o: {labels}, a: {labels}}}";
            Comparison.Print(
                "the same with declared labels",
                () => db.Run("SELECT p, o, a, count(*) FROM t GROUP BY ALL"),
                () => db.Run($"FROM fairness_snapshot('t', ['p', 'o', 'a'], 1, labels := {declared})"),
                1.15);
        }

        // Each column gains an (other), which makes 100,000 rows.
        string Text(int labels, int salt) => $"'label ' || {Label(labels, salt)}";
        InDuckDb.Fill(db, rows, $"{Text(4, 1)} AS p, {Text(3, 2)} AS o, {Text(49, 3)} AS a, {Text(99, 4)} AS b");
        db.Run("CREATE TABLE s AS FROM fairness_snapshot('t', ['p', 'o', 'a', 'b'], 1)");
        void Ask(string source, int epsilon) =>
            db.Run($"FROM group_rates('{source}', 'p', 'o', NULL, {epsilon}, favorable := 'label 1')");
        Comparison.Print("a snapshot of 100,000 rows against its table", () => Ask("t", 1), () => Ask("s", 0), 1);
    }
}

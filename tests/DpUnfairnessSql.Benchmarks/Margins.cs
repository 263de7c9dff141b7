using DpUnfairnessSql.Testing;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>The margin's speed, and a year of a lender's daily monitor.</summary>
internal static class Margins
{
    private const int Days = 365;
    private const int Window = 90;
    private const int TurningDay = 200;
    private const string Options = "0.8, measure := 'impact_ratio', method := 'margin', favorable := ";

    public static void Run(int scale)
    {
        using var db = Connect();
        using var storage = new Storage(db);
        foreach ((string kind, string prefix, string good) in new[] { ("text", "'label ' || ", "'label 1'"), ("integer", "", "1") })
        {
            string FourLabels(int salt) => prefix + Label(4, salt);
            InDuckDb.Fill(db, 20_000_000L * scale, $"{FourLabels(1)} AS p, {FourLabels(2)} AS o, {FourLabels(3)} AS a");
            Comparison.Print(
                $"margin, 64 {kind} cells, {20 * scale}M rows",
                () => db.Run("SELECT p, o, a, count(*) FROM t GROUP BY ALL"),
                () => db.Run($"FROM fairness_gate('t', 'p', 'o', 'a', 1, {Options}{good})"),
                1.15);
        }

        void Gate(string table) =>
            db.Run($"FROM fairness_gate('{table}', 'p', 'o', NULL, 1, {Options}1, weight := 'n')");

        db.Run("""
            CREATE TABLE many AS SELECT i // 2 AS p, i % 2 AS o, 20 + hash(i) % 100 AS n FROM range(200000) AS cells(i);
            CREATE TABLE fewer AS FROM many WHERE p < 10000
            """);
        Comparison.Print(
            "margin, 100,000 groups in a stratum against 10,000", () => Gate("fewer"), () => Gate("many"), 12);
    }

    public static void Monitor()
    {
        foreach (string region in new[] { "no region", "North", "South", "Islands" })
        {
            Console.WriteLine($"| monitor, {region} unfair from day {TurningDay} | {Year(region)} | | | | |");
        }
    }

    /// <summary>Each day has 200 applicants in the North, 80 in the South and 20 on the Islands. 60% are approved.</summary>
    private static string Year(string unfairRegion)
    {
        using var folder = new TempFolder();
        var ledger = BudgetLedger.OpenOrCreate(folder["loans.ledger"], epsilon: 1);
        using var db = Connect();
        db.RegisterUnfairnessFunctions(new() { Ledger = ledger });
        db.Run($"""
            CREATE TABLE loans AS
            SELECT
                i // 300 - {Window - 1} AS day,
                CASE WHEN i % 300 < 200 THEN 'North' WHEN i % 300 < 280 THEN 'South' ELSE 'Islands' END AS region,
                hash(i, 'sex') % 2 = 0 AS is_woman,
                is_woman AND region = '{unfairRegion}' AND day >= {TurningDay} AS is_slighted,
                hash(i, 'luck') % 10 < if(is_slighted, 3, 6) AS approved
            FROM range({300 * (Days + Window)}) AS applicants(i)
            """);
        var daily = new MeasureOptions
        {
            Measure = "impact_ratio",
            Favorable = true,
            Per = ["region"],
            Monitor = "daily",
            Alarm = "fail",
        };
        for (int day = 1; day <= Days; day++)
        {
            var recent = new Dictionary<string, ValueMatch> { ["day"] = ValueMatch.Range(day + 1 - Window, day + 1) };
            if (db.FairnessGate("loans", "is_woman ~ approved", 1, 0.8, daily with { Filter = recent }).Verdict != Verdict.Quiet)
            {
                return $"alarm on day {day}, for epsilon {ledger.Status().EpsilonSpent}";
            }
        }

        return $"quiet on all {Days} days, for epsilon {ledger.Status().EpsilonSpent}";
    }
}

using DpUnfairnessSql.Testing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>Times work against its baseline in turns, so that both meet the same machine, and prints a row for each.</summary>
internal static class Comparison
{
    private const double SecondsPerCase = 10;

    public static void Print(string name, Action baseline, Action ours, double? target, int? rounds = null)
    {
        double warmUp = Timing.Seconds(baseline) + Timing.Seconds(ours);
        rounds ??= (int)Math.Clamp(SecondsPerCase / warmUp, warmUp < 3 ? 9 : 3, 41);
        long allocated = 0;
        var times = Enumerable.Range(0, rounds.Value).Select(_ =>
        {
            double bare = Timing.Seconds(baseline);
            long before = GC.GetTotalAllocatedBytes(precise: true);
            double measured = Timing.Seconds(ours);
            allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
            return (Bare: bare, Ours: measured);
        }).ToArray();

        double ratio = times.Select(round => round.Ours / round.Bare).Median();
        string verdict = target is null ? "" : $"{target}: {(ratio <= target ? "met" : "**missed**")}";
        Console.WriteLine($"| {name} | {times.Select(round => round.Bare).Median():F3} | {times.Select(round => round.Ours).Median():F3} | {ratio:F2} | {verdict} | {allocated / 1e6:F2} |");
    }

    public static string Setting(string variable)
    {
        string value = Environment.GetEnvironmentVariable(variable);
        if (value is null)
        {
            Console.Error.WriteLine($"skipped a group: {variable} is not set");
        }

        return value;
    }
}

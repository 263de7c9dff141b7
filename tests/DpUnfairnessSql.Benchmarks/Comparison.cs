using DpUnfairnessSql.Testing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>Times work against its baseline in turns, so that both meet the same machine, and prints a row for each.</summary>
internal static class Comparison
{
    private const double SecondsPerCase = 10;

    public static void Print(string name, Action baseline, Action ours, double? target, int? rounds = null)
    {
        long allocated = 0;
        (double Bare, double Ours) Round()
        {
            double bare = Timing.Seconds(baseline);
            long before = GC.GetTotalAllocatedBytes(precise: true);
            double measured = Timing.Seconds(ours);
            allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
            return (bare, measured);
        }

        // The first round is a warm-up, unless it is so long that warming up is no part of it.
        var first = Round();
        double seconds = first.Bare + first.Ours;
        (double Bare, double Ours)[] times = seconds > 4
            ? [first, Round(), Round()]
            : [.. Enumerable.Range(0, rounds ?? (int)Math.Clamp(SecondsPerCase / seconds, 9, 41)).Select(_ => Round())];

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

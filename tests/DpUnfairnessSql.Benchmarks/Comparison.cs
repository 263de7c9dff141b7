using DpUnfairnessSql.Testing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>Times work and its baseline in turns, so that both meet the same machine.</summary>
internal static class Comparison
{
    private const double SecondsPerCase = 3;
    private const double SecondsOfALongRound = 2;

    public static void Print(string name, Action baseline, Action ours, double? target, int? rounds = null)
    {
        Round[] timed = TimeRounds(baseline, ours, rounds);
        double bareSeconds = timed.Select(round => round.Bare).Median();
        double ourSeconds = timed.Select(round => round.Ours).Median();
        double ratio = timed.Select(round => round.Ours / round.Bare).Median();
        double megabytes = timed[^1].AllocatedBytes / 1e6;

        string verdict = target is null ? "" : Verdict($"{target}", met: ratio <= target);
        string figures = $"{bareSeconds:F3} | {ourSeconds:F3} | {ratio:F2}";
        Console.WriteLine($"| {name} | {figures} | {verdict} | {megabytes:F2} |");
    }

    public static string Verdict(string target, bool met) => met ? $"{target}: met" : $"{target}: **missed**";

    public static string Setting(string variable)
    {
        string value = Environment.GetEnvironmentVariable(variable);
        if (value is null)
        {
            Console.Error.WriteLine($"skipped a group: {variable} is not set");
        }

        return value;
    }

    private static Round[] TimeRounds(Action baseline, Action ours, int? rounds)
    {
        Round Next() => TimeRound(baseline, ours);

        // The first round is a warm-up, unless it is so long that warming up is no part of it.
        Round first = Next();
        double seconds = first.Bare + first.Ours;
        if (seconds > SecondsOfALongRound)
        {
            return [first, Next(), Next()];
        }

        int count = rounds ?? (int)Math.Clamp(SecondsPerCase / seconds, 3, 41);
        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }

    private static Round TimeRound(Action baseline, Action ours)
    {
        double bareSeconds = Timing.Seconds(baseline);
        long before = GC.GetTotalAllocatedBytes(precise: true);
        double ourSeconds = Timing.Seconds(ours);
        long allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        return new Round(bareSeconds, ourSeconds, allocated);
    }

    private readonly record struct Round(double Bare, double Ours, long AllocatedBytes);
}

using System.Diagnostics;

namespace DpUnfairnessSql.Measures;

/// <summary>When a call must give up: on cancellation, or, for the solvers, at its timeout.</summary>
internal sealed class Deadline(double seconds, CancellationToken cancellation, long? start = null)
{
    private readonly long _start = start ?? Stopwatch.GetTimestamp();

    public CancellationToken Cancellation { get; } = cancellation;

    public double SecondsLeft => seconds - Stopwatch.GetElapsedTime(_start).TotalSeconds;

    public void ThrowIfPassed()
    {
        Cancellation.ThrowIfCancellationRequested();
        if (SecondsLeft <= 0)
        {
            throw UnfairnessException.Of(
                ProblemCode.LimitExceeded,
                "timeout",
                column: null,
                $"MaxSAT proved no optimum within {seconds.ToText()} s",
                $"Raise {new Mention("timeout")}, set {new Mention("chunk_size")}, use bins, " +
                $"or use {new Mention("method", "'proportional'")}");
        }
    }
}

using System.Diagnostics;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>A run's streams. Results go to the output; progress, warnings and errors go to the other.</summary>
internal sealed class Terminal(TextReader input, TextWriter output, TextWriter errors, bool isInteractive, CancellationToken cancellation)
{
    private const string EraseLine = "\r\e[K";

    private readonly Lock _errorsLock = new();
    private bool _showsProgress;

    public TextReader Input { get; } = input;

    public TextWriter Output { get; } = output;

    public CancellationToken Cancellation { get; } = cancellation;

    public void Say(string message)
    {
        lock (_errorsLock)
        {
            EraseProgress();
            errors.WriteLine(string.Join('\n', message.Split('\n').Select(Printable.Text)));
        }
    }

    /// <summary>Shows a line with the time so far, on a terminal, once the work has taken long enough to need one.</summary>
    public T WithProgress<T>(string activity, Func<T> work)
    {
        if (!isInteractive)
        {
            return work();
        }

        long start = Stopwatch.GetTimestamp();
        var ticks = new Timer(_ => ShowProgress(activity, Stopwatch.GetElapsedTime(start)), null, dueTime: 700, period: 150);
        try
        {
            return work();
        }
        finally
        {
            ticks.DisposeAsync().AsTask().Wait(CancellationToken.None);
            lock (_errorsLock)
            {
                EraseProgress();
            }
        }
    }

    private void ShowProgress(string activity, TimeSpan elapsed)
    {
        lock (_errorsLock)
        {
            errors.Write($"{EraseLine}{@"|/-\"[(int)(elapsed.TotalMilliseconds / 150 % 4)]} {Printable.Text(activity)}, {elapsed.TotalSeconds:0} s (Ctrl-C stops)");
            _showsProgress = true;
        }
    }

    private void EraseProgress()
    {
        errors.Write(_showsProgress ? EraseLine : "");
        _showsProgress = false;
    }
}

using System.Diagnostics;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>A run's streams. Results go to the output, and all else goes with the errors.</summary>
internal sealed class Terminal(
    TextReader input,
    TextWriter output,
    TextWriter errors,
    bool isInteractive,
    CancellationToken cancellation)
{
    private const string EraseLine = "\r\e[K";
    private const string Spinner = @"|/-\";

    private static readonly TimeSpan ProgressDelay = TimeSpan.FromMilliseconds(700);
    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromMilliseconds(150);

    private readonly Lock _errorsLock = new();
    private bool _showsProgress;

    public TextReader Input { get; } = input;

    public TextWriter Output { get; } = output;

    /// <summary>The output, for a result that must arrive: writing fails if a pipe has lost its reader.</summary>
    public TextWriter WatchedOutput => OpenPipe?.Invoke() ?? Output;

    public Func<TextWriter?>? OpenPipe { private get; init; }

    /// <summary>Whether a result could not be written.</summary>
    public bool HasLostResult { get; private set; }

    /// <summary>Whether a message could not be written. That stops no result.</summary>
    public bool HasLostMessage { get; private set; }

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>Says something in passing.</summary>
    public void Say(string message) => Write(PythonCaller.IsCalling ? PythonCaller.Message("note", message) : message);

    public void Say(Severity severity, string message, Problem? problem = null)
    {
        string kind = severity.ToString().ToLowerInvariant();
        Write(PythonCaller.IsCalling ? PythonCaller.Message(kind, message, problem) : $"{kind}: {message}");
    }

    /// <summary>An exit code cannot tell a pass from a quiet monitor, or say why.</summary>
    public void TellPython(Verdict verdict, string sentence)
    {
        if (PythonCaller.IsCalling)
        {
            Write(PythonCaller.Message(verdict.ToString().ToLowerInvariant(), sentence));
        }
    }

    public void SayLost(string message)
    {
        HasLostResult = true;
        Say(Severity.Error, message);
    }

    /// <summary>
    /// Gives a run this terminal for its progress, and for its notes and warnings in the user's own notation.
    /// </summary>
    public RunContext ContextFor(Notation notation) => new(Cancellation)
    {
        Notify = problem => Say(problem.Severity, problem.ToString(PythonCaller.Adapted(notation)), problem),
        ShowProgress = activity => isInteractive ? new Progress(this, activity) : null,
    };

    private void Write(string message)
    {
        IEnumerable<string> lines = message.Split('\n').Select(Printable.Text);
        lock (_errorsLock)
        {
            try
            {
                EraseProgress();
                errors.WriteLine(string.Join('\n', lines));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                HasLostMessage = true;
            }
        }
    }

    private void ShowProgress(string activity, long start)
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        int frame = (int)(elapsed / ProgressPeriod % Spinner.Length);
        string status = $"{Printable.Text(activity)}, {elapsed.TotalSeconds:0} s";
        lock (_errorsLock)
        {
            errors.Write($"{EraseLine}{Spinner[frame]} {status} (Ctrl-C stops)");
            _showsProgress = true;
        }
    }

    private void EraseProgress()
    {
        errors.Write(_showsProgress ? EraseLine : "");
        _showsProgress = false;
    }

    /// <summary>Shows the time so far, once the work has taken a while.</summary>
    private sealed class Progress : IDisposable
    {
        private readonly Terminal _terminal;
        private readonly Timer _ticks;

        public Progress(Terminal terminal, string activity)
        {
            long start = Stopwatch.GetTimestamp();
            _terminal = terminal;
            _ticks = new(_ => terminal.ShowProgress(activity, start), null, ProgressDelay, ProgressPeriod);
        }

        public void Dispose()
        {
            // This waits for a tick that is under way, so that none follows the erasing.
            _ticks.DisposeAsync().AsTask().Wait(CancellationToken.None);
            lock (_terminal._errorsLock)
            {
                _terminal.EraseProgress();
            }
        }
    }
}

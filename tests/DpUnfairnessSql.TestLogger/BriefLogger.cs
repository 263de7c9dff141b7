using System.Collections.Concurrent;
using Microsoft.VisualStudio.TestPlatform.ObjectModel;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Client;

namespace DpUnfairnessSql.TestLogger;

/// <summary>Prints each failure in full, and each reason for skipping once.</summary>
/// <remarks>The console logger either lists every skip or, when quiet, drops a failure's message.</remarks>
[FriendlyName("brief")]
[ExtensionUri("logger://DpUnfairnessSql/Brief")]
public sealed class BriefLogger : ITestLogger
{
    private readonly ConcurrentQueue<string> _skipReasons = new();

    public void Initialize(TestLoggerEvents events, string testRunDirectory)
    {
        events.TestResult += (_, report) => Record(report.Result);
        events.TestRunComplete += (_, _) => PrintSkips();
    }

    private static void PrintFailure(TestResult result)
    {
        string[] parts =
        [
            $"Failed {result.DisplayName}",
            result.ErrorMessage,
            result.ErrorStackTrace,
            .. result.Messages.Select(message => message.Text),
        ];
        Console.WriteLine(string.Join(Environment.NewLine, parts));
    }

    private void Record(TestResult result)
    {
        if (result.Outcome == TestOutcome.Failed)
        {
            PrintFailure(result);
        }
        else if (result.Outcome == TestOutcome.Skipped)
        {
            _skipReasons.Enqueue(result.ErrorMessage ?? "no reason was given");
        }
    }

    private void PrintSkips()
    {
        foreach (var (reason, count) in _skipReasons.CountBy(reason => reason).OrderBy(skip => skip.Key))
        {
            Console.WriteLine($"  {count} skipped: {reason}");
        }
    }
}

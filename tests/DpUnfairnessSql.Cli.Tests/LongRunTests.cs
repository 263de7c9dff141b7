using DpUnfairnessSql.Cli.Output;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class LongRunTests
{
    [Fact]
    public void Long_work_shows_progress_on_a_terminal_and_erases_it()
    {
        var errors = new StringWriter();
        var terminal = new Terminal(
            TextReader.Null, TextWriter.Null, errors, isInteractive: true, CancellationToken.None);
        bool HasShownProgress() => errors.GetStringBuilder().Length > 0;
        bool WaitForProgress() => SpinWait.SpinUntil(HasShownProgress, TimeSpan.FromMinutes(1));

        Assert.True(terminal.ContextFor(Notation.CommandLine).WithProgress("Counting", WaitForProgress));
        Assert.Matches(@"Counting, \d+ s \(Ctrl-C stops\)\r\e\[K$", errors.ToString());
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void A_signal_stops_endless_counting_and_leaves_no_copy_of_the_data()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals");
        using var folder = new TempFolder();
        string temp = Directory.CreateDirectory(folder["temp"]).FullName;
        string file = folder.Write("t.csv", "a,b\nx,1\n");
        string started = folder["started"];
        string sql = $"""
            COPY t TO '{started}';
            CREATE VIEW v AS SELECT i % 2 AS p, i % 3 AS o FROM range(1000000000000000) r(i);
            FROM tvd_unfairness('v', 'p', 'o', NULL, 1)
            """;
        var process = Start(["query", sql, "--table", $"t={file}"], ("TMPDIR", temp));
        Child.WaitUntil(() => File.Exists(started));

        // SIGTERM takes the path of Ctrl-C, and what a shell starts in the background ignores SIGINT.
        Child.Start("sh", ["-c", $"kill -TERM {process.Id}"]).Finish();

        process.Finish().Refused(130, "stopped");
        Assert.Empty(Directory.GetDirectories(temp, "dpfair-*"));
    }
}

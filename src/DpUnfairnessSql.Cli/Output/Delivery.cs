using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Writes a result that has been paid for to each of its places, whatever becomes of the others.</summary>
internal static class Delivery
{
    public static void Print(Terminal terminal, Action<TextWriter> print)
    {
        TextWriter output = terminal.WatchedOutput;
        Attempt(terminal, "standard output", () =>
        {
            print(output);
            output.Flush();
        });
    }

    /// <summary>Does nothing if no page was asked for.</summary>
    public static void Report(Terminal terminal, ReportFile? report, Func<string> html)
    {
        if (report is null)
        {
            return;
        }

        Attempt(terminal, $"the report '{report.Name}'", () =>
        {
            report.Write(html());
            terminal.Say($"wrote {report.Name}");
        });
    }

    public static void Save(Terminal terminal, SnapshotOutput output, TakenSnapshot snapshot) =>
        Attempt(terminal, $"the snapshot '{output.Name}'", () =>
        {
            output.Write(snapshot);
            terminal.Say($"wrote {output.Name}");
        });

    private static void Attempt(Terminal terminal, string place, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // For a closed descriptor, the outer message speaks of access to a path.
            terminal.SayLost($"cannot write {place}: {error.GetBaseException().Message}");
        }
    }
}

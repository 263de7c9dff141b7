using DpUnfairnessSql.Cli.Report;
using static DpUnfairnessSql.Cli.Report.Explanations;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Prints an audit for a person to read.</summary>
internal static class AuditPrinter
{
    public static void Print(Audit audit, TextWriter output)
    {
        string[] lines =
        [
            $"{Printable.Text(audit.Title)}: {audit.RowCount:N0} rows",
            "",
            .. ResultPrinter.Aligned(
                ["criterion", "measure", "value", IntervalHeading(audit), "epsilon"],
                [.. audit.Measures.Select(row => new[] { row.Criterion, row.Measure, Figure(row.Value), Interval(row), Figure(row.Epsilon) })],
                column => column >= 2),
            "",
            .. Explanations.Of(audit).Select(explained => $"{explained.Measure,-7} {explained.HowToRead}"),
            "",
            Spending(audit),
            .. audit.IsPrivate ? [Remaining(audit)] : Array.Empty<string>(),
        ];
        output.Write(string.Join('\n', lines) + '\n');
    }
}

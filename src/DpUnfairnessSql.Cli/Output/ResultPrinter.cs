using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
    JUnit,
    Markdown,
}

/// <summary>Prints a result: rounded for people, or at full precision for programs.</summary>
internal static class ResultPrinter
{
    public static void Print(ResultTable result, OutputFormat format, TextWriter output)
    {
        // In a file or a pipe, each row stays on one line, where a script expects it.
        int width = output is ScreenWriter screen ? screen.Width : int.MaxValue;
        IEnumerable<string> lines = Lines(result, format, width);

        // CSV has no escapes of its own, so for a file or a pipe it stays exact.
        bool needsEscapes = format == OutputFormat.Csv && output is ScreenWriter;
        PrintLines(needsEscapes ? lines.Select(Printable.Text) : lines, output);
    }

    /// <summary>Ends each line with a line feed, on every system.</summary>
    public static void PrintLines(IEnumerable<string> lines, TextWriter output)
    {
        foreach (string line in lines)
        {
            output.Write(line);
            output.Write('\n');
        }
    }

    private static IEnumerable<string> Lines(ResultTable result, OutputFormat format, int width)
    {
        if (format == OutputFormat.Json)
        {
            return [PythonCaller.IsCalling ? JsonFormat.TypedTable(result) : JsonFormat.Table(result)];
        }

        if (result.Columns.Count == 0)
        {
            return [];
        }

        return format == OutputFormat.Csv ? CsvFormat.Lines(result) : TableFormat.Lines(result, width);
    }
}

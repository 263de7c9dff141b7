using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Prints checks, each with its verdict and its reason.</summary>
internal static class CheckPrinter
{
    private const string Indent = "  ";

    public static void Print(IReadOnlyList<CheckResult> checks, OutputFormat format, TextWriter output)
    {
        if (format is OutputFormat.Csv or OutputFormat.Json)
        {
            ResultPrinter.Print(ResultTables.Of(checks), format, output);
            return;
        }

        IEnumerable<string> lines = format switch
        {
            OutputFormat.JUnit => JUnitFormat.Lines(checks),
            OutputFormat.Markdown => MarkdownFormat.Lines(checks),
            _ => [.. checks.SelectMany(Paragraph), .. CheckWords.Closing(checks).SelectMany(Wrapping.Paragraph)],
        };
        ResultPrinter.PrintLines(lines, output);
    }

    private static IEnumerable<string> Paragraph(CheckResult check)
    {
        const int width = Wrapping.StandardWidth - 2;
        string heading = CheckWords.Heading(check);
        IEnumerable<string> reason = Wrapping.Lines(Printable.Text(check.Reason), width);
        IEnumerable<string> figures = Figures(check, width);
        IEnumerable<string> body = reason.Concat(figures).Select(line => (Indent + line).TrimEnd());
        return [.. Wrapping.Paragraph(heading), .. body, ""];
    }

    private static IEnumerable<string> Figures(CheckResult check, int width)
    {
        (GateResult Result, ShownFigure Figure)[] shown = ShownFigure.In(check);
        if (shown.Length == 0)
        {
            return [];
        }

        string[] headings = ["segment", "verdict", shown[0].Figure.Name, "from", "to", "threshold"];
        const int textColumns = 2;
        int first = check.HasSegments ? 0 : textColumns;
        IEnumerable<string[]> rows = shown.Select(row => CheckWords.Cells(row.Result, row.Figure)[first..]);
        return TableFormat.Lines(headings[first..], rows, column => column + first >= textColumns, width);
    }
}

using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Audits;
using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Cli.Output.Wrapping;
using static DpUnfairnessSql.Policies.Report.Findings.Explanations;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Prints an audit for a person to read.</summary>
internal static class AuditPrinter
{
    private const int MostGroups = 20;
    private const int ReadingIndent = 8;

    public static void Print(Audit audit, TextWriter output)
    {
        List<string> lines =
        [
            .. Finding.Of(audit).SelectMany(FindingLines),
            .. WorstFinding.Of(audit) is WorstFinding worst ? WorstLines(worst) : [],
            .. Paragraph($"{audit.Call.TableName}: {Population.Summary(audit)}"),
            "",
            .. audit.Rates is null ? [] : audit.Criteria.SelectMany(criterion => GroupTable(new(audit, criterion))),
            .. MeasureLines(audit),
            "",
            .. Readings(audit).SelectMany(reading => Reading(reading.Measure, reading.HowToRead)),
            "",
            .. Population.Terms(audit).SelectMany(Paragraph),
            .. Paragraph(Spending(audit)),
            .. audit.IsPrivate && !audit.ReadsSnapshot ? Paragraph(Remaining(audit.Budget)) : [],
        ];
        ResultPrinter.PrintLines(lines, output);
    }

    private static IEnumerable<string> Reading(string measure, string howToRead) =>
        Lines(Printable.Text(howToRead), StandardWidth - ReadingIndent)
            .Select((line, index) => (index == 0 ? measure : "").PadRight(ReadingIndent) + line);

    private static IEnumerable<string> FindingLines(Finding finding) =>
        finding.Paragraphs.Prepend(finding.Headline).SelectMany(text => Paragraph(text).Append(""));

    private static IEnumerable<string> WorstLines(WorstFinding worst) =>
    [
        .. FindingLines(new(worst.Headline, [worst.Explanation])),
        .. worst.Rows.Count == 0 ? [] : TableFormat.Lines(worst.Headings, worst.Rows, column => column > 0).Append(""),
    ];

    private static IEnumerable<string> GroupTable(Comparison comparison)
    {
        string[][] rows = [.. comparison.Groups.Take(MostGroups).Select(comparison.Cells)];
        int more = comparison.Groups.Count - rows.Length;
        string[] ending = more > 0 ? [$"And {more:N0} more. A --report has a longer list.", ""] : [""];
        IEnumerable<string> table = TableFormat.Lines(comparison.Headings, rows, column => column > 0);
        return rows.Length == 0 ? [] : [.. table, .. ending];
    }

    private static IEnumerable<string> MeasureLines(Audit audit)
    {
        string[][] rows = [.. audit.Measures.Select(row => MeasureTable.Cells(audit, row, row.Measure))];
        int textColumns = MeasureTable.TextColumns(audit);
        return TableFormat.Lines(MeasureTable.Headings(audit), rows, column => column >= textColumns);
    }
}

using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Cli.Output.Wrapping;
using static DpUnfairnessSql.Policies.Report.Findings.Explanations;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Prints an audit for the person who ran it: what the page says, and what to do next.</summary>
internal static class AuditPrinter
{
    private const int MostGroups = 20;
    private const int ReadingIndent = 8;

    public static void Print(Audit audit, TextWriter output)
    {
        var found = new AuditFindings(audit);
        Finding[] findings = found.WorstFirst();
        IEnumerable<string> FindingLines(Finding finding, int place)
        {
            bool isRepeated = findings.Take(place).Any(earlier => earlier.Advice == finding.Advice);
            return Spaced([finding.Headline, finding.Size, .. finding.Caveats, isRepeated ? "" : finding.Advice]);
        }

        List<string> lines =
        [
            .. findings.SelectMany(FindingLines),
            .. Paragraph($"{audit.Call.TableName}: {Population.Summary(audit)}"),
            "",
            .. found.Comparisons.Where(comparison => comparison.Groups.Count > 0).SelectMany(GroupLines),
            .. found.Search is { Groups.Count: > 0 } search ? TableFormat.Lines(search.Table).Append("") : [],
            .. TableFormat.Lines(MeasureTable.Of(audit, inWords: false)),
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

    private static IEnumerable<string> Spaced(IEnumerable<string> paragraphs) =>
        paragraphs.Where(text => text != "").SelectMany(text => Paragraph(text).Append(""));

    private static IEnumerable<string> GroupLines(Comparison comparison)
    {
        IEnumerable<GroupReading> listed = GroupTable.ByPlace(comparison.Groups.Take(MostGroups));
        int more = comparison.Groups.Count - MostGroups;
        string rest = more > 0 ? $"And {more:N0} more, which --groups --format csv lists. " : "";
        return
        [
            .. TableFormat.Lines(GroupTable.Narrow(comparison.Words, listed)),
            .. Paragraph(rest + new Unknowns(comparison).Sentence),
            "",
        ];
    }
}

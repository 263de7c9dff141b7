using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The table of an audit's measures, which the terminal and the page share.</summary>
internal static class MeasureTable
{
    /// <param name="audit">The audit.</param>
    /// <param name="inWords">Whether to spell out the criteria and the measures, for a reader of the page.</param>
    public static TextTable Of(Audit audit, bool inWords)
    {
        var prose = new Prose(audit.Call.Options);
        var questions = audit.Criteria.ToDictionary(criterion => $"{criterion}", Prose.Question);
        string value = audit.IsExact ? "value" : $"value ({Explanations.Interval(audit.Call.Options)})";
        (bool IsUsed, string Heading, Func<MeasureResult, Entry> EntryOf)[] all =
        [
            (audit.HasSegments, Prose.Columns(prose.SegmentColumns), row => prose.SegmentOf(row)),
            (true, inWords ? "question" : "criterion", row => inWords ? questions[row.Criterion] : row.Criterion),
            (true, "measure", row => inWords ? Explanations.NameOf(row.Measure) : row.Measure),
            (true, value, row => Interval.Of(row).AsNumber()),
            (!inWords && audit.IsPrivate, "epsilon", row => Interval.Exactly(row.Epsilon).AsNumber()),
            (audit.CoversSampling, "chance", row => Interval.Exactly(row.Chance ?? double.NaN).AsNumber()),
            (audit.HasSegments, Population.Unit(audit.Call.Options), row => Population.Size(audit, row)),
        ];
        var columns = all.Where(column => column.IsUsed).ToArray();
        Entry[] Row(MeasureResult row) => [.. columns.Select(column => column.EntryOf(row))];

        string[] headings = [.. columns.Select(column => column.Heading)];
        return new(headings, [.. audit.Measures.Select(Row)], audit.HasSegments ? [0, 1, 2] : [0, 1]);
    }
}

using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The people whom an audit's shown counts leave out.</summary>
internal static class Unseen
{
    /// <summary>For a segment, or a table, of which no count is shown.</summary>
    public static HiddenPeople Everyone(Audit audit, string? segment) =>
        new(audit.Measures.FirstOrDefault(row => row.Segment == segment)?.RowCount ?? 0, Noise: 0);

    /// <summary>The segments of the measures, and any that only the groups' own release shows.</summary>
    public static IEnumerable<string?> Segments(Audit audit, IEnumerable<string?> ofGroups) =>
        audit.Measures.Select(row => row.Segment).Union(ofGroups).Order(Labels.Order);

    /// <summary>Says how many people are missing from all the segments, if any may be.</summary>
    public static IEnumerable<string> Sentences(Audit audit, IReadOnlyList<HiddenPeople> segments)
    {
        HiddenPeople all = HiddenPeople.Sum(segments);
        string unit = Population.Unit(audit);
        if (all.IsEvident)
        {
            string leeway = all.Noise >= 1 ? $" (give or take {all.Noise:N0})" : "";
            yield return $"About {all.Difference:N0} {unit}{leeway} are not shown, because their counts are too " +
                "small. They could change the picture.";
        }
        else if (all.Most >= 1)
        {
            yield return $"Up to about {all.Most:N0} {unit} may not be shown, and nothing here speaks for them.";
        }

        if (audit.HasSegments && audit.IsPrivate)
        {
            yield return $"A small segment of {Labels.Columns(audit.SegmentColumns)} may be missing altogether, " +
                "and its people cannot be counted.";
        }
    }
}

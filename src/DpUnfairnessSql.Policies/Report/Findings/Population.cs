using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The words for whom an audit counted, and whom it protects.</summary>
internal static class Population
{
    /// <summary>What sizes and counts are in.</summary>
    public static string Unit(Audit audit) => audit switch
    {
        { Person: not null } => "people",
        { Call.Options.MaxWeight: not null } => "weighted rows",
        _ => "rows",
    };

    public static string Size(Audit audit, MeasureResult row) =>
        audit.HasPrivateSize && audit.IsPrivate ? $"about {row.RowCount:N0}" : $"{row.RowCount:N0}";

    public static string Summary(Audit audit)
    {
        string counted = audit.HasSegments
            ? $"{Unit(audit)} per {string.Join(", ", audit.SegmentColumns)}"
            : $"{Size(audit, audit.Measures[0])} {Unit(audit)}";
        string filters = string.Join(" and ", audit.Call.FilterTexts.Select(filter => $"“{filter}”"));
        return audit.Call.FilterTexts.Count == 0 ? counted : $"{counted} where {filters}";
    }

    /// <summary>Sentences on what a private size changes.</summary>
    public static IEnumerable<string> Terms(Audit audit)
    {
        if (audit.Person is string id)
        {
            yield return $"Each person counts once, spread evenly over the rows that share their {id}.";
        }

        if (audit.HasPrivateSize && audit.IsPrivate && !audit.ReadsSnapshot)
        {
            string protectedUnit = audit.Person is null
                ? "Epsilon protects each row by itself."
                : "Epsilon protects a person with all of those rows.";
            yield return $"{protectedUnit} Sizes are approximate, since they carry noise too.";
        }

        if (audit.HasSegments)
        {
            yield return audit.Measures.Count == 0
                ? $"Nothing was measured. {VerdictWords.NoSegment}"
                : "A segment is shown only if it is declared or large enough.";
        }
    }
}

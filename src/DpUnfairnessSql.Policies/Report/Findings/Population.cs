using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The words for whom an audit counted, and whom it protects.</summary>
internal static class Population
{
    /// <summary>What sizes and counts are in. Without an id, nothing says that each row is another person.</summary>
    public static string Unit(MeasureOptions options) => options switch
    {
        { Id: not null } => "people",
        { MaxWeight: not null } => "weighted rows",
        _ => "rows",
    };

    public static string Size(Audit audit, MeasureResult row) =>
        audit.HasPrivateSize && audit.IsPrivate ? $"about {row.RowCount:N0}" : $"{row.RowCount:N0}";

    public static string Summary(Audit audit)
    {
        var prose = new Prose(audit.Call.Options);
        string unit = Unit(audit.Call.Options);
        string counted = audit.HasSegments
            ? $"{unit} per {prose.Segment}"
            : $"{Size(audit, audit.Measures[0])} {unit}";
        return counted + prose.Filter;
    }

    /// <summary>Sentences on what a private size changes.</summary>
    public static IEnumerable<string> Terms(Audit audit)
    {
        if (audit.Call.Options.Id is { } id)
        {
            yield return $"Each person counts once, spread evenly over the rows that share their {Prose.Columns(id)}.";
        }

        if (audit.HasPrivateSize && audit.IsPrivate && !audit.ReadsSnapshot)
        {
            string protectedUnit = audit.Call.Options.Id is null
                ? "Epsilon protects each row by itself."
                : "Epsilon protects a person with all of those rows.";
            yield return $"{protectedUnit} Sizes are approximate, since they carry noise too.";
        }

        if (audit.Measures.Count == 0)
        {
            yield return $"Nothing was measured, since no {new Prose(audit.Call.Options).Segment} had enough people.";
        }
    }
}

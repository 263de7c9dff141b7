using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>A label or a bin that the curator of a guarded session declared. No row has a part in it.</summary>
public sealed record PublishedLabel : IResultRow
{
    /// <summary>The published table's name.</summary>
    public string TableName { get; init; } = "";

    /// <summary>The column's name.</summary>
    public string ColumnName { get; init; } = "";

    /// <summary><c>label</c> or <c>bin</c>, or for bins that have no end, <c>width</c> or <c>period</c>.</summary>
    public string Kind { get; init; } = "";

    /// <summary>The label or the bin as results show it, or else the width or the period. Null is NULL.</summary>
    public string? Label { get; init; }

    internal static ResultShape Shape { get; } = new("declared",
    [
        ResultColumn.Text("table_name"),
        ResultColumn.Text("column_name"),
        ResultColumn.Text("kind"),
        ResultColumn.Text("label"),
    ]);

    internal static ListingFunction Listing { get; } = new("published_labels", Shape);

    object?[] IResultRow.Values() => [TableName, ColumnName, Kind, Label];

    internal static IEnumerable<PublishedLabel> Of(string table, string column, Recoding recoding)
    {
        PublishedLabel Row(string kind, string? label) =>
            new() { TableName = table, ColumnName = column, Kind = kind, Label = label };

        IEnumerable<PublishedLabel> labels = (recoding.Labels ?? []).Select(label => Row("label", label));
        return labels.Concat(recoding.Bins switch
        {
            null => [],
            { Period: not null } bins => [Row("period", $"{bins}")],
            { Width: not null } bins => [Row("width", $"{bins}")],
            Bins bins => bins.LabelsAtEdges.Select(label => Row("bin", label)),
        });
    }
}

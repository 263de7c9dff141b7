using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>The training weight of one group's rows with one outcome. It comes from noisy counts alone.</summary>
public sealed record ReweighingResult : ISegmentRow
{
    /// <summary>With <c>per</c>: the segment's label.</summary>
    public string? Segment { get; init; }

    /// <summary>The protected label. Null is the NULL label.</summary>
    public string? Protected { get; init; }

    /// <summary>The outcome label.</summary>
    public string? Outcome { get; init; }

    /// <summary>The admissible label, or null if the criterion has none.</summary>
    public string? Admissible { get; init; }

    /// <summary>The cell's count, with its noise.</summary>
    public double People { get; init; }

    /// <summary>The count that independence predicts, over <see cref="People"/>. NaN where it is unknown.</summary>
    public double Weight { get; init; }

    /// <summary>A JSON object with the label of each of the criterion's columns, to join on.</summary>
    public string Labels { get; init; } = "{}";

    /// <summary>With <c>once</c>: when this was first released, in UTC. Null if this call released it.</summary>
    public DateTime? StoredAt { get; init; }

    internal static ResultShape Shape { get; } = new("reweighing",
    [
        ResultColumn.Segment,
        ResultColumn.Text("protected"),
        ResultColumn.Text("outcome"),
        ResultColumn.Text("admissible"),
        ResultColumn.Real("people"),
        ResultColumn.RealOrUnknown("weight"),
        ResultColumn.Text("labels"),
    ])
    {
        Read = Read,
    };

    IResultRow ISegmentRow.InSegment(Label label) => this with { Segment = label.Text };

    object?[] IResultRow.Values() =>
        [Segment, Protected, Outcome, Admissible, People, ResultColumn.NullIfUnknown(Weight), Labels];

    private static ReweighingResult Read(StoredRow row) => new()
    {
        Segment = row.Segment?.Text,
        Protected = row.Text("protected"),
        Outcome = row.Text("outcome"),
        Admissible = row.Text("admissible"),
        People = row.Real("people"),
        Weight = row.Real("weight"),
        Labels = row.Text("labels") ?? "",
        StoredAt = row.When,
    };
}

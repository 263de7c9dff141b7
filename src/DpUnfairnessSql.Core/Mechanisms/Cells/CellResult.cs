using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>A released cell: one group with one outcome. Every figure comes from the noisy counts.</summary>
public sealed record CellResult : ISegmentRow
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
    public long Observed { get; init; }

    /// <summary>The count that independence predicts.</summary>
    public double Expected { get; init; }

    /// <summary>
    /// The share of the group's released rows, in this stratum, that have this outcome. It is NaN where hidden counts
    /// could move it by more than 5 points: <c>group_rates</c> has no such gaps.
    /// </summary>
    public double OutcomeRate { get; init; }

    /// <summary>Observed minus expected, over the number of rows.</summary>
    public double Contribution { get; init; }

    /// <summary>With <c>once</c>: when this was first released, in UTC. Null if this call released it.</summary>
    public DateTime? StoredAt { get; init; }

    internal static ResultShape Shape { get; } = new("cell",
    [
        ResultColumn.Segment,
        ResultColumn.Text("protected"),
        ResultColumn.Text("outcome"),
        ResultColumn.Text("admissible"),
        ResultColumn.Whole("observed"),
        ResultColumn.Real("expected"),
        ResultColumn.RealOrUnknown("outcome_rate"),
        ResultColumn.Real("contribution"),
    ])
    {
        Read = Read,
    };

    internal Aside<Label> OutcomeLabel { get; init; }

    internal Aside<HiddenPeople> Hidden { get; init; }

    IResultRow ISegmentRow.InSegment(Label label) => this with { Segment = label.Text };

    object?[] IResultRow.Values()
    {
        object? rate = ResultColumn.NullIfUnknown(OutcomeRate);
        return [Segment, Protected, Outcome, Admissible, Observed, Expected, rate, Contribution];
    }

    private static CellResult Read(StoredRow row) => new()
    {
        Segment = row.Segment?.Text,
        Protected = row.Text("protected"),
        Outcome = row.Text("outcome"),
        Admissible = row.Text("admissible"),
        Observed = row.Whole("observed"),
        Expected = row.Real("expected"),
        OutcomeRate = row.Real("outcome_rate"),
        Contribution = row.Real("contribution"),
        StoredAt = row.When,
    };
}

using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>One row of a snapshot: a combination of labels, and its noisy count.</summary>
public sealed record SnapshotRow : ISegmentRow
{
    /// <summary>A label for each column, in the order that the call named them. Null is the NULL label.</summary>
    public IReadOnlyList<string?> Labels { get; init; } = [];

    /// <summary>The noisy count, which may be a fraction or negative.</summary>
    public double People { get; init; }

    /// <summary>The scale of its noise. 0 means that it is not private.</summary>
    public double Noise { get; init; }

    /// <summary>The size of a group that could have been pooled as <c>(other)</c>, or 0 if none was.</summary>
    public double Hidden { get; init; }

    /// <summary>With <c>once</c>: when this was first released, in UTC. Null if this call released it.</summary>
    public DateTime? StoredAt { get; init; }

    /// <summary>A JSON array, which SQL spreads over the call's own columns.</summary>
    internal static ResultColumn LabelsColumn { get; } = ResultColumn.Text("dpfair_labels");

    internal static ResultShape Shape { get; } =
        new("snapshot", [LabelsColumn, .. Snapshot.OwnColumns.Select(ResultColumn.Real)]) { Read = Read };

    IResultRow ISegmentRow.InSegment(Label label) => throw new InvalidOperationException("A snapshot has no segments.");

    object?[] IResultRow.Values() => [ArgumentWriter.List(Labels).ToJsonString(), People, Noise, Hidden];

    internal static IReadOnlyList<SnapshotRow> AllOf(Snapshot snapshot)
    {
        var combinations = Combinations.Of(snapshot.Columns.Select(column => Recoding.OfPublic(column.Labels)))!;
        SnapshotRow RowOf(double people, int number) => new()
        {
            Labels = combinations.PartsOf(number),
            People = people,
            Noise = snapshot.Noise,
            Hidden = snapshot.Hidden,
        };
        return [.. snapshot.People.Select(RowOf)];
    }

    private static SnapshotRow Read(StoredRow row) => new()
    {
        Labels = [.. JsonNode.Parse(row.Text(LabelsColumn.Name) ?? "")!.AsArray().Select(label => (string?)label)],
        People = row.Real(Snapshot.PeopleColumn),
        Noise = row.Real(Snapshot.NoiseColumn),
        Hidden = row.Real(Snapshot.HiddenColumn),
        StoredAt = row.When,
    };
}

using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>A released measure.</summary>
public record MeasureResult : ISegmentRow
{
    /// <summary>With <c>per</c>: the segment's label.</summary>
    public string? Segment { get; init; }

    /// <summary><c>tvd</c>, <c>repair</c>, <c>topk</c> or <c>mi</c>.</summary>
    public string Measure { get; init; } = "";

    /// <summary>The method used.</summary>
    public string Method { get; init; } = "";

    /// <summary>The criterion as text. A set's criteria are joined by semicolons.</summary>
    public string Criterion { get; init; } = "";

    /// <summary>The value, with its noise.</summary>
    public double Value { get; init; }

    /// <summary>The low end of the interval for this table's exact value.</summary>
    public double CiLow { get; init; }

    /// <summary>The high end of that interval.</summary>
    public double CiHigh { get; init; }

    /// <summary>What this row cost.</summary>
    public double Epsilon { get; init; }

    /// <summary>The sensitivity of the statistic that took the noise.</summary>
    public double Sensitivity { get; init; }

    /// <summary>The number of people. It has noise if the size is private.</summary>
    public long RowCount { get; init; }

    /// <summary>
    /// With <c>sampling</c>: the value that a fair process would give a table of this shape. The interval then covers
    /// the process's value.
    /// </summary>
    public double? Chance { get; init; }

    /// <summary>With <c>once</c>: when this was first released, in UTC. Null if this call released it.</summary>
    public DateTime? StoredAt { get; init; }

    internal static ResultColumn ChanceColumn { get; } = ResultColumn.Real("chance").Optional();

    internal static IReadOnlyList<ResultColumn> MeasureColumns { get; } =
    [
        ResultColumn.Segment,
        ResultColumn.Text("measure"),
        ResultColumn.Text("method"),
        ResultColumn.Text("criterion"),
        ResultColumn.Real("value"),
        ResultColumn.Real("ci_low"),
        ResultColumn.Real("ci_high"),
        ResultColumn.Real("epsilon"),
        ResultColumn.Real("sensitivity"),
        ResultColumn.Whole("row_count"),
    ];

    internal static ResultShape Shape { get; } = new("measure", [.. MeasureColumns, ChanceColumn]) { Read = Read };

    object?[] IResultRow.Values() => [.. MeasureValues(), Chance];

    internal Aside<Label> SegmentLabel { get; init; }

    IResultRow ISegmentRow.InSegment(Label label) => this with { Segment = label.Text, SegmentLabel = new(label) };

    private protected static MeasureResult Read(StoredRow row) => new()
    {
        Segment = row.Segment?.Text,
        SegmentLabel = new(row.Segment),
        Measure = row.Text("measure") ?? "",
        Method = row.Text("method") ?? "",
        Criterion = row.Text("criterion") ?? "",
        Value = row.Real("value"),
        CiLow = row.Real("ci_low"),
        CiHigh = row.Real("ci_high"),
        Epsilon = row.Real("epsilon"),
        Sensitivity = row.Real("sensitivity"),
        RowCount = row.Has("row_count") ? row.Whole("row_count") : 0,
        Chance = row.Has("chance") ? row.Real("chance") : null,
        StoredAt = row.When,
    };

    private protected object?[] MeasureValues() =>
        [Segment, Measure, Method, Criterion, Value, CiLow, CiHigh, Epsilon, Sensitivity, RowCount];
}

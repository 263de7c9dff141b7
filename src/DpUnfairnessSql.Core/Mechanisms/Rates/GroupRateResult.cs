using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>How often one group gets the favorable outcome, beside the best-treated group of its stratum.</summary>
/// <remarks>Every figure comes from noisy counts. One that has nothing to go by is NaN.</remarks>
public sealed record GroupRateResult : ISegmentRow
{
    /// <summary>With <c>per</c>: the segment's label.</summary>
    public string? Segment { get; init; }

    /// <summary>From <c>model_rates</c>: which rate this is, such as <c>true_positive_rate</c>.</summary>
    public string? Metric { get; init; }

    /// <summary>The protected label. Null is the NULL label.</summary>
    public string? Protected { get; init; }

    /// <summary>The admissible label, or null if the criterion has none.</summary>
    public string? Admissible { get; init; }

    /// <summary>The group's size.</summary>
    public double People { get; init; }

    /// <summary>How many of them got the favorable outcome.</summary>
    public double Favored { get; init; }

    /// <summary>Their share of the group.</summary>
    public double Rate { get; init; }

    /// <summary>The low end of the rate's interval.</summary>
    public double RateLow { get; init; }

    /// <summary>The high end of the rate's interval.</summary>
    public double RateHigh { get; init; }

    /// <summary>The rate over the best compared rate of its stratum, or 1 if that is 0.</summary>
    public double Ratio { get; init; }

    /// <summary>The low end of the ratio's interval.</summary>
    public double RatioLow { get; init; }

    /// <summary>The high end of the ratio's interval.</summary>
    public double RatioHigh { get; init; }

    /// <summary>The best compared rate of its stratum, less this one.</summary>
    public double Gap { get; init; }

    /// <summary>The low end of the gap's interval.</summary>
    public double GapLow { get; init; }

    /// <summary>The high end of the gap's interval.</summary>
    public double GapHigh { get; init; }

    /// <summary>Whether the group is large enough to count in a gate.</summary>
    public bool Compared { get; init; }

    /// <summary>The size from which a group is surely compared: the one asked for, or more with noise.</summary>
    public long MinPeople { get; init; }

    /// <summary>With <c>once</c>: when this was first released, in UTC. Null if this call released it.</summary>
    public DateTime? StoredAt { get; init; }

    internal static ResultColumn MetricColumn { get; } = ResultColumn.Text("metric").Optional();

    internal static ResultShape Shape { get; } = new("rate",
    [
        ResultColumn.Segment,
        MetricColumn,
        ResultColumn.Text("protected"),
        ResultColumn.Text("admissible"),
        ResultColumn.Real("people"),
        ResultColumn.Real("favored"),
        .. ColumnsOf("rate"),
        .. ColumnsOf("ratio"),
        .. ColumnsOf("gap"),
        ResultColumn.Flag("compared"),
        ResultColumn.Whole("min_people"),
    ])
    {
        Read = Read,
    };

    internal Aside<Label> SegmentLabel { get; init; }

    /// <summary>The release that this row is part of.</summary>
    internal Aside<RateTable> Table { get; init; }

    IResultRow ISegmentRow.InSegment(Label label) => this with { Segment = label.Text, SegmentLabel = new(label) };

    object?[] IResultRow.Values()
    {
        double[] figures = [Rate, RateLow, RateHigh, Ratio, RatioLow, RatioHigh, Gap, GapLow, GapHigh];
        object?[] known = [.. figures.Select(ResultColumn.NullIfUnknown)];
        return [Segment, Metric, Protected, Admissible, People, Favored, .. known, Compared, MinPeople];
    }

    private static IEnumerable<ResultColumn> ColumnsOf(string figure) =>
        new[] { figure, $"{figure}_low", $"{figure}_high" }.Select(ResultColumn.RealOrUnknown);

    private static GroupRateResult Read(StoredRow row) => new()
    {
        Segment = row.Segment?.Text,
        SegmentLabel = new(row.Segment),
        Metric = row.Has("metric") ? row.Text("metric") : null,
        Protected = row.Text("protected"),
        Admissible = row.Text("admissible"),
        People = row.Real("people"),
        Favored = row.Real("favored"),
        Rate = row.Real("rate"),
        RateLow = row.Real("rate_low"),
        RateHigh = row.Real("rate_high"),
        Ratio = row.Real("ratio"),
        RatioLow = row.Real("ratio_low"),
        RatioHigh = row.Real("ratio_high"),
        Gap = row.Real("gap"),
        GapLow = row.Real("gap_low"),
        GapHigh = row.Real("gap_high"),
        Compared = row.Flag("compared"),
        MinPeople = row.Whole("min_people"),
        StoredAt = row.When,
    };
}

namespace DpUnfairnessSql.Policies.Report;

/// <summary>One labelled place in a chart. With no figure, it stays empty.</summary>
internal sealed record ChartRow(string Label, Interval? Figure, bool IsFlagged = false);

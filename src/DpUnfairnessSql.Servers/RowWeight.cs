namespace DpUnfairnessSql.Servers;

/// <summary>The SQL expressions that say how much a row counts. Each is null if the plan has no use for it.</summary>
internal sealed record RowWeight
{
    /// <summary>
    /// 1 if the row passes the filter and has any amount that is needed, and 0 if not. An index could answer a WHERE,
    /// and then an analyst could tell from the time whether one person passed.
    /// </summary>
    public string? Kept { get; init; }

    /// <summary>The row's units as a whole double, or -1 for a bad weight.</summary>
    public string? Units { get; init; }

    /// <summary>The parts of the id of the person who shares their units among their kept rows.</summary>
    public string[]? Person { get; init; }

    public string? KeptUnits => Units is null || Kept is null ? Units : $"({Units}) * {Kept}";
}

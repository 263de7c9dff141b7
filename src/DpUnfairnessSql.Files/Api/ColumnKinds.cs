namespace DpUnfairnessSql.Files;

/// <summary>The columns that are not plain labels. The caller names them, so that no row decides a type.</summary>
public sealed record ColumnKinds
{
    /// <summary>Columns to bin, to take a range of, or to weigh rows by.</summary>
    public IReadOnlyList<string> Numbers { get; init; } = [];

    /// <summary>Columns of dates, or of times. A time with an offset is moved to UTC.</summary>
    public IReadOnlyList<string> Dates { get; init; } = [];

    /// <summary>The columns of a person's id, to which <see cref="FileSettings.NullTexts"/> does not apply.</summary>
    public IReadOnlyList<string> Person { get; init; } = [];
}

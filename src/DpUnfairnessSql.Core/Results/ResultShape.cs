namespace DpUnfairnessSql.Results;

internal enum ColumnType
{
    Text,
    Real,
    Whole,
    Flag,
    Time,
}

/// <summary>A result's values, in the order of its <see cref="ResultShape"/>.</summary>
internal interface IResultRow
{
    object?[] Values();
}

/// <summary>A row that can stand for one segment of a table.</summary>
internal interface ISegmentRow : IResultRow
{
    IResultRow InSegment(Label label);
}

internal sealed record ResultColumn(string Name, ColumnType Type)
{
    public static ResultColumn Segment { get; } = Text("segment").Optional();

    /// <summary>Whether only the calls that ask for it get this column.</summary>
    public bool IsOptional { get; init; }

    /// <summary>Whether it may be NULL in SQL, which is NaN in C#.</summary>
    public bool MayBeUnknown { get; init; }

    public static object? NullIfUnknown(double value) => double.IsNaN(value) ? null : value;

    public static ResultColumn RealOrUnknown(string name) => Real(name) with { MayBeUnknown = true };

    public static ResultColumn Text(string name) => new(name, ColumnType.Text);

    public static ResultColumn Real(string name) => new(name, ColumnType.Real);

    public static ResultColumn Whole(string name) => new(name, ColumnType.Whole);

    public static ResultColumn Flag(string name) => new(name, ColumnType.Flag);

    public static ResultColumn Time(string name) => new(name, ColumnType.Time);

    public ResultColumn Optional() => this with { IsOptional = true };
}

/// <summary>The SQL columns of one kind of result. Each result's record declares its own.</summary>
internal sealed record ResultShape(string Name, IReadOnlyList<ResultColumn> Columns);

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

/// <summary>A released row. It can stand for one segment of a table.</summary>
internal interface ISegmentRow : IResultRow
{
    DateTime? StoredAt { get; }

    IResultRow InSegment(Label label);
}

/// <summary>A released row as SQL gets it, in the order of <see cref="ResultShape.Dated"/>.</summary>
internal sealed record DatedRow(ISegmentRow Row) : IResultRow
{
    public static IReadOnlyList<IResultRow> All(IEnumerable<IResultRow> rows) =>
        [.. rows.Cast<ISegmentRow>().Select(row => new DatedRow(row))];

    public object?[] Values() => [.. Row.Values(), Row.StoredAt];
}

internal sealed record ResultColumn(string Name, ColumnType Type)
{
    public static ResultColumn Segment { get; } = Text("segment").Optional();

    public static ResultColumn StoredAt { get; } = Time("stored_at").Optional();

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
internal sealed record ResultShape(string Name, IReadOnlyList<ResultColumn> Columns)
{
    /// <summary>For a release: makes its typed row from a stored one.</summary>
    public Func<StoredRow, IResultRow>? Read { get; init; }

    public ResultShape Dated() => this with { Columns = [.. Columns, ResultColumn.StoredAt] };
}

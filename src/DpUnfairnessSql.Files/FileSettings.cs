namespace DpUnfairnessSql.Files;

/// <summary>What the user has said about the files. A null is worked out from each file.</summary>
internal sealed record FileSettings
{
    public char? Delimiter { get; init; }

    public string? Encoding { get; init; }

    public char? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    public long? HeaderLine { get; init; }

    public long? FirstLine { get; init; }

    public long? LastLine { get; init; }

    public IReadOnlyList<string>? ColumnNames { get; init; }

    public bool PadRows { get; init; }

    public bool NoQuotes { get; init; }

    public string? Sheet { get; init; }

    public IReadOnlyList<string> NullTexts { get; init; } = [];

    public bool ExactLabels { get; init; }

    /// <summary>How the user wrote these, for a message that DuckDB raises as a text.</summary>
    internal Notation Notation { get; init; }

    /// <summary>No message may then count rows or number them, and a table may be empty.</summary>
    public bool HasPrivateSize { get; init; }
}

namespace DpUnfairnessSql.Files;

/// <summary>One row of a file as text, with the line on which it starts.</summary>
internal sealed record Record(long Line, string[] Fields)
{
    /// <summary>Some programs end a file with Ctrl-Z.</summary>
    public bool IsBlank => Fields.All(text => !IsFilled(text) || text == "\u001a");

    public static bool IsFilled(string field) => !string.IsNullOrWhiteSpace(field);

    public static bool MayMeanMissing(string text) =>
        text.ToUpperInvariant() is "" or "NA" or "N/A" or "N.A." or "#N/A" or "NAN" or "NULL" or "NONE" or "UNKNOWN"
            or "MISSING" or "?" or "-" or ".";

    public static Record Checked(InputFile file, long line, string[] fields) => fields.Length <= FileLimits.MaxColumns
        ? new(line, fields)
        : throw FileLimits.TooManyColumns(file, line);

    /// <summary>Null if the row is too short.</summary>
    public string? TrimmedAt(int position) => Fields.ElementAtOrDefault(position)?.Trim();
}

/// <summary>A column's name as the file has it, and the SQL that reads it.</summary>
internal sealed record RawColumn(string Name, string Sql, int Position, bool IsText);

/// <summary>Whether each row names its own columns, as in JSON, and whether all name the same.</summary>
internal enum RowKeys
{
    None,
    Even,
    Uneven,
}

/// <summary>A file as a DuckDB relation, before its labels are tidied.</summary>
internal sealed record RawTable(string Relation, IReadOnlyList<RawColumn> Columns)
{
    /// <summary>
    /// The format has no types, so an empty text is NULL and numbers must be recognised.
    /// </summary>
    public bool IsUntyped { get; init; }

    /// <summary>Whether texts that differ may be equal, as in a DuckDB file.</summary>
    public bool MayHaveCollations { get; init; }

    public RowKeys Keys { get; init; }

    /// <summary>The decimal mark if no option gives one. It follows from the delimiter alone.</summary>
    public char UsualDecimalMark { get; init; } = '.';

    /// <summary>The rows as text, to find the line that a message should name.</summary>
    public IEnumerable<Record> Records { get; init; } = [];

    /// <summary>
    /// For a file that DuckDB reads unchecked: checks every line, and gives a clean copy or says
    /// what is wrong.
    /// </summary>
    public Func<RawTable>? ReadCarefully { get; init; }
}

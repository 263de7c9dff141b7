namespace DpUnfairnessSql.Files;

/// <summary>What 01/02/2024 means.</summary>
public enum DateOrder
{
    /// <summary>The first of February.</summary>
    DayFirst,

    /// <summary>The second of January.</summary>
    MonthFirst,
}

/// <summary>What a number means in a column of dates.</summary>
public enum DateNumbers
{
    /// <summary>20260105 is 5 January 2026.</summary>
    YearMonthDay,

    /// <summary>Excel's days: 46027 is 5 January 2026, and 46027.5 is its noon.</summary>
    ExcelDays,

    /// <summary>Seconds since 1970 began in UTC.</summary>
    UnixSeconds,

    /// <summary>Milliseconds since 1970 began in UTC, as pandas writes JSON.</summary>
    UnixMilliseconds,
}

/// <summary>How to read a file. What is left null is worked out from the file.</summary>
public sealed record FileSettings
{
    /// <summary>What separates the fields.</summary>
    public char? Delimiter
    {
        get;
        init => field = value is '"' or '\r' or '\n'
            ? throw UsageException.InArgument("delimiter", "cannot be a quote or a line break")
            : value;
    }

    /// <summary>The text encoding, such as utf-8 or windows-1250.</summary>
    public string? Encoding { get; init; }

    /// <summary>A point or a comma. The default is a comma where semicolons separate the fields.</summary>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw UsageException.InArgument("decimal", "must be '.' or ','");
    }

    /// <summary>Without it, 01/02/2024 is not read as a date.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>Without it, a number is not read as a date. It applies only to columns that must hold dates.</summary>
    public DateNumbers? DateNumbers { get; init; }

    /// <summary>The line that holds the column names.</summary>
    public long? HeaderLine { get; init; }

    /// <summary>The first line of data, if units or more headers come before it.</summary>
    public long? FirstLine { get; init; }

    /// <summary>The last line of data, if notes or totals follow.</summary>
    public long? LastLine { get; init; }

    /// <summary>Names for a file with no header or in place of its header's, or a JSON file's keys.</summary>
    public IReadOnlyList<string>? ColumnNames { get; init; }

    /// <summary>Reads the missing fields of a short row as NULL.</summary>
    public bool PadRows { get; init; }

    /// <summary>Reads a double quote as an ordinary character.</summary>
    public bool NoQuotes { get; init; }

    /// <summary>The workbook's sheet, the archive's file or the DuckDB file's table.</summary>
    public string? Sheet { get; init; }

    /// <summary>Texts, such as NA, to read as NULL.</summary>
    public IReadOnlyList<string> NullTexts { get; init; } = [];

    /// <summary>Keeps apart labels that differ in case, spaces or spelling, like 1.1 and 1.10.</summary>
    public bool ExactLabels { get; init; }

    /// <summary>No message then counts rows or numbers them, and a table may be empty.</summary>
    public bool HasPrivateSize { get; init; }

    /// <summary>How the user wrote these, for a message that DuckDB raises as a text.</summary>
    internal Notation Notation { get; init; }
}

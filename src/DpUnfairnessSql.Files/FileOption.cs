namespace DpUnfairnessSql.Files;

/// <summary>The <see cref="FileSettings"/> as a message advises them.</summary>
internal static class FileOption
{
    public static readonly Mention Delimiter = new("delimiter", "CHAR");
    public static readonly Mention Encoding = new("encoding", "NAME");
    public static readonly Mention HeaderLine = new("header_line", "N");
    public static readonly Mention ColumnNames = new("column_names", "[a,b,...]");
    public static readonly Mention PadRows = new("pad_rows", "true");
    public static readonly Mention NoQuotes = new("no_quotes", "true");
    public static readonly Mention Sheet = new("sheet", "NAME");
}

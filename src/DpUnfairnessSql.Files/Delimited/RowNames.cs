using DpUnfairnessSql.Files.Rows;

namespace DpUnfairnessSql.Files.Delimited;

/// <summary>R's write.table starts each row with its name, and gives that column no place in the header.</summary>
internal static class RowNames
{
    private const string Column = "row name";

    /// <summary>The header, with a column for the row names if the rows start with them.</summary>
    public static Header AddTo(Header header, InputFile file, IEnumerable<Record> records)
    {
        if (header.Record is not Record names || file.Settings.ColumnNames is not null)
        {
            return header;
        }

        IEnumerable<Record> below = records.Where(record => record.Line > header.Line && !record.IsBlank);
        Record[] rows = [.. below.Take(Header.RecordsExamined).TakeWhile(row => !file.IsPastLastLine(row.Line))];
        if (!StartWithNames(rows, names.Fields.Length + 1))
        {
            return header;
        }

        file.Note(
            $"the rows have one field more than the header, so their first is read as R's '{Column}'",
            $"Otherwise name every column with {FileOption.HeaderLine} and {FileOption.ColumnNames}");
        return new([Column, .. header.Columns], names with { Fields = [Column, .. names.Fields] });
    }

    // Without row names, a file is refused if any row fills the extra field. Two must fill it here, so one row
    // cannot turn one reading into the other.
    private static bool StartWithNames(Record[] rows, int width) =>
        rows.All(row => row.Fields.Length == width && Record.IsFilled(row.Fields[0]))
        && rows.Count(row => Record.IsFilled(row.Fields[^1])) > Math.Max(1, rows.Length / 2)
        && rows.DistinctBy(row => row.Fields[0]).Count() == rows.Length;
}

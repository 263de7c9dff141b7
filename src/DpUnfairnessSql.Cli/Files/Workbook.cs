using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>One sheet of an Excel workbook, read a row at a time.</summary>
internal static class Workbook
{
    public static RawTable Read(InputFile file)
    {
        // The library asks for Windows-1252 as it starts.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            string sheet = file.Choose(SheetsWithData(file), file.Settings.Sheet, "sheet");
            IEnumerable<Record> records = Records(file, sheet);
            var header = Header.Find(file, records);
            return CleanCopy.Write(file, header.Columns, CleanCopy.DataRows(file, header, records)) with { Records = records };
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or System.Xml.XmlException)
        {
            throw file.Fault($"it cannot be read as an Excel workbook: {error.Message}");
        }
    }

    private static List<string> SheetsWithData(InputFile file)
    {
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(file.Open());
        List<string> sheets = [];
        do
        {
            // One row or one column alone is a note, not a table.
            if (file.Settings.Sheet is not null || (reader.VisibleState == "visible" && Rows(reader, file).Where(row => row.Fields.Count(text => text.Length > 0) > 1).Skip(1).Any()))
            {
                sheets.Add(reader.Name);
            }
        }
        while (reader.NextResult());
        return sheets;
    }

    private static IEnumerable<Record> Records(InputFile file, string sheet)
    {
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(file.Open());
        while (reader.Name != sheet && reader.NextResult())
        {
        }

        foreach (Record row in Rows(reader, file))
        {
            yield return row;
        }
    }

    private static IEnumerable<Record> Rows(IExcelDataReader reader, InputFile file)
    {
        CellRange[] merged = reader.MergeCells ?? [];
        for (long line = 1; reader.Read(); line++)
        {
            file.Cancellation.ThrowIfCancellationRequested();

            // Only the first of the merged cells holds the label, and the rest would pass for missing values.
            if (merged.Any(range => range.FromRow + 1 == line && range.ToRow > range.FromRow && range.FromColumn == range.ToColumn && !(line <= file.Settings.HeaderLine)))
            {
                throw file.Fault(line, "a cell is merged across rows. Unmerge it and fill each row, or pass it with --header-line if it is above the data");
            }

            yield return new(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))]);
        }
    }

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        object value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}

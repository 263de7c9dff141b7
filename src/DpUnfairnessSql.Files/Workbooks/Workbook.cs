using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using DpUnfairnessSql.Files.Rows;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace DpUnfairnessSql.Files.Workbooks;

/// <summary>One sheet of an Excel workbook, read a row at a time.</summary>
internal static partial class Workbook
{
    // The library takes time for every cell of the rectangle, filled or not.
    private const long MaxCells = 2_000_000_000;

    public static RawTable Read(InputFile file)
    {
        // The library asks for Windows-1252 as it starts.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            Dictionary<string, XlsxScan> scans = XlsxScan.OfSheets(file);
            string sheet = file.Choose([.. SheetsWithData(file, scans)], file.Settings.Sheet, "sheet");
            XlsxScan? scan = scans.GetValueOrDefault(sheet);
            scan?.RefuseFormulasWithoutValues(file);
            IEnumerable<Record> records = Records(file, sheet, scan);
            return DataRows.Copy(file, Header.Find(file, records), records);
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException)
        {
            throw file.Fault($"it cannot be read as an Excel workbook: {error.Message}");
        }
    }

    /// <summary>The one reader, at each sheet in turn.</summary>
    private static IEnumerable<IExcelDataReader> Sheets(InputFile file)
    {
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(file.Open());
        do
        {
            yield return reader;
        }
        while (reader.NextResult());
    }

    private static IEnumerable<string> SheetsWithData(InputFile file, Dictionary<string, XlsxScan> scans) =>
        from sheet in Sheets(file)
        where file.Settings.Sheet is not null || IsVisibleTable(sheet, file, scans.GetValueOrDefault(sheet.Name))
        select sheet.Name;

    private static bool IsVisibleTable(IExcelDataReader reader, InputFile file, XlsxScan? scan)
    {
        if (reader.VisibleState != "visible")
        {
            return false;
        }

        // Formulas without values read as empty cells, so such a sheet may be the table.
        IEnumerable<Record> wideRows = Rows(reader, file, scan).Where(IsWide);
        return wideRows.Skip(1).Any() || scan?.HasFormulasWithoutValues == true;
    }

    // One row or one column alone is a note, not a table.
    private static bool IsWide(Record row) => row.Fields.Count(text => text.Length > 0) > 1;

    private static IEnumerable<Record> Records(InputFile file, string name, XlsxScan? scan) =>
        Sheets(file).Where(sheet => sheet.Name == name).Take(1).SelectMany(sheet => Rows(sheet, file, scan));

    private static IEnumerable<Record> Rows(IExcelDataReader reader, InputFile file, XlsxScan? scan)
    {
        long lastLine = scan?.LastLine ?? Math.Min(reader.RowCount, file.Settings.LastLine ?? long.MaxValue);
        if (lastLine * reader.FieldCount > MaxCells)
        {
            throw file.Fault(
                $"the sheet '{reader.Name}' spans more than the limit of 2 billion cells",
                $"Delete the stray cells far from the table, " +
                $"or stop before them with {new Mention("last_line", "N")}");
        }

        int width = Math.Min(scan?.Width ?? int.MaxValue, reader.FieldCount);
        ILookup<long, CellRange> merged = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => range.FromRow + 1L);
        for (long line = 1; line <= lastLine && reader.Read(); line++)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            var row = new Record(line, Fields(reader, width));
            RefuseMerged(file, row, merged[line]);
            yield return row;
        }
    }

    // Only the first of the merged cells holds the label, and the rest would pass for missing values.
    private static void RefuseMerged(InputFile file, Record row, IEnumerable<CellRange> ranges)
    {
        // A block with nothing beside it is a title or a note.
        bool HidesLabels(CellRange range) => range.FromColumn == range.ToColumn || IsWide(row);

        bool isAboveData = row.Line <= file.Settings.HeaderLine;
        if (!isAboveData && ranges.Any(HidesLabels))
        {
            throw file.Fault(
                row.Line,
                "a cell is merged across rows",
                $"Unmerge it and fill each row, or pass it with {FileOption.HeaderLine} if it is above the data");
        }
    }

    private static string[] Fields(IExcelDataReader reader, int width)
    {
        string[] fields = new string[width];
        for (int column = 0; column < width; column++)
        {
            object? cell = reader.GetValue(column);
            bool isPercent = cell is double or int && IsPercent(reader.GetNumberFormatString(column));
            fields[column] = isPercent ? AsPercent(Text(cell)) : Text(cell);
        }

        return fields;
    }

    private static bool IsPercent(string? format) =>
        format?.Contains('%') == true && LiteralInFormat().Replace(format, "").Contains('%');

    // In decimal, since 0.07 * 100 is not 7 in binary.
    private static string AsPercent(string number)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool fits = decimal.TryParse(number, NumberStyles.Float, culture, out decimal share)
            && Math.Abs(share) < decimal.MaxValue / 100;
        return fits ? share.ToString("0.##########################%", culture) : number;
    }

    [GeneratedRegex("""("[^"]*"|[\\_*].|\[[^\]]*\])""")]
    private static partial Regex LiteralInFormat();

    private static string Text(object? cell) => cell switch
    {
        DateTime { TimeOfDay.Ticks: 0 } date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}

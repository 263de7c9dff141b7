using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using DpUnfairnessSql.Files.Rows;
using DpUnfairnessSql.Files.Text;

namespace DpUnfairnessSql.Files.Delimited;

/// <summary>
/// CSV, TSV and their kin. DuckDB reads a large, tidy file where it lies; any other is checked line
/// by line and copied.
/// </summary>
internal static class DelimitedFile
{
    private const long LargeBytes = 1 << 20;
    private const string Delimiters = ",;\t|";

    private static Phrase QuoteAdvice =>
        $"Mend it, or give {FileOption.NoQuotes} if quotes are ordinary characters in this file";

    public static bool IsReadError(Exception error) =>
        error.Message.Contains("CSV Error")
        || error.Message.Contains("CSV Parser")
        || error.Message.Contains("new_line");

    public static RawTable Read(InputFile file, TextFile text)
    {
        char? declared = DeclaredDelimiter(file, text);
        char delimiter = file.Settings.Delimiter ?? declared ?? DetectDelimiter(file, text);
        int hintLines = declared is null ? 0 : 1;
        IEnumerable<Record> records = Records(file, text, delimiter).Skip(hintLines);
        if (file.Settings.ColumnNames is null && SnapshotFile.IsHeader(records.FirstOrDefault()?.Fields ?? []))
        {
            FileSettings untrimmed = file.Settings with { ExactLabels = true };
            return SnapshotFile.Copy(file, CsvRecords(file, text, Configure(untrimmed, delimiter)).Skip(hintLines));
        }

        var header = Header.Find(file, records);
        header = MayHaveRowNames(file, text, delimiter) ? RowNames.AddTo(header, file, records) : header;
        char usualMark = delimiter == ';' ? ',' : '.';

        RawTable ReadCarefully() => DataRows.Copy(file, header, records) with { UsualDecimalMark = usualMark };

        if (!text.IsUtf8 || !CanReadInPlace(file, header, records, delimiter))
        {
            return ReadCarefully();
        }

        return CleanCopy.AsCsv(file, file.LocalPath, delimiter, header.Columns) with
        {
            Records = records,
            UsualDecimalMark = usualMark,
            ReadCarefully = ReadCarefully,
        };
    }

    // An extra comma or space in every row may be part of a value, unless the file quotes its texts, as R does.
    private static bool MayHaveRowNames(InputFile file, TextFile text, char delimiter) =>
        delimiter is ';' or '\t' || FirstLine(file, text).StartsWith('"');

    private static string FirstLine(InputFile file, TextFile text) =>
        TextLines.Of(file, text).Select(line => line.Text).FirstOrDefault("");

    private static bool CanReadInPlace(
        InputFile file, Header header, IEnumerable<Record> records, char delimiter)
    {
        int width = header.Columns.Count;
        bool hasPlainLayout = header.Line == 1 && width > 1 && char.IsAscii(delimiter) && delimiter != ' ';
        bool hasPlainSettings = file.Settings is { PadRows: false, NoQuotes: false }
            and { FirstLine: null, LastLine: null };
        bool isLarge = new FileInfo(file.LocalPath).Length >= LargeBytes;
        if (!hasPlainLayout || !hasPlainSettings || !isLarge)
        {
            return false;
        }

        IEnumerable<Record> firstRecords = records.Take(Header.RecordsExamined);
        bool startsEvenly = firstRecords.All(record => record.Fields.Length == width || record.IsBlank);
        StrayRows strays = new DataRows(file, header, records).Strays;
        return startsEvenly
            && strays.CountExtraHeaders() == 0
            && strays.SignOfFooter(LastRecord(file, delimiter)) is null
            && TidinessScan.Passes(file, (byte)delimiter);
    }

    private static Record LastRecord(InputFile file, char delimiter)
    {
        using FileStream stream = file.Open();
        stream.Position = Math.Max(0, stream.Length - (1 << 16));
        string end = new StreamReader(stream).ReadToEnd().TrimEnd('\r', '\n');
        string lastLine = end[(end.LastIndexOf('\n') + 1)..];

        CsvConfiguration configuration = Configure(file.Settings, delimiter);
        configuration.BadDataFound = null;
        using var parser = new CsvParser(new StringReader(lastLine), configuration);
        return new(0, parser.Read() ? parser.Record ?? [] : []);
    }

    // Excel's hint, on a line of its own.
    private static char? DeclaredDelimiter(InputFile file, TextFile text) =>
        FirstLine(file, text).Trim('"') is ['s', 'e', 'p', '=', char delimiter] ? delimiter : null;

    /// <summary>
    /// The one that splits the most of the first rows into the same number of fields.
    /// </summary>
    private static char DetectDelimiter(InputFile file, TextFile text)
    {
        ILookup<int, char> byAgreement = Delimiters.ToLookup(mark => AgreeingRows(file, text, mark));
        int mostRows = byAgreement.Max(group => group.Key);
        char[] best = [.. byAgreement[mostRows]];

        // Spaces also stand inside fields, so they must do much better than any other mark.
        if (AgreeingRows(file, text, ' ') > (2 * mostRows) + 1 && !StartsWithOneWord(file, text))
        {
            return ' ';
        }

        if (best.Length == 1)
        {
            return best[0];
        }

        if (file.Extension is ".TSV" or ".TAB" && best.Contains('\t'))
        {
            return '\t';
        }

        bool hasOneColumn = mostRows == 0;
        if (hasOneColumn)
        {
            return ',';
        }

        IEnumerable<string> names = best.Select(mark => mark == '\t' ? "tab" : $"'{mark}'");
        string choices = string.Join(" or ", names);
        throw file.Fault(1, $"the fields could be separated by {choices}", $"Say which with {FileOption.Delimiter}");
    }

    private static bool StartsWithOneWord(InputFile file, TextFile text) =>
        file.Settings.ColumnNames is null && Records(file, text, ' ').First().Fields.Length == 1;

    private static int AgreeingRows(InputFile file, TextFile text, char delimiter)
    {
        IEnumerable<Record> firstRecords = Records(file, text, delimiter)
            .Where(record => !record.IsBlank)
            .Take(Header.RecordsExamined);
        List<int> widths = [];
        try
        {
            foreach (Record record in firstRecords)
            {
                widths.Add(record.Fields.Length);
            }
        }
        catch (UsageException error)
            when (widths.Count > 0 || delimiter == ' ' || error.Problem.Code != ProblemCode.LimitExceeded)
        {
            // Quotes that make no sense with this delimiter count against it.
        }

        var rowsByWidth = widths.Where(width => width > 1).CountBy(width => width);
        return rowsByWidth.Select(same => same.Value).DefaultIfEmpty().Max();
    }

    // A space that the user names separates as any other mark does, so that two of them leave a field empty.
    private static IEnumerable<Record> Records(InputFile file, TextFile text, char delimiter) =>
        delimiter == ' ' && file.Settings.Delimiter is null
            ? TextLines.SpaceSeparated(file, text)
            : CsvRecords(file, text, Configure(file.Settings, delimiter));

    private static IEnumerable<Record> CsvRecords(InputFile file, TextFile text, CsvConfiguration configuration)
    {
        long line = 1;
        configuration.BadDataFound = bad => RefuseOpenQuote(file, line, bad.Field);
        using var parser = new CsvParser(new LineLimitedReader(file, text.Open()), configuration);
        Func<string[]?> readFields = () => ReadFields(file, line, parser);
        while (!file.IsPastLastLine(line) && text.Decoding(line, readFields) is string[] fields)
        {
            yield return Record.Checked(file, line, fields);
            line = parser.RawRow + 1L;
        }
    }

    private static CsvConfiguration Configure(FileSettings settings, char delimiter)
    {
        bool keepsSpaces = settings.ExactLabels || delimiter == ' ';
        return new(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            IgnoreBlankLines = false,
            Mode = settings.NoQuotes ? CsvMode.NoEscape : CsvMode.RFC4180,
            TrimOptions = keepsSpaces ? TrimOptions.None : TrimOptions.Trim,
            MaxFieldSize = FileLimits.MaxLineLength,
        };
    }

    // A quote inside an unquoted field, as in 5'11", is harmless.
    // One that opens a field and never closes would swallow rows.
    private static void RefuseOpenQuote(InputFile file, long line, string badField)
    {
        if (badField.TrimStart().StartsWith('"'))
        {
            throw file.Fault(line, "a quoted field does not end where its field does", QuoteAdvice);
        }
    }

    private static string[]? ReadFields(InputFile file, long line, CsvParser parser)
    {
        try
        {
            return parser.Read() ? parser.Record : null;
        }
        catch (MaxFieldSizeException)
        {
            throw file.Fault(
                line, "a field runs on for over 4 million characters, perhaps from an unclosed quote", QuoteAdvice);
        }
    }
}

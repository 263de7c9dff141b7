using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>CSV, TSV and their kin. DuckDB reads a large, tidy file where it lies; any other is checked line by line and copied.</summary>
internal static class DelimitedFile
{
    private const long LargeBytes = 1 << 20;
    private const int MaxFieldLength = 4 << 20;
    private const string Delimiters = ",;\t|";
    private const string QuoteAdvice = "Mend it, or give --no-quotes if quotes are ordinary characters in this file";

    public static bool IsReadError(Exception error) => error.Message.Contains("CSV Error") || error.Message.Contains("CSV Parser") || error.Message.Contains("new_line");

    public static RawTable Read(InputFile file, TextFile text)
    {
        char? declared = DeclaredDelimiter(text);
        char delimiter = file.Settings.Delimiter ?? declared ?? DetectDelimiter(file, text);
        IEnumerable<Record> records = Records(file, text, delimiter).Skip(declared is null ? 0 : 1);
        var header = Header.Find(file, records);
        RawTable Described(RawTable table) => table with { Records = records, UsualDecimalMark = delimiter == ';' ? ',' : '.' };
        RawTable ReadCarefully() => Described(CleanCopy.Write(file, header.Columns, CleanCopy.DataRows(file, header, records)));

        bool isPlain = text.IsUtf8 && header.Line == 1 && header.Columns.Count > 1 && char.IsAscii(delimiter) && new FileInfo(file.LocalPath).Length >= LargeBytes
            && file.Settings is { PadRows: false, NoQuotes: false, LastLine: null }
            && records.Take(Header.RecordsExamined).All(record => record.Fields.Length == header.Columns.Count || record.IsBlank);
        return isPlain && TidinessScan.Passes(file, (byte)delimiter)
            ? Described(CleanCopy.AsCsv(file.LocalPath, delimiter, header.Columns)) with { ReadCarefully = ReadCarefully }
            : ReadCarefully();
    }

    // Excel's hint, on a line of its own.
    private static char? DeclaredDelimiter(TextFile text)
    {
        using TextReader reader = text.Open();
        return text.Decoding(1, reader.ReadLine)?.Trim('"') is ['s', 'e', 'p', '=', char delimiter] ? delimiter : null;
    }

    /// <summary>The one that splits the most of the first rows into the same number of fields.</summary>
    private static char DetectDelimiter(InputFile file, TextFile text)
    {
        int Agreement(char delimiter)
        {
            List<int> widths = [];
            try
            {
                foreach (Record record in Records(file, text, delimiter).Where(record => !record.IsBlank).Take(Header.RecordsExamined))
                {
                    widths.Add(record.Fields.Length);
                }
            }
            catch (UnfairnessException)
            {
                // Quotes that make no sense with this delimiter count against it.
            }

            return widths.Where(width => width > 1).CountBy(width => width).Select(same => same.Value).DefaultIfEmpty().Max();
        }

        IGrouping<int, char> best = Delimiters.GroupBy(Agreement).MaxBy(tied => tied.Key)!;
        return best.ToArray() switch
        {
            [char only] => only,
            char[] tied when file.Extension is ".TSV" or ".TAB" && tied.Contains('\t') => '\t',
            _ when best.Key == 0 => ',',
            char[] tied => throw file.Fault(1, $"the fields could be separated by {string.Join(" or ", tied.Select(mark => mark == '\t' ? "tab" : $"'{mark}'"))}. Say which with --delimiter"),
        };
    }

    private static IEnumerable<Record> Records(InputFile file, TextFile text, char delimiter)
    {
        long line = 1;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            IgnoreBlankLines = false,
            Mode = file.Settings.NoQuotes ? CsvMode.NoEscape : CsvMode.RFC4180,
            TrimOptions = file.Settings.ExactLabels || delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,
            MaxFieldSize = MaxFieldLength,

            // A quote inside an unquoted field, as in 5'11", is harmless. One that opens a field and never closes would swallow rows.
            BadDataFound = bad =>
            {
                if (bad.Field.TrimStart().StartsWith('"'))
                {
                    throw file.Fault(line, $"a quoted field does not end where its field does. {QuoteAdvice}");
                }
            },
        };
        using var parser = new CsvParser(text.Open(), configuration);
        string[]? Next()
        {
            try
            {
                return parser.Read() ? parser.Record : null;
            }
            catch (MaxFieldSizeException)
            {
                throw file.Fault(line, $"a field runs on for over 4 million characters, perhaps from an unclosed quote. {QuoteAdvice}");
            }
        }

        Func<string[]?> next = Next;
        while (!(line > file.Settings.LastLine) && text.Decoding(line, next) is string[] fields)
        {
            yield return new(line, fields);
            line = parser.RawRow + 1L;
        }
    }
}

using System.Buffers;
using System.Globalization;
using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>CSV in which a text stays a text, even in a spreadsheet.</summary>
internal static class CsvFormat
{
    private const NumberStyles PlainNumber =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;

    // Semicolons and tabs too, since some spreadsheets split on them.
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",\"\r\n;\t");

    public static IEnumerable<string> Lines(ResultTable result)
    {
        string header = Line(result.Columns);
        return result.Rows.Select(Line).Prepend(header);
    }

    private static string Line(IEnumerable<object?> values) => string.Join(',', values.Select(Field));

    private static string Field(object? value)
    {
        if (value is null)
        {
            return "";
        }

        // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
        string text = JsonFormat.Unquoted(value);
        if (value is string && LooksLikeFormula(text))
        {
            text = $"'{text}";
        }

        // The quotes tell an empty text from NULL.
        bool needsQuotes = text.Length == 0 || text.AsSpan().ContainsAny(NeedsQuotes);
        return needsQuotes ? Quoted(text) : text;
    }

    private static bool LooksLikeFormula(string text)
    {
        bool startsWithSign = text.TrimStart().FirstOrDefault() is '=' or '+' or '-' or '@';
        bool startsWithControl = text.FirstOrDefault() is '\t' or '\r';
        return (startsWithSign || startsWithControl) && !IsPlainNumber(text);
    }

    private static bool IsPlainNumber(string text) =>
        decimal.TryParse(text, PlainNumber, CultureInfo.InvariantCulture, out _);

    private static string Quoted(string text) => '"' + text.Replace("\"", "\"\"") + '"';
}

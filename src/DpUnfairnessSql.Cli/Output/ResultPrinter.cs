using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Cli.Output;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>Prints a result: rounded for people, or at full precision for programs.</summary>
internal static class ResultPrinter
{
    // Semicolons and tabs too, since some spreadsheets split on them.
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",\"\r\n;\t");

    public static void Print(ResultTable result, OutputFormat format, TextWriter output)
    {
        IEnumerable<string> lines = format switch
        {
            OutputFormat.Json => [JsonArray(result)],
            _ when result.Columns.Count == 0 => [],
            OutputFormat.Csv => result.Rows.Prepend([.. result.Columns]).Select(row => string.Join(',', row.Select(CsvField))),
            _ => Aligned(
                result.Columns,
                [.. result.Rows.Select(row => row.Select(value => value is double real ? real.Brief() : Text(value) ?? "NULL").ToArray())],
                column => result.Rows.Any(row => ResultTable.IsNumber(row[column]))),
        };
        foreach (string line in lines)
        {
            output.Write(line);
            output.Write('\n');
        }
    }

    public static IEnumerable<string> Aligned(IReadOnlyList<string> headings, IReadOnlyList<string[]> rows, Func<int, bool> isNumeric)
    {
        string[][] cells = [.. rows.Prepend([.. headings]).Select(row => row.Select(Printable.Text).ToArray())];
        int[] widths = [.. headings.Select((_, column) => cells.Max(row => row[column].Length))];
        bool[] toRight = [.. headings.Select((_, column) => isNumeric(column))];
        return cells.Skip(1).Prepend([.. widths.Select(width => new string('-', width))]).Prepend(cells[0]).Select(row =>
            string.Join("  ", row.Select((text, column) => toRight[column] ? text.PadLeft(widths[column]) : text.PadRight(widths[column]))).TrimEnd());
    }

    private static string? Text(object? value) => value switch
    {
        null => null,
        string text => text,
        bool flag => flag ? "true" : "false",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Json(value),
    };

    private static string CsvField(object? value)
    {
        string? text = Text(value);

        // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. A plain number is harmless.
        if (value is string label && (label.TrimStart() is ['=' or '+' or '-' or '@', ..] || label is ['\t' or '\r', ..])
            && !decimal.TryParse(label, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _))
        {
            text = $"'{label}";
        }

        return text is null ? "" : text.Length == 0 || text.AsSpan().ContainsAny(NeedsQuotes) ? Names.Quote(text) : text;
    }

    private static string JsonArray(ResultTable result)
    {
        // A join repeats column names, and a JSON reader would keep only the last of each.
        HashSet<string> used = [];
        string[] keys = [.. result.Columns.Select(name => Enumerable.Range(0, int.MaxValue).Select(copy => copy == 0 ? name : $"{name}_{copy}").First(used.Add))];
        return $"[{string.Join(",\n ", result.Rows.Select(row => JsonObject(keys.Zip(row, KeyValuePair.Create))))}]";
    }

    private static string JsonObject(IEnumerable<KeyValuePair<string, object?>> fields) =>
        $"{{{string.Join(", ", fields.Select(field => $"{Json(field.Key)}: {Json(field.Value)}"))}}}";

    private static string Json(object? value) => value switch
    {
        null => "null",
        string text => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"",
        double real when !double.IsFinite(real) => Json(Text(value)),
        float real when !float.IsFinite(real) => Json(Text(value)),
        Dictionary<string, object?> fields => JsonObject(fields),
        List<object?> items => $"[{string.Join(", ", items.Select(Json))}]",
        _ => Text(value)!,
    };
}

using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>JSON at full precision, with one row on each line.</summary>
internal static class JsonFormat
{
    public static string Table(ResultTable result)
    {
        List<string> keys = DistinctKeys(result.Columns);
        IEnumerable<string> rows = result.Rows.Select(row => Fields(keys, row));
        return "[" + string.Join(",\n ", rows) + "]";
    }

    /// <summary>With names and types apart, so that no reader guesses them and an empty table has them.</summary>
    public static string TypedTable(ResultTable result)
    {
        string? TypeOf(int column) => result.Rows.Select(row => row[column]).OfType<object>().FirstOrDefault() switch
        {
            null => null,
            bool => "Boolean",
            int or long => "BigInt",
            double => "Double",
            _ => "Varchar",
        };

        IEnumerable<string?> types = result.Types ?? Enumerable.Range(0, result.Columns.Count).Select(TypeOf);
        List<object?> rows = [.. result.Rows.Select(row => row.ToList())];
        return Fields(["columns", "types", "rows"], [result.Columns.ToList<object?>(), types.ToList<object?>(), rows]);
    }

    /// <summary>A value for the other formats: a scalar as it is, and a nested one as JSON.</summary>
    public static string Unquoted(object value) => value switch
    {
        string text => text,
        bool flag => flag ? "true" : "false",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Value(value),
    };

    // A join repeats column names, and a JSON reader would keep only the last of each.
    private static List<string> DistinctKeys(IEnumerable<string> columns)
    {
        List<string> keys = [];
        HashSet<string> used = [];
        foreach (string column in columns)
        {
            string key = column;
            for (int copy = 1; !used.Add(key); copy++)
            {
                key = $"{column}_{copy}";
            }

            keys.Add(key);
        }

        return keys;
    }

    private static string Value(object? value) => value switch
    {
        null => "null",
        string text => Quoted(text),
        double number when !double.IsFinite(number) => Quoted(Unquoted(number)),
        float number when !float.IsFinite(number) => Quoted(Unquoted(number)),
        Dictionary<string, object?> fields => Fields(fields.Keys, fields.Values),
        List<object?> items => "[" + string.Join(", ", items.Select(Value)) + "]",
        _ => Unquoted(value),
    };

    private static string Fields(IEnumerable<string> keys, IEnumerable<object?> values)
    {
        IEnumerable<string> fields = keys.Zip(values, Field);
        return "{" + string.Join(", ", fields) + "}";
    }

    private static string Field(string key, object? value) => $"{Quoted(key)}: {Value(value)}";

    private static string Quoted(string text)
    {
        var escaped = JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);

        // The encoder lets direction overrides through. Their printable form is a JSON escape too.
        return $"\"{Printable.Text(escaped.Value)}\"";
    }
}

using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace DpUnfairnessSql.Results;

/// <summary>A call's rows as the ledger stores them: a JSON array of objects, by SQL column name.</summary>
internal static class ResultJson
{
    private static readonly JsonWriterOptions Readable =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes the columns that were asked for, and any other that has a value, as a gate's reason.</summary>
    public static string Write(ResultShape shape, IReadOnlyList<ResultColumn> asked, IEnumerable<IResultRow> rows)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes, Readable);
        json.WriteStartArray();
        foreach (IResultRow row in rows)
        {
            json.WriteStartObject();
            foreach ((ResultColumn column, object? value) in shape.Columns.Zip(row.Values()))
            {
                if (value is not null || asked.Contains(column))
                {
                    json.WritePropertyName(column.Name);
                    WriteValue(json, value);
                }
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    public static IReadOnlyList<IResultRow> Read(ResultShape shape, StoredResult stored)
    {
        try
        {
            using var rows = JsonDocument.Parse(stored.Result);
            return [.. rows.RootElement.EnumerateArray().Select(row => shape.Read!(new(row, stored.When)))];
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or FormatException or KeyNotFoundException)
        {
            string cause = $"its result for the key '{stored.Key}' is corrupt. This call released nothing";
            throw new UnfairnessException(new Problem(ProblemCode.Ledger, cause) { Argument = "ledger" }, error);
        }
    }

    private static void WriteValue(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case double real when double.IsFinite(real):
                json.WriteNumberValue(real);
                break;
            case double real:
                json.WriteStringValue(real.ToString(CultureInfo.InvariantCulture));
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            default:
                json.WriteStringValue((string?)value);
                break;
        }
    }
}

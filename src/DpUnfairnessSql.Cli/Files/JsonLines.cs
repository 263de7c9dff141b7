using System.Text.Json;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>One JSON object on each line, or one array of them. Every key of any object is a column, and a nested value is a label, as its JSON text.</summary>
internal static class JsonLines
{
    public static bool Matches(InputFile file, TextFile text) =>
        file.Extension is ".JSONL" or ".NDJSON" or ".JSON" || (file.Settings.Delimiter is null && text.FirstCharacter() == '{' && Lines(text).First().Text.Contains("\":"));

    public static RawTable Read(InputFile file, TextFile text)
    {
        var positions = new Dictionary<string, int>(Names.Comparer);
        var positionsAsSpelt = new Dictionary<string, int>();
        foreach (JsonProperty field in Objects(file, text).SelectMany(row => row.Value.EnumerateObject()).Where(field => !positionsAsSpelt.ContainsKey(field.Name)))
        {
            string name = Header.TidyName(field.Name);
            positions.TryAdd(name, positions.Count);
            positionsAsSpelt[field.Name] = positions[name];
        }

        if (positions.Count == 0)
        {
            throw file.Fault("the file is empty");
        }

        Record RecordOf((long Line, JsonElement Value) row)
        {
            string?[] fields = new string?[positions.Count];
            foreach (JsonProperty field in row.Value.EnumerateObject())
            {
                ref string? cell = ref fields[positionsAsSpelt[field.Name]];
                cell = cell is null ? Text(field.Value) : throw file.Fault(row.Line, $"the key '{field.Name}' appears twice in one object. Remove one");
            }

            return new(row.Line, [.. fields.Select(cell => cell ?? "")]);
        }

        IEnumerable<Record> records = Objects(file, text).Select(RecordOf);
        IReadOnlyList<string> columns = Header.Tidy(positions.Keys, repeated => file.Fault($"two keys are named '{repeated}'"));
        return CleanCopy.Write(file, columns, records.Select(record => record.Fields)) with { Records = records };
    }

    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Object or JsonValueKind.Array => JsonSerializer.Serialize(value),
        _ => value.GetRawText(),
    };

    private static IEnumerable<(long Line, JsonElement Value)> Objects(InputFile file, TextFile text) =>
        text.FirstCharacter() == '[' ? ArrayElements(file, text) : LineObjects(file, text);

    /// <summary>Each element's number stands for its line.</summary>
    private static IEnumerable<(long Line, JsonElement Value)> ArrayElements(InputFile file, TextFile text)
    {
        using Stream utf8 = text.OpenAsUtf8();
        using IEnumerator<JsonElement> elements = JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(utf8).ToBlockingEnumerable(file.Cancellation).GetEnumerator();
        bool Next()
        {
            try
            {
                return elements.MoveNext();
            }
            catch (JsonException error)
            {
                throw file.Fault(1 + (error.LineNumber ?? 0), "this is not valid JSON. The file must be one array of objects, or one object on each line");
            }
        }

        for (long number = 1; Next(); number++)
        {
            yield return elements.Current.ValueKind == JsonValueKind.Object ? (number, elements.Current) : throw file.Fault($"element {number} of the array is not an object");
        }
    }

    private static IEnumerable<(long Line, JsonElement Value)> LineObjects(InputFile file, TextFile text) =>
        Lines(text).TakeWhile(line => !(line.Number > file.Settings.LastLine)).Select(line =>
        {
            file.Cancellation.ThrowIfCancellationRequested();
            return TryParse(line.Text) is { ValueKind: JsonValueKind.Object } value
                ? (line.Number, value)
                : throw file.Fault(line.Number, $"this is not one whole JSON object, as each line of JSON Lines must be. Mend it, or stop before it with --last-line {line.Number - 1}");
        });

    private static JsonElement? TryParse(string line)
    {
        try
        {
            return JsonElement.Parse(line);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static IEnumerable<(long Number, string Text)> Lines(TextFile text)
    {
        using TextReader reader = text.Open();
        for (long number = 1; text.Decoding(number, reader.ReadLine) is string line; number++)
        {
            if (line.Trim().Trim('\uFEFF', '\u001a') is { Length: > 0 } content)
            {
                yield return (number, content);
            }
        }
    }
}

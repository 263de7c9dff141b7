using System.Text.Json;
using System.Text.RegularExpressions;
using DpUnfairnessSql.Files.Rows;
using DpUnfairnessSql.Files.Text;

namespace DpUnfairnessSql.Files.Json;

/// <summary>
/// One JSON object on each line, one array of them, or one object that holds a table. Every key of
/// any row is a column, and a nested value is a label, as its JSON text.
/// </summary>
internal static partial class JsonFile
{
    public static bool Matches(InputFile file, TextFile text)
    {
        if (file.Extension is ".JSONL" or ".NDJSON" or ".JSON")
        {
            return true;
        }

        using TextReader reader = text.Open();
        char[] start = new char[1 << 12];
        int read = text.Decoding(1, () => reader.ReadBlock(start));
        return file.Settings.Delimiter is null && FirstKey().IsMatch(start.AsSpan(0, read));
    }

    public static RawTable Read(InputFile file, TextFile text)
    {
        IEnumerable<JsonRow> objects = Objects(file, text);
        var keys = new KeyColumns();
        foreach (JsonRow row in objects)
        {
            keys.AddKeysOf(row.Cells);
        }

        if (keys.Count == 0)
        {
            throw file.Fault("the file is empty");
        }

        IReadOnlyList<string> columns = Header.TidyAndDistinct(file, keys.Names);
        IEnumerable<Record> records = objects.Select(row => RecordOf(file, row, keys));
        IEnumerable<string[]> rows = records.Select(record => record.Fields);
        RowKeys rowKeys = keys.AreEven ? RowKeys.Even : RowKeys.Uneven;
        return CleanCopy.Write(file, columns, rows) with { Records = records, Keys = rowKeys };
    }

    private static Record RecordOf(InputFile file, JsonRow row, KeyColumns keys)
    {
        string?[] cells = new string?[keys.Count];
        foreach (JsonCell field in row.Cells)
        {
            int position = keys.PositionOf(field.Key);
            if (cells[position] is not null)
            {
                throw file.Fault(
                    row.Line, $"the key '{field.Key}' appears twice in one object", "Remove one", column: field.Key);
            }

            cells[position] = Text(field.Value);
        }

        return new(row.Line, [.. cells.Select(cell => cell ?? "")]);
    }

    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Object or JsonValueKind.Array => JsonSerializer.Serialize(value),
        _ => value.GetRawText(),
    };

    [GeneratedRegex("""^\s*(\[\s*)?\{\s*[^\n]*"\s*:""")]
    private static partial Regex FirstKey();

    private static IEnumerable<JsonRow> Objects(InputFile file, TextFile text)
    {
        bool isArray = text.FirstCharacter() == '[';
        (string path, bool isOneObject) = StrictJson.Copy(file, text, isArray);
        if (isArray)
        {
            return ArrayElements(file, path);
        }

        return isOneObject && ObjectOrNull(File.ReadAllText(path)) is JsonElement root
            ? JsonLayouts.Rows(file, root).Select((row, index) => new JsonRow(index + 1, row))
            : LineObjects(file, path);
    }

    private static JsonElement? ObjectOrNull(string json)
    {
        try
        {
            return JsonElement.Parse(json) is { ValueKind: JsonValueKind.Object } parsed ? parsed : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Each element's number stands for its line.</summary>
    private static IEnumerable<JsonRow> ArrayElements(InputFile file, string path)
    {
        using Stream utf8 = File.OpenRead(path);
        using IEnumerator<JsonElement> elements = JsonSerializer
            .DeserializeAsyncEnumerable<JsonElement>(utf8)
            .ToBlockingEnumerable(file.Cancellation)
            .GetEnumerator();
        for (long number = 1; MoveNext(file, elements); number++)
        {
            if (elements.Current.ValueKind != JsonValueKind.Object)
            {
                throw file.Fault($"element {file.RowNumber(number)} of the array is not an object");
            }

            yield return new(number, JsonLayouts.CellsOf(elements.Current));
        }
    }

    private static bool MoveNext(InputFile file, IEnumerator<JsonElement> elements)
    {
        try
        {
            return elements.MoveNext();
        }
        catch (JsonException error)
        {
            long linesBefore = error.LineNumber ?? 0;
            throw file.Fault(
                linesBefore + 1,
                "this is not valid JSON",
                "The file must be one array of objects, or one object on each line");
        }
    }

    private static IEnumerable<JsonRow> LineObjects(InputFile file, string path)
    {
        using TextReader reader = File.OpenText(path);
        for (long number = 1; !file.IsPastLastLine(number) && reader.ReadLine() is string line; number++)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            if (line.Trim().Trim('\uFEFF', '\u001a') is { Length: > 0 } content)
            {
                JsonElement row = ObjectOrNull(content) ?? throw file.Fault(
                    number,
                    "this is not one whole JSON object, as each line of JSON Lines must be",
                    $"Mend it, or stop before it with {file.LastLine(number - 1)}");
                yield return new(number, JsonLayouts.CellsOf(row));
            }
        }
    }

    private readonly record struct JsonRow(long Line, IEnumerable<JsonCell> Cells);

    /// <summary>
    /// Gives each key a column. Keys that differ only in case or spaces share one.
    /// </summary>
    private sealed class KeyColumns
    {
        private readonly Dictionary<string, int> _byTidyName = new(SqlText.NameComparer);
        private readonly Dictionary<string, int> _byKey = [];
        private int _fewestInRow = int.MaxValue;

        public int Count => _byTidyName.Count;

        public IEnumerable<string> Names => _byTidyName.Keys;

        /// <summary>Whether every row has every key, in one spelling.</summary>
        public bool AreEven => _fewestInRow == _byKey.Count;

        public int PositionOf(string key) => _byKey[key];

        public void AddKeysOf(IEnumerable<JsonCell> row)
        {
            int inRow = 0;
            foreach (JsonCell field in row)
            {
                inRow++;
                string key = field.Key;
                if (!_byKey.ContainsKey(key))
                {
                    string name = Header.TidyName(key);
                    _byTidyName.TryAdd(name, Count);
                    _byKey[key] = _byTidyName[name];
                }
            }

            _fewestInRow = Math.Min(_fewestInRow, inRow);
        }
    }
}

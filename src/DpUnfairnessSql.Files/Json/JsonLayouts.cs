using System.Text.Json;

namespace DpUnfairnessSql.Files.Json;

internal readonly record struct JsonCell(string Key, JsonElement Value);

/// <summary>Finds the rows in a file that is one JSON object, as pandas and web APIs write.</summary>
internal static class JsonLayouts
{
    private const string Advice = "Write one object for each row; in pandas, to_json(orient='records')";

    public static IEnumerable<JsonCell> CellsOf(JsonElement row) =>
        row.EnumerateObject().Select(field => new JsonCell(field.Name, field.Value));

    public static IEnumerable<IEnumerable<JsonCell>> Rows(InputFile file, JsonElement root)
    {
        JsonCell[] members = [.. CellsOf(root)];
        if (!members.Any(member => IsObject(member.Value) || IsArray(member.Value)))
        {
            return [members];
        }

        if (IsSplit(root))
        {
            return Split(file, root);
        }

        string[] lists = [.. members.Where(HoldsObjects).Select(member => member.Key)];
        if (lists.Length > 0)
        {
            return Wrapped(file, root, file.Choose(lists, file.Settings.Sheet, "list of rows"));
        }

        if (members.All(member => IsObject(member.Value)))
        {
            return Indexed(file, members);
        }

        if (members.All(member => IsArray(member.Value)))
        {
            return ColumnLists(file, members);
        }

        bool isOneLine = file.Extension is ".JSONL" or ".NDJSON";
        return isOneLine ? [members] : throw file.Fault("no table is found in its JSON", Advice);
    }

    private static bool IsObject(JsonElement value) => value.ValueKind == JsonValueKind.Object;

    private static bool IsArray(JsonElement value) => value.ValueKind == JsonValueKind.Array;

    private static bool IsRowNumber(JsonCell cell) => long.TryParse(cell.Key, out _);

    private static bool HoldsObjects(JsonCell member) =>
        IsArray(member.Value) && member.Value.EnumerateArray().Any(IsObject);

    private static bool IsSplit(JsonElement root) =>
        root.TryGetProperty("columns", out JsonElement columns) && IsArray(columns)
        && root.TryGetProperty("data", out JsonElement data) && IsArray(data)
        && data.EnumerateArray().Any(IsArray);

    private static IEnumerable<IEnumerable<JsonCell>> Split(InputFile file, JsonElement root)
    {
        string[] names = [.. root.GetProperty("columns").EnumerateArray().Select(name => $"{name}")];
        foreach ((int index, JsonElement row) in root.GetProperty("data").EnumerateArray().Index())
        {
            if (!IsArray(row) || row.GetArrayLength() != names.Length)
            {
                throw file.Fault($"element {file.RowNumber(index + 1)} of 'data' has not one value for each column");
            }

            yield return names.Zip(row.EnumerateArray(), (name, value) => new JsonCell(name, value));
        }
    }

    private static IEnumerable<IEnumerable<JsonCell>> Wrapped(
        InputFile file, JsonElement root, string key)
    {
        if (CellsOf(root).Count(member => member.Key == key) > 1)
        {
            throw file.Fault($"the key '{key}' appears twice in one object", "Remove one");
        }

        foreach ((int index, JsonElement row) in root.GetProperty(key).EnumerateArray().Index())
        {
            yield return IsObject(row)
                ? CellsOf(row)
                : throw file.Fault($"element {file.RowNumber(index + 1)} of '{key}' is not an object");
        }
    }

    // Objects in an object are columns of rows or rows of columns. Only row numbers tell which.
    private static IEnumerable<IEnumerable<JsonCell>> Indexed(InputFile file, JsonCell[] members)
    {
        bool outerAreRows = members.All(IsRowNumber);
        bool innerAreRows = members.SelectMany(member => CellsOf(member.Value)).All(IsRowNumber);
        if (outerAreRows == innerAreRows)
        {
            throw file.Fault("its JSON does not show which keys are the columns", Advice);
        }

        if (outerAreRows)
        {
            return members.Select(member => CellsOf(member.Value));
        }

        return members
            .SelectMany(column => CellsOf(column.Value), (column, cell) => (column.Key, Cell: cell))
            .GroupBy(entry => entry.Cell.Key, entry => new JsonCell(entry.Key, entry.Cell.Value))
            .ToList();
    }

    private static IEnumerable<IEnumerable<JsonCell>> ColumnLists(InputFile file, JsonCell[] members)
    {
        int length = members[0].Value.GetArrayLength();
        if (members.Any(member => member.Value.GetArrayLength() != length))
        {
            throw file.Fault("its lists differ in length, so they are not columns", Advice);
        }

        List<JsonElement[]> columns = [.. members.Select(list => list.Value.EnumerateArray().ToArray())];
        IEnumerable<JsonCell> Row(int row) =>
            members.Select((member, column) => member with { Value = columns[column][row] });

        return Enumerable.Range(0, length).Select(Row);
    }
}

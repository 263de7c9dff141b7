using System.Text.Json.Nodes;

namespace DpUnfairnessSql.Requests;

/// <summary>A SQL call's arguments by name: texts, lists and structs, with numbers spelt as text. NULL means not given.</summary>
internal sealed class Arguments(JsonObject values)
{
    public static Arguments FromJson(string json) => new(JsonNode.Parse(json)!.AsObject());

    public string ToJson() => values.ToJsonString();

    public bool Has(string name) => values[name] is not null;

    public string? Text(string name) => AsText(values[name], name);

    public double? Number(string name) => AsNumber(values[name], name);

    public long? Count(string name) => Number(name) switch
    {
        null => null,
        double value when double.IsInteger(value) && value is >= 1 and <= 1e15 => (long)value,
        double value => throw UnfairnessException.InArgument(name, $"must be a whole number of at least 1 (and at most 1e15), not {value.Spell()}"),
    };

    /// <summary>One text or a list of them.</summary>
    public IReadOnlyList<string> Texts(string name) => values[name] switch
    {
        null => [],
        JsonArray items => [.. items.Select(item => AsText(item, name) ?? throw UnfairnessException.InArgument(name, "the list holds a NULL"))],
        JsonNode single => [AsText(single, name)!],
    };

    public IEnumerable<(string Column, Bins Bins)> BinsByColumn() => values["bins"] switch
    {
        null => [],
        JsonObject columns => columns.Select(column => (column.Key, AsBins(column.Value, column.Key))),
        _ => throw UnfairnessException.InArgument("bins", "must be a struct, like {'age': 10, 'score': [3, 7]}"),
    };

    private static Bins AsBins(JsonNode? node, string column)
    {
        double Required(JsonNode? item) => AsNumber(item, "bins") ?? throw UnfairnessException.InArgument("bins", $"a width or edge of '{column}' is NULL");
        return node switch
        {
            JsonArray edges => Bins.AtEdges([.. edges.Select(Required)]),

            // A MAP has one value type, so it can mix widths and edges only as text.
            JsonValue text when text.GetValue<string>() is ['[', .. string inner, ']'] => Bins.AtEdges([.. inner.Split(',').Select(edge => Required(edge))]),
            _ => Bins.OfWidth(Required(node)),
        };
    }

    private static string? AsText(JsonNode? node, string name) => node switch
    {
        null => null,
        JsonValue value => value.GetValue<string>(),
        _ => throw UnfairnessException.InArgument(name, $"found a {(node is JsonArray ? "list" : "struct")} where a single value belongs"),
    };

    private static double? AsNumber(JsonNode? node, string name) => AsText(node, name) is string text
        ? NumberText.ParseOrNull(text) ?? throw UnfairnessException.InArgument(name, $"'{text}' is not a number")
        : null;
}

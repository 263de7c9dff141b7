using System.Text.Json;

namespace DpUnfairnessSql.Files.Scripts;

/// <summary>A node of the tree that DuckDB's <c>json_serialize_sql</c> gives.</summary>
internal readonly record struct SqlNode(JsonElement Json)
{
    /// <summary>An argument's name, or a struct's key.</summary>
    public string Alias => this["alias"];

    public string Function => this["function_name"].ToLowerInvariant();

    public IEnumerable<SqlNode> Children =>
        Json.TryGetProperty("children", out JsonElement all) ? all.EnumerateArray().Select(Of) : [];

    /// <summary>Null unless this is a text in quotes.</summary>
    public string? Text => Constant?["value"] is { Length: > 0 } text ? text : null;

    public bool IsNull => Constant?.Json.GetProperty("is_null").GetBoolean() is true;

    /// <summary>This node and all below it.</summary>
    public IEnumerable<SqlNode> All => Within(Json);

    public IEnumerable<SqlNode> TableFunctions =>
        All.Where(node => node["type"] == "TABLE_FUNCTION").Select(node => Of(node.Json.GetProperty("function")));

    private SqlNode? Constant => this["class"] == "CONSTANT" ? Of(Json.GetProperty("value")) : null;

    /// <summary>Empty unless the property is a text.</summary>
    public string this[string property] =>
        Json.TryGetProperty(property, out JsonElement value) && value.ValueKind == JsonValueKind.String
            ? $"{value}"
            : "";

    private static SqlNode Of(JsonElement json) => new(json);

    private static IEnumerable<SqlNode> Within(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Array => json.EnumerateArray().SelectMany(Within),
        JsonValueKind.Object => json.EnumerateObject().SelectMany(part => Within(part.Value)).Prepend(Of(json)),
        _ => [],
    };
}

using System.Text.Json.Nodes;

namespace DpUnfairnessSql.Parsing;

/// <summary>Writes values as <see cref="Argument"/> reads them.</summary>
internal static class ArgumentWriter
{
    public static JsonArray List(IEnumerable<string?> texts) => new([.. texts.Select(text => (JsonNode?)text)]);

    public static JsonNode? Flag(bool? flag) => ValueMatch.TextOf(flag);

    /// <summary>Null, which stands for an argument not given, if there are no columns.</summary>
    public static JsonObject? ByColumn<T>(IEnumerable<KeyValuePair<string, T>>? byColumn, Func<T, JsonNode?> write)
    {
        var fields = new JsonObject();
        foreach ((string column, T value) in byColumn ?? [])
        {
            fields[column] = write(value);
        }

        return fields.Count > 0 ? fields : null;
    }
}

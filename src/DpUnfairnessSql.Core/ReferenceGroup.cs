using System.Text.Json.Nodes;

namespace DpUnfairnessSql;

/// <summary>The group that all others are compared with.</summary>
public sealed class ReferenceGroup
{
    private readonly JsonNode _written;

    /// <summary>A value of the only protected column.</summary>
    public ReferenceGroup(string value) => _written = value;

    /// <summary>A value for each protected column, by its name.</summary>
    public ReferenceGroup(IReadOnlyDictionary<string, string?> values) =>
        _written = new JsonObject(values.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)each.Value)));

    /// <summary>Lets one text stand for the group.</summary>
    public static implicit operator ReferenceGroup(string value) => new(value);

    internal JsonNode ToArgument() => _written.DeepClone();
}

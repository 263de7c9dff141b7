using System.Globalization;
using System.Text.Json;
using DpUnfairnessSql.Files;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>A value in a policy, with the key and the line that its errors name.</summary>
internal sealed record PolicyValue(string Key, YamlNode Node, PolicyLine Line)
{
    /// <summary>For a source that the caller gave: what to call it, if not by its file's name.</summary>
    public string? TableName { get; init; }

    public bool IsList => Node is YamlSequenceNode;

    public bool IsMap => Node is YamlMappingNode;

    public bool IsNull => Node is YamlScalarNode { Style: ScalarStyle.Plain, Value: "null" or "Null" or "NULL" or "~" };

    /// <summary>Equal only for values that are written alike.</summary>
    public string Written => JsonSerializer.Serialize(Items().Select(item => item.AsWritten()));

    public UsageException Error(string cause) =>
        Line.Error(new Problem(ProblemCode.InvalidArgument, cause) { Argument = Key });

    /// <summary>A text. YAML's words for nothing are refused, so that none names a file or a column.</summary>
    public string Text() => IsNull
        ? throw Error($"has no value, since YAML reads {AsWritten()} as nothing. Put it in quotes if it is a text")
        : AsWritten();

    /// <summary>The text as written. A key with nothing after it is more likely a slip than an empty text.</summary>
    public string AsWritten() => Node switch
    {
        YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" } => throw Error("has no value"),
        YamlScalarNode { Value: string text } when !text.Contains('\0') => text,
        YamlScalarNode => throw Error("holds a NUL character"),
        _ => throw Error("must be a single value"),
    };

    public string? TextOrNull() => IsNull ? null : Text();

    public double Number() => SqlText.ParseNumber(Text()) is double number && !double.IsNaN(number)
        ? number
        : throw Error($"'{Text()}' is not a number");

    public long Whole() => long.TryParse(Text(), NumberStyles.None, CultureInfo.InvariantCulture, out long whole)
        ? whole
        : throw Error($"'{Text()}' is not a whole number");

    public bool Flag() => Choice(("true", true), ("false", false));

    public T Choice<T>(params (string Text, T Meaning)[] choices)
    {
        int index = Array.FindIndex(choices, choice => SqlText.NameComparer.Equals(choice.Text, Text()));
        string allowed = string.Join(" or ", choices.Select(choice => $"'{choice.Text}'"));
        return index >= 0 ? choices[index].Meaning : throw Error($"must be {allowed}, not '{Text()}'");
    }

    /// <summary>A path, from the policy's folder.</summary>
    public string FilePath() => Text().Length > 0
        ? Path.Combine(Path.GetDirectoryName(Line.File) ?? "", Text() == "-" ? "./-" : Text())
        : throw Error("is empty");

    /// <summary>A list's items. Any other value is a list of one.</summary>
    public IReadOnlyList<PolicyValue> Items() => Node is YamlSequenceNode list
        ? [.. list.Select(item => new PolicyValue(Key, item, Line with { Number = item.Start.Line }))]
        : [this];

    public string[] Texts() => [.. Items().Select(item => item.Text())];

    /// <summary>A map's entries, each under its own key.</summary>
    public IReadOnlyList<PolicyValue> Entries(string example)
    {
        PolicyValue Entry(KeyValuePair<YamlNode, YamlNode> entry) =>
            new(((YamlScalarNode)entry.Key).Value ?? "", entry.Value, Line with { Number = entry.Key.Start.Line });

        return Node is YamlMappingNode map
            ? [.. map.Select(Entry)]
            : throw Error($"must have keys and values, like {example}");
    }

    /// <summary>Gives this line to a library's refusal of the value.</summary>
    public T Checked<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (UnfairnessException error)
        {
            throw Line.Error(new Problem(error.Problem) { Argument = Key });
        }
    }
}

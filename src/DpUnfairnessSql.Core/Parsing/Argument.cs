using System.Text.Json.Nodes;

namespace DpUnfairnessSql.Parsing;

/// <summary>
/// One argument's value: a text, a list or a struct, with numbers as text. Its errors name the argument.
/// </summary>
internal readonly record struct Argument(string Name, JsonNode? Value)
{
    private const double MaxCount = 1e15;

    public bool IsNull => Value is null;

    public UnfairnessException Invalid(Phrase cause, Phrase? remedy = null) =>
        UnfairnessException.InArgument(Name, cause, remedy);

    /// <summary>A part of this argument.</summary>
    public Argument Part(JsonNode? value) => this with { Value = value };

    public string? Text() => Value switch
    {
        null => null,
        JsonValue value => value.ToString(),
        JsonArray => throw Invalid("found a list where a single value belongs"),
        _ => throw Invalid("found a struct where a single value belongs"),
    };

    /// <summary>One value or a list of them, any of which may be NULL.</summary>
    public IReadOnlyList<string?> Values() =>
        Value is JsonArray items ? [.. items.Select(Part).Select(item => item.Text())] : [Text()];

    /// <summary>One text or a list of them.</summary>
    public IReadOnlyList<string> Texts()
    {
        IReadOnlyList<string?> values = IsNull ? [] : Values();
        return values.Contains(null) ? throw Invalid("the list holds a NULL") : [.. values.OfType<string>()];
    }

    public bool Flag() => bool.TryParse(Text(), out bool flag)
        ? flag
        : throw Invalid($"must be true or false, not '{Text()}'");

    public IReadOnlyList<string> SomeTexts()
    {
        IReadOnlyList<string> texts = Texts();
        return texts.Count > 0 ? texts : throw Invalid("the list is empty or NULL");
    }

    public string? ColumnName() => IsNull ? null : Names.Require(Text(), Name);

    public double? Number()
    {
        if (Text() is not string text)
        {
            return null;
        }

        return NumberText.ParseOrNull(text) ?? throw Invalid($"'{text}' is not a number");
    }

    /// <summary>A number that passes a check, which <paramref name="requirement"/> puts in words.</summary>
    public double Number(Func<double, bool> isValid, string requirement)
    {
        double? number = Number();
        return number is double value && isValid(value)
            ? value
            : throw Invalid($"must be {requirement}, not {number?.ToText() ?? "NULL"}");
    }

    public double Probability() => Number(value => value is > 0 and < 1, "above 0 and below 1");

    public long Count() => (long)Number(IsCount, "a whole number of at least 1 (and at most 1e15)");

    /// <summary>A struct with a field for each of some columns.</summary>
    public IReadOnlyDictionary<string, T> ByColumn<T>(string example, Func<string, Argument, T> read)
    {
        var byColumn = new Dictionary<string, T>(Names.Comparer);
        JsonObject fields = (Value ?? new JsonObject()) as JsonObject
            ?? throw Invalid($"must be a struct, like {example}");
        foreach ((string column, JsonNode? value) in fields)
        {
            T setting = read(column, Part(value));
            if (!byColumn.TryAdd(column, setting))
            {
                throw Invalid($"column '{column}' is named twice");
            }
        }

        return byColumn;
    }

    private static bool IsCount(double value) => double.IsInteger(value) && value is >= 1 and <= MaxCount;
}

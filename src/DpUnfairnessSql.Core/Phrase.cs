using System.Globalization;
using System.Runtime.CompilerServices;

namespace DpUnfairnessSql;

/// <summary>An option that a message names, perhaps with a value, and perhaps for one column.</summary>
/// <param name="Name">As SQL or a policy has it.</param>
/// <param name="Value">As it should be typed, with any quotes.</param>
/// <param name="Column">For an option such as bins, which is given by column.</param>
internal sealed record Mention(string Name, string? Value = null, string? Column = null)
{
    /// <summary>A column's value, where the command line has a notation of its own for it.</summary>
    public string? OnCommandLine { get; init; }

    private string Flag => Name switch
    {
        "bins" => "--bin",
        "column_names" => "--columns",
        "protected" or "outcome" or "admissible" or "criteria" => Name,
        "source" or "policy" or "match" or "table" or "url" => Name,
        _ => $"--{Name.Replace('_', '-')}",
    };

    private string? PythonValue => Value switch
    {
        "true" => "True",
        "false" => "False",
        "N" or ['\'', ..] or [.., >= '0' and <= '9'] => Value,

        // Every other part lies between quotes, and is a user's own text.
        ['{' or '[', ..] => string.Join(
            '\'', Value.Split('\'').Select((part, at) => at % 2 == 0 ? part.Replace("NULL", "None") : part)),
        _ => $"'{Value}'",
    };

    public string In(Notation notation) => (notation, Value, Column) switch
    {
        (Notation.CommandLine, null or "true", _) => Flag,
        (Notation.CommandLine, "false", null) when Name == "strict" => "--no-strict",
        (_, null, _) => Name,
        (Notation.CommandLine, ['[', .. string items, ']'], null) => $"{Flag} {items}",
        (Notation.CommandLine, _, null) => $"{Flag} {Value}",
        (Notation.CommandLine, _, _) => $"{Flag} '{Column}={OnCommandLine ?? Value.Trim('\'')}'",
        (Notation.Policy, _, null) => $"{Name}: {Value}",
        (Notation.Policy, _, _) => $"{Name}: {{{Column}: {Value}}}",
        (Notation.Python, _, null) => $"{Name}={PythonValue}",
        (Notation.Python, _, _) => $"{Name}={{'{Column}': {PythonValue}}}",
        (_, _, null) => $"{Name} := {Value}",
        _ => $"{Name} := {{'{Column}': {Value}}}",
    };

    public override string ToString() => In(Notation.CommandLine);
}

/// <summary>A user's or a table's own text within a message.</summary>
internal sealed record Quoted(string? Text)
{
    public override string ToString() => Text switch
    {
        null => "(missing)",
        Label.Other or Label.Unnamed => Text,
        _ => $"\"{Text}\"",
    };
}

/// <summary>Words that hold such texts, which can no longer be told from the rest.</summary>
internal sealed record Flattened(string Text)
{
    public override string ToString() => Text;
}

/// <summary>Words that keep each <see cref="Mention"/> apart until it is known who will read them.</summary>
/// <remarks>
/// An interpolated string becomes one where it is given as one. A string variable has lost its mentions.
/// </remarks>
[InterpolatedStringHandler]
internal sealed class Phrase(int literalLength, int formattedCount)
{
    private readonly List<object> _parts = new(Math.Min(literalLength, 1) + (2 * formattedCount));

    public static implicit operator Phrase(string text) => $"{text}";

    public static Phrase Join(string separator, IEnumerable<Phrase> parts) =>
        parts.DefaultIfEmpty("").Aggregate((Phrase first, Phrase next) => $"{first}{separator}{next}");

    public void AppendLiteral(string text) => _parts.Add(text);

    public void AppendFormatted<T>(T value, string? format = null) => _parts.Add(value switch
    {
        Mention or Phrase or Quoted or Flattened => value,
        IFormattable number => number.ToString(format, CultureInfo.InvariantCulture),
        _ => value?.ToString() ?? "",
    });

    /// <param name="notation">How to write an option.</param>
    /// <param name="protect">Keeps a quoted text from being read as markup.</param>
    public string In(Notation notation, Func<string, string>? protect = null)
    {
        object Written(object part) => part switch
        {
            Mention mention => mention.In(notation),
            Phrase inner => inner.In(notation, protect),
            Quoted or Flattened when protect is not null => protect($"{part}"),
            _ => part,
        };

        return string.Concat(_parts.Select(Written));
    }

    public override string ToString() => In(Notation.Code);
}

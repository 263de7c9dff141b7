using System.Globalization;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql;

/// <summary>Picks some of a column's values. It is compared in the column's own type, and is never SQL.</summary>
/// <remarks>NULL is in no range, and in a list only if the list holds it. Negation picks all the rest.</remarks>
public sealed partial record ValueMatch
{
    internal const int MaxValues = 1000;

    private ValueMatch()
    {
    }

    /// <summary>The listed values, as text. It is empty for a range.</summary>
    internal IReadOnlyList<string?> Values { get; private init; } = [];

    internal string? From { get; private init; }

    internal string? Below { get; private init; }

    internal bool IsNegated { get; private init; }

    internal bool IsRange => Values.Count == 0;

    internal bool IsRangeOfNumbers => IsRange && Texts.All(IsNumber);

    internal bool IsRangeOfDates => IsRange && !IsRangeOfNumbers;

    /// <summary>The values or the ends that a column is compared with, without NULL.</summary>
    internal IReadOnlyList<string> Texts => [.. Values.Concat([From, Below]).OfType<string>()];

    /// <summary>Lets one text stand for a match.</summary>
    public static implicit operator ValueMatch(string value) => AnyOf(value);

    /// <summary>Lets one number stand for a match.</summary>
    public static implicit operator ValueMatch(long value) => AnyOf(value);

    /// <summary>Lets one number stand for a match.</summary>
    public static implicit operator ValueMatch(double value) => AnyOf(value);

    /// <summary>Lets true or false stand for a match.</summary>
    public static implicit operator ValueMatch(bool value) => AnyOf(value);

    /// <summary>Any of these texts, numbers, flags or dates. A null matches NULL.</summary>
    /// <exception cref="UnfairnessException">The list is empty or too long.</exception>
    public static ValueMatch AnyOf(params object?[]? values) =>
        OfTexts("match", [.. (values ?? [null]).Select(TextOf)]);

    /// <summary>Numbers or dates from one end, inclusive, to below the other. Either end may be null.</summary>
    /// <exception cref="UnfairnessException">The ends are not numbers or dates, or nothing lies between.</exception>
    public static ValueMatch Range(object? from = null, object? below = null) =>
        OfEnds("match", TextOf(from), TextOf(below));

    /// <summary>All that another match leaves out.</summary>
    public static ValueMatch Not(ValueMatch match) => match with { IsNegated = !match.IsNegated };

    /// <inheritdoc/>
    public bool Equals(ValueMatch? other) => ToString() == other?.ToString();

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode();

    /// <summary>The match as SQL writes it.</summary>
    public override string ToString() => IsNegated ? $"{{'not': {Positive()}}}" : Positive();

    internal static bool IsNumber(string text) => NumberText.ParseOrNull(text) is not null;

    /// <summary>Whether a date's text goes on to a time other than midnight, which a DATE would drop.</summary>
    internal static bool HasTimeOfDay(string text) => TimeOfDay().IsMatch(text);

    internal static ValueMatch OfTexts(string argument, IReadOnlyList<string?> values)
    {
        if (values.Count is 0 or > MaxValues)
        {
            throw UnfairnessException.InArgument(argument, $"list from 1 to {MaxValues} values, not {values.Count}");
        }

        return new ValueMatch { Values = values }.WithoutNul(argument);
    }

    internal static ValueMatch OfEnds(string argument, string? from, string? below)
    {
        var range = new ValueMatch { From = from, Below = below };
        if (range.Texts.Count == 0)
        {
            throw UnfairnessException.InArgument(argument, "a range needs 'from', 'below' or both");
        }

        if (range.IsRangeOfDates && !range.Texts.All(IsoDate().IsMatch))
        {
            throw UnfairnessException.InArgument(
                argument, $"the ends of {range} must both be numbers, or both be dates such as '2025-01-31'");
        }

        if (range.IsEmptyRange())
        {
            throw UnfairnessException.InArgument(argument, $"no value lies in {range}");
        }

        return range.WithoutNul(argument);
    }

    internal static string? TextOf(object? value) => value switch
    {
        bool flag => flag ? "true" : "false",
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        DateTimeOffset time => $"{TextOf(time.UtcDateTime)}+00",
        IFormattable other => other.ToString(null, CultureInfo.InvariantCulture),
        _ => value?.ToString(),
    };

    /// <summary>The same match with each listed value respelt.</summary>
    internal ValueMatch WithValues(Func<string, string?> respell) =>
        this with { Values = [.. Values.Select(value => value is null ? null : respell(value))] };

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d([ T][\d:.]+(Z|[+-][\d:]+)?)?\z", RegexOptions.ECMAScript)]
    private static partial Regex IsoDate();

    [GeneratedRegex(@"^\s*\d+-\d+-\d+[ T][0:.]*[1-9]")]
    private static partial Regex TimeOfDay();

    private static string Literal(string? text) => text is null ? "NULL" : SqlText.Literal(text);

    private bool IsEmptyRange()
    {
        if (IsRangeOfDates)
        {
            return From is not null && Below is not null && Zone.IsNeverBefore(From, Below);
        }

        double from = NumberText.ParseOrNull(From ?? "-inf")!.Value;
        double below = NumberText.ParseOrNull(Below ?? "inf")!.Value;
        return !(from < below);
    }

    private ValueMatch WithoutNul(string argument) => Texts.Any(text => text.Contains('\0'))
        ? throw UnfairnessException.InArgument(argument, "a value holds a NUL character")
        : this;

    private string Positive() => Values.Count switch
    {
        0 when From is null => $"{{'below': {Literal(Below)}}}",
        0 when Below is null => $"{{'from': {Literal(From)}}}",
        0 => $"{{'from': {Literal(From)}, 'below': {Literal(Below)}}}",
        1 when Values[0] is not null => Literal(Values[0]),
        _ => $"[{string.Join(", ", Values.Select(Literal))}]",
    };
}

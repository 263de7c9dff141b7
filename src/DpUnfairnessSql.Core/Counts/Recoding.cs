namespace DpUnfairnessSql.Counts;

/// <summary>
/// How a column's values become labels. A label depends on its value and the arguments alone, so a recoding changes
/// no sensitivity.
/// </summary>
/// <remarks>
/// An engine groups by a key. With <see cref="Favorable"/> that is 1 or 0. With <see cref="Labels"/> it is the
/// value's place in <see cref="LabelValues"/>, from 0, or their number for any other value. Otherwise it is the
/// bin's number, or the value itself.
/// </remarks>
internal sealed record Recoding
{
    public const int FavorableKey = 1;

    public static Recoding None { get; } = new();

    public Bins? Bins { get; init; }

    /// <summary>The outcome's values whose rate is taken. They are the good ones, unless they are adverse.</summary>
    public ValueMatch? Favorable { get; init; }

    public bool IsAdverse { get; init; }

    /// <summary>The argument that gave <see cref="Favorable"/>.</summary>
    public string MatchArgument => IsAdverse ? "adverse" : "favorable";

    /// <summary>For an amount: its cap. A person is favored by their share of it, and not by the rest.</summary>
    public double? MaxValue { get; init; }

    public bool SplitsInTwo => Favorable is not null || MaxValue is not null;

    /// <summary>The declared labels, as the call wrote them.</summary>
    public IReadOnlyList<string?>? Labels { get; private init; }

    /// <summary>What an engine looks for, for each declared label: a value, or with bins a bin's number.</summary>
    public IReadOnlyList<string?> LabelValues { get; private init; } = [];

    /// <summary>Every label, in the order of their keys, if the arguments alone say what they are.</summary>
    public IReadOnlyList<string?>? PublicLabels
    {
        get => SplitsInTwo ? ["not favorable", "favorable"] : field;
        private init;
    }

    /// <summary>For a snapshot's column, whose labels are public though the call did not list them.</summary>
    public static Recoding OfPublic(IReadOnlyList<string?> labels) => new() { PublicLabels = labels };

    public Recoding Declaring(string column, IReadOnlyList<string?> labels)
    {
        string? ValueOf(string? label) => label is null ? null : RequireBin("labels", column, label);

        return this with
        {
            Labels = labels,
            LabelValues = [.. labels.Select(ValueOf)],
            PublicLabels = [.. labels, Label.Other],
        };
    }

    /// <summary>What an engine looks for, for a label: the label itself, or with bins its bin's number.</summary>
    public string RequireBin(string argument, string column, string label) => Bins is null
        ? label
        : Bins.NumberOf(label)?.ToText() ?? throw UnfairnessException.Of(
            ProblemCode.InvalidArgument,
            argument,
            column,
            $"'{label}' is not a bin of column '{column}', whose labels are like '{Bins.Label(0)}'");

    /// <summary>The same recoding for a source that has respelt its values. The labels shown stay as written.</summary>
    public Recoding WithValues(Func<string, string?> respell)
    {
        string? Respelt(string? value) => value is null || Bins is not null ? value : respell(value);

        return this with { Favorable = Favorable?.WithValues(respell), LabelValues = [.. LabelValues.Select(Respelt)] };
    }

    /// <summary>Whether a match takes each label whole or not at all, and so sees nothing that they hide.</summary>
    public bool KeepsLabelsWhole(ValueMatch match)
    {
        if (!match.IsRange)
        {
            bool splitsBin = Bins is not null && match.Texts.Count > 0;
            return !splitsBin && (Labels is null || match.Values.All(Labels.Contains));
        }

        if (Bins is null)
        {
            return Labels is null;
        }

        double? first = match.From is null ? Bins.Numbers.First : Bins.StartingAt(match.From);
        double? end = match.Below is null ? Bins.Numbers.End : Bins.StartingAt(match.Below);
        if (first is null || end is null)
        {
            return false;
        }

        // An undeclared bin is part of (other), and no range takes all of that.
        IEnumerable<double?> declared = LabelValues.OfType<string>().Select(NumberText.ParseOrNull);
        return Labels is null
            || declared.Count(bin => bin >= first && bin < end) == Bins.CountFrom(first.Value, end.Value);
    }

    /// <summary>The label to show, from the text of a key.</summary>
    public string? TextOf(string? key)
    {
        if (key is null || (Bins is null && PublicLabels is null))
        {
            return key;
        }

        double number = NumberText.ParseOrNull(key) ?? double.NaN;
        return PublicLabels is null ? Bins!.Label(number) : PublicLabels[(int)number];
    }
}

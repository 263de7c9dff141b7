using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Parsing;

namespace DpUnfairnessSql.Requests;

/// <summary>The groups that have a part of their own in a comparison: the reference, and the unknown.</summary>
/// <remarks>
/// A group is matched by its label, so no engine has a part in it. A label and a value are alike if they are the same
/// number, or the same text in any letter case.
/// </remarks>
/// <param name="Columns">The protected columns.</param>
/// <param name="Reference">The reference group's value in each of those.</param>
/// <param name="Unknown">A group is unknown if this matches any part of its label.</param>
internal sealed record SetApart(IReadOnlyList<string> Columns, IReadOnlyList<string?>? Reference, ValueMatch? Unknown)
{
    public static Parameter<JsonNode?> ReferenceParameter { get; } = new("reference", given => given.Value);

    public static Parameter<ValueMatch?> UnknownParameter { get; } = new("unknown", MatchArgument.ReadIfGiven);

    /// <summary>What each argument asks of each protected column.</summary>
    public IEnumerable<(Parameter GivenBy, string Column, ValueMatch Match)> Matches =>
    [
        .. Columns.Zip(Reference ?? [], (column, value) => (ReferenceParameter, column, ValueMatch.AnyOf([value]))),
        .. Unknown is null ? [] : Columns.Select(column => (UnknownParameter, column, Unknown)),
    ];

    public static SetApart Read(Arguments arguments)
    {
        IReadOnlyList<string> columns = arguments.Get(CallParameters.Protected);
        var reference = new Argument(ReferenceParameter.Name, arguments.Get(ReferenceParameter));
        var apart = new SetApart(columns, ReadReference(reference, columns), arguments.Get(UnknownParameter));
        return apart.Reference is not null && apart.IsUnknown(new(apart.Reference))
            ? throw reference.Invalid($"also matches {new Mention("unknown")}, which is compared with nobody")
            : apart;
    }

    /// <summary>The values of a match that these labels lack.</summary>
    public static IEnumerable<string?> NotAmong(IReadOnlyList<string?> labels, ValueMatch match) =>
        match.Values.Where(value => !labels.Any(label => AreAlike(label, value))).Distinct();

    public bool IsReference(Label group) => Reference?.Zip(group.Parts, AreAlike).All(isAlike => isAlike) is true;

    public bool IsUnknown(Label group) => Unknown is not null && group.Parts.Any(part => Takes(Unknown, part));

    /// <summary>A column's declared labels, with the values set apart, which must not be lost in (other).</summary>
    public IReadOnlyList<string?> Joining(string column, IReadOnlyList<string?> labels) => Matches
        .Where(each => Names.Comparer.Equals(each.Column, column))
        .Aggregate(labels, (joined, each) => [.. joined, .. NotAmong(joined, each.Match)]);

    public void RequireFits(IReadOnlyDictionary<string, Recoding> recodings)
    {
        foreach ((Parameter givenBy, string column, ValueMatch match) in Matches)
        {
            Recoding recoding = recodings.GetValueOrDefault(column, Recoding.None);
            if (match.IsRange && recoding != Recoding.None)
            {
                throw givenBy.InvalidFor(column, $"'{column}' has bins or labels, so list some of those, not a range");
            }

            foreach (string text in match.Texts)
            {
                recoding.RequireBin(givenBy.Name, column, text);
            }
        }
    }

    private static string?[]? ReadReference(Argument given, IReadOnlyList<string> columns)
    {
        if (given.Value is not JsonObject && (given.IsNull || columns.Count == 1))
        {
            return given.IsNull ? null : [given.Text()];
        }

        string example = $"{{{string.Join(", ", columns.Select(column => $"'{column}': value"))}}}";
        IReadOnlyDictionary<string, string?> values = given.ByColumn(example, (_, value) => value.Text());
        return values.Count == columns.Count && columns.All(values.ContainsKey)
            ? [.. columns.Select(column => values[column])]
            : throw given.Invalid($"needs a value for each protected column and no other: {Names.Listed(columns)}");
    }

    private static bool AreAlike(string? label, string? value)
    {
        if (label is null || value is null)
        {
            return label == value;
        }

        (label, value) = (Snapshot.LabelFor(label)!, Snapshot.LabelFor(value)!);
        bool isSameNumber = NumberText.ParseOrNull(label) is double number && number == NumberText.ParseOrNull(value);
        return isSameNumber || label.Trim().Equals(value.Trim(), StringComparison.OrdinalIgnoreCase);
    }

    private static bool Takes(ValueMatch match, string? label)
    {
        // Dates are written from the year down, so their texts are in order.
        int? Compare(string end) => match.IsRangeOfNumbers
            ? NumberText.ParseOrNull(label ?? "")?.CompareTo(NumberText.ParseOrNull(end))
            : label is null ? null : string.CompareOrdinal(label, end);

        bool isPicked = match.IsRange
            ? (match.From is null || Compare(match.From) >= 0) && (match.Below is null || Compare(match.Below) < 0)
            : match.Values.Any(value => AreAlike(label, value));
        return isPicked != match.IsNegated;
    }
}

namespace DpUnfairnessSql;

/// <summary>The values that some columns have together. Two labels are equal when their texts are.</summary>
internal sealed record Label(IReadOnlyList<string?> Parts)
{
    /// <summary>Stands for every value of a column that was not declared.</summary>
    public const string Other = "(other)";

    /// <summary>Stands for a value whose text could give one row's spelling away.</summary>
    public const string Unnamed = "(unnamed)";

    /// <summary>Stands for all of a column's labels together.</summary>
    public const string Any = "(any)";

    public static Label None { get; } = new([]);

    /// <summary>Joined by commas, and quoted where needed, so that two different tuples never read the same.</summary>
    public string? Text { get; } = Join(Parts);

    public bool HasOther => Parts.Contains(Other);

    public static string? Join(IReadOnlyList<string?> parts) => parts switch
    {
        [] => null,
        [var only] => only,
        _ => string.Join(", ", parts.Select(InTuple)),
    };

    /// <summary>The spelling that most people have. The counts must be released ones.</summary>
    public static Label Commonest(IEnumerable<(Label Spelling, double People)> spellings) => spellings
        .GroupBy(entry => entry.Spelling, entry => entry.People)
        .OrderByDescending(people => people.Sum())
        .ThenBy(people => people.Key.Text, StringComparer.Ordinal)
        .First().Key;

    public bool Equals(Label? other) => other is not null && Text == other.Text;

    public override int GetHashCode() => Text?.GetHashCode() ?? 0;

    private static string InTuple(string? part)
    {
        if (part is null)
        {
            return "NULL";
        }

        bool isAmbiguous = part is "" or "NULL" || part.AsSpan().ContainsAny(',', '"');
        return isAmbiguous ? Names.Quote(part) : part;
    }
}

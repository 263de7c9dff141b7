namespace DpUnfairnessSql.Requests;

/// <summary>Matches names as DuckDB matches identifiers: ASCII letters without case, all else exactly.</summary>
internal static class Names
{
    public static IEqualityComparer<string> Comparer { get; } =
        EqualityComparer<string>.Create((left, right) => left is not null && right is not null && Fold(left) == Fold(right), name => Fold(name).GetHashCode());

    public static string Require(string? name, string argument) => name switch
    {
        null => throw UnfairnessException.InArgument(argument, "a name is NULL"),
        "" => throw UnfairnessException.InArgument(argument, "a name is empty"),
        _ when name.Contains('\0') => throw UnfairnessException.InArgument(argument, "a name holds a NUL character"),
        _ => name,
    };

    /// <summary>An exact match wins, since a server's names may differ in case alone.</summary>
    public static string Resolve(string name, IReadOnlyList<string> known, string argument, string kind, string place)
    {
        string[] matches = known.Contains(name) ? [name] : [.. known.Where(candidate => Comparer.Equals(candidate, name))];
        return matches.Length == 1
            ? matches[0]
            : throw UnfairnessException.InArgument(argument, $"there is no {kind} '{name}' {place}. {Suggest(name, known)}".TrimEnd());
    }

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    /// <summary>Reads the double-quoted name that starts at <paramref name="position"/>, or gives null if it never closes.</summary>
    public static string? ReadQuoted(string text, ref int position)
    {
        int start = position + 1;
        for (int close = text.IndexOf('"', start); close >= 0; close = text.IndexOf('"', close + 2))
        {
            if (close + 1 == text.Length || text[close + 1] != '"')
            {
                position = close + 1;
                return text[start..close].Replace("\"\"", "\"");
            }
        }

        return null;
    }

    private static string Suggest(string name, IReadOnlyList<string> known) => known.Count == 0
        ? ""
        : "Nearest: " + string.Join(", ", known.OrderBy(candidate => EditDistance(Fold(name), Fold(candidate))).Take(3).Select(candidate => $"'{candidate}'"));

    private static string Fold(string name) => string.Create(name.Length, name, static (folded, source) =>
    {
        for (int i = 0; i < folded.Length; i++)
        {
            folded[i] = char.IsAsciiLetterUpper(source[i]) ? char.ToLowerInvariant(source[i]) : source[i];
        }
    });

    private static int EditDistance(string left, string right)
    {
        int[] row = [.. Enumerable.Range(0, right.Length + 1)];
        foreach (char letter in left)
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == right[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}

namespace DpUnfairnessSql;

/// <summary>Matches names as DuckDB matches identifiers: ASCII letters without case, all else exactly.</summary>
internal static class Names
{
    private const int Suggestions = 3;

    public static IEqualityComparer<string> Comparer { get; } =
        EqualityComparer<string>.Create(Match, name => Fold(name).GetHashCode());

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
        if (known.Contains(name))
        {
            return name;
        }

        string[] matches = [.. known.Where(candidate => Match(candidate, name))];
        if (matches.Length == 1)
        {
            return matches[0];
        }

        Phrase? remedy = known.Count == 0 ? null : (Phrase)Suggest(name, known);
        string? column = kind.EndsWith("column", StringComparison.Ordinal) ? name : null;
        Phrase cause = $"there is no {kind} '{name}' {place}";
        throw UnfairnessException.Of(ProblemCode.UnknownName, argument, column, cause, remedy);
    }

    /// <summary>The item that <see cref="Resolve"/> finds by its name.</summary>
    public static T Find<T>(
        string name, IReadOnlyList<T> items, Func<T, string> nameOf, string argument, string kind, string place)
    {
        string exact = Resolve(name, [.. items.Select(nameOf)], argument, kind, place);
        return items.First(item => nameOf(item) == exact);
    }

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    /// <summary>Reads the double-quoted name that starts at this position. Null if it never closes.</summary>
    public static string? ReadQuoted(string text, ref int position)
    {
        int start = position + 1;
        int close = text.IndexOf('"', start);
        while (close >= 0)
        {
            bool isDoubled = close + 1 < text.Length && text[close + 1] == '"';
            if (!isDoubled)
            {
                position = close + 1;
                return text[start..close].Replace("\"\"", "\"");
            }

            close = text.IndexOf('"', close + 2);
        }

        return null;
    }

    /// <summary>Names for a message, each in single quotes.</summary>
    public static string Listed(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"'{name}'"));

    private static bool Match(string? left, string? right) =>
        left is not null && right is not null && Fold(left) == Fold(right);

    private static string Suggest(string name, IReadOnlyList<string> known)
    {
        string folded = Fold(name);
        IEnumerable<string> nearestFirst = known.OrderBy(candidate => EditDistance(folded, Fold(candidate)));
        return "Nearest: " + Listed(nearestFirst.Take(Suggestions));
    }

    private static string Fold(string name) => string.Create(name.Length, name, static (folded, source) =>
    {
        for (int i = 0; i < folded.Length; i++)
        {
            char letter = source[i];
            folded[i] = char.IsAsciiLetterUpper(letter) ? char.ToLowerInvariant(letter) : letter;
        }
    });

    public static int EditDistance(string left, string right)
    {
        int[] row = [.. Enumerable.Range(0, right.Length + 1)];
        foreach (char letter in left)
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                int insertOrDelete = Math.Min(row[j], row[j - 1]) + 1;
                int substitute = diagonal + (letter == right[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(insertOrDelete, substitute);
            }
        }

        return row[^1];
    }

    /// <summary>A column's entry, whatever comparer the caller's dictionary has.</summary>
    public static T? EntryOf<T>(IReadOnlyDictionary<string, T>? byColumn, string column) =>
        byColumn is null ? default : byColumn.FirstOrDefault(each => Comparer.Equals(each.Key, column)).Value;
}

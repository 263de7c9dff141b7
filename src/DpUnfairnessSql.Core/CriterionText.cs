namespace DpUnfairnessSql;

/// <summary>The notation <c>protected ~ outcome | admissible</c>.</summary>
internal static class CriterionText
{
    private static readonly char[] Separators = ['~', '|', ','];

    public static string Format(Criterion criterion)
    {
        if (criterion.Outcome.Count == 0)
        {
            return Join(criterion.Protected);
        }

        string plain = $"{Join(criterion.Protected)} ~ {Join(criterion.Outcome)}";
        return criterion.IsConditional ? $"{plain} | {Join(criterion.Admissible)}" : plain;
    }

    public static string Format(IEnumerable<Criterion> criteria) => string.Join("; ", criteria);

    public static Criterion Parse(string text)
    {
        List<List<string>> roles = [[]];
        int position = 0;
        roles[^1].Add(ReadName(text, ref position));
        while (position < text.Length)
        {
            char separator = text[position++];
            bool startsNextRole = (separator == '~' && roles.Count == 1) || (separator == '|' && roles.Count == 2);
            if (startsNextRole)
            {
                roles.Add([]);
            }
            else if (separator != ',')
            {
                throw Malformed(text, $"'{separator}' is out of place at character {position}");
            }

            roles[^1].Add(ReadName(text, ref position));
        }

        if (roles.Count == 1)
        {
            throw Malformed(text, "it has no '~'");
        }

        return new(roles[0], roles[1], roles.ElementAtOrDefault(2));
    }

    /// <summary>The names that stand without quotes, where one such as * may have a meaning of its own.</summary>
    public static IEnumerable<string> BareNames(string text)
    {
        for (int position = 0; position < text.Length; position++)
        {
            bool isBare = !text.AsSpan(position).TrimStart().StartsWith('"');
            string name = ReadName(text, ref position);
            if (isBare)
            {
                yield return name;
            }
        }
    }

    private static string ReadName(string text, ref int position)
    {
        SkipSpaces(text, ref position);
        string name;
        if (position < text.Length && text[position] == '"')
        {
            name = Names.ReadQuoted(text, ref position) ?? throw Malformed(text, "a double quote is never closed");
            SkipSpaces(text, ref position);
        }
        else
        {
            int separator = text.IndexOfAny(Separators, position);
            int end = separator < 0 ? text.Length : separator;
            name = text[position..end].TrimEnd();
            position = end;
        }

        return name.Length > 0 ? name : throw Malformed(text, $"a column name is missing at character {position + 1}");
    }

    private static void SkipSpaces(string text, ref int position) =>
        position = text.Length - text.AsSpan(position).TrimStart().Length;

    private static string Join(IEnumerable<string> names) => string.Join(", ", names.Select(QuoteIfNeeded));

    private static string QuoteIfNeeded(string name)
    {
        bool readsBackBare = name.IndexOfAny(Separators) < 0 && name[0] != '"' && name.Trim() == name;
        return readsBackBare ? name : Names.Quote(name);
    }

    private static UnfairnessException Malformed(string text, string cause) => UnfairnessException.InArgument(
        "criteria", $"cannot read '{text}': {cause}",
        "Write a criterion like 'sex, race ~ income | hours'");
}

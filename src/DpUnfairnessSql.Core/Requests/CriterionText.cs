namespace DpUnfairnessSql.Requests;

/// <summary>The notation <c>protected ~ outcome | admissible</c>.</summary>
internal static class CriterionText
{
    private static readonly char[] Separators = ['~', '|', ','];

    public static string Format(Criterion criterion) =>
        $"{Join(criterion.Protected)} ~ {Join(criterion.Outcome)}" + (criterion.IsConditional ? $" | {Join(criterion.Admissible)}" : "");

    public static Criterion Parse(string text)
    {
        List<List<string>> roles = [[]];
        for (int position = 0; ; position++)
        {
            roles[^1].Add(ReadName(text, ref position));
            if (position == text.Length)
            {
                return roles.Count > 1 ? new(roles[0], roles[1], roles.ElementAtOrDefault(2)) : throw Malformed(text, "it has no '~'");
            }

            if ((text[position], roles.Count) is ('~', 1) or ('|', 2))
            {
                roles.Add([]);
            }
            else if (text[position] != ',')
            {
                throw Malformed(text, $"'{text[position]}' is out of place at character {position + 1}");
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
            int end = text.IndexOfAny(Separators, position) is >= 0 and int found ? found : text.Length;
            name = text[position..end].TrimEnd();
            position = end;
        }

        return name.Length > 0 ? name : throw Malformed(text, $"a column name is missing at character {position + 1}");
    }

    private static void SkipSpaces(string text, ref int position) => position = text.Length - text.AsSpan(position).TrimStart().Length;

    private static string Join(IEnumerable<string> names) => string.Join(", ", names.Select(name =>
        name.IndexOfAny(Separators) >= 0 || name[0] == '"' || name.Trim() != name ? Names.Quote(name) : name));

    private static UnfairnessException Malformed(string text, string cause) =>
        UnfairnessException.InArgument("criteria", $"cannot read '{text}': {cause}. Write a criterion like 'sex, race ~ income | hours'");
}

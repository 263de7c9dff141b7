using System.Text.Json.Nodes;

namespace DpUnfairnessSql.Parsing;

/// <summary>A match as an argument: a value, a list, <c>{'from': 1, 'below': 2}</c> or <c>{'not': match}</c>.</summary>
internal static class MatchArgument
{
    private const string From = "from";
    private const string Below = "below";
    private const string Not = "not";

    public static ValueMatch? ReadIfGiven(Argument given) => given.IsNull ? null : Read(given);

    public static ValueMatch Read(Argument given)
    {
        if (given.Value is not JsonObject fields)
        {
            return ValueMatch.OfTexts(given.Name, given.Values());
        }

        Argument Field(string name) =>
            given.Part(fields.FirstOrDefault(field => Names.Comparer.Equals(field.Key, name)).Value);

        var keys = fields.Select(field => field.Key).ToHashSet(Names.Comparer);
        if (keys.SetEquals([Not]))
        {
            return ValueMatch.Not(Read(Field(Not)));
        }

        if (!keys.IsSubsetOf([From, Below]))
        {
            throw given.Invalid(
                "a match is a value, a list, {'from': 18, 'below': 65} or {'not': match}, " +
                $"and this one has {Names.Listed(keys)}");
        }

        return ValueMatch.OfEnds(given.Name, Field(From).Text(), Field(Below).Text());
    }

    public static JsonNode Write(ValueMatch match)
    {
        JsonNode positive = match.IsRange
            ? new JsonObject { [From] = match.From, [Below] = match.Below }
            : ArgumentWriter.List(match.Values);
        return match.IsNegated ? new JsonObject { [Not] = positive } : positive;
    }
}

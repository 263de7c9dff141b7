using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>
/// Reads the notation for values: a list <c>a,"b, c",NULL</c>, a range <c>18..65</c>, or <c>!</c> before either.
/// </summary>
internal static partial class MatchText
{
    private const string Dots = "..";
    private const string QuotingAdvice = "If it is meant as text, put it in double quotes";

    /// <summary>The match that an option's texts make together. Only plain lists can be joined.</summary>
    public static ValueMatch Parse(string option, params string[] texts)
    {
        string[] trimmed = [.. texts.Select(text => text.Trim())];
        if (trimmed is [['!', .. string negated]])
        {
            return ValueMatch.Not(Positive(option, Items(option, negated)));
        }

        return Positive(option, [.. trimmed.SelectMany(text => Items(option, text))]);
    }

    /// <summary>Reads --filter, as in <c>year=2025</c>.</summary>
    public static IReadOnlyDictionary<string, ValueMatch> Filter(IEnumerable<string> texts) => OptionText.ByColumn(
        texts.Select(text => OptionText.ColumnAndValues(text, "--filter", "COLUMN=MATCH"))
            .Select(given => (given.Column, Parse("--filter", given.Values))),
        "--filter",
        ". Give it one list, a,b, or one range, 18..65");

    /// <summary>Reads --labels, as in <c>race=a,b</c>.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<string?>> Labels(IEnumerable<string> texts) =>
        OptionText.ByColumn(
        texts.Select(text => OptionText.ColumnAndValues(text, "--labels", "COLUMN=LABEL,LABEL..."))
            .Select(given => (given.Column, (IReadOnlyList<string?>)List("--labels", given.Values))),
        "--labels");

    /// <summary>Reads --reference: a value, several as in <c>sex=Male</c>, or one as <c>"sex"="Male"</c>.</summary>
    public static ReferenceGroup Reference(string[] texts) => texts is [string only] && !QuotedPair().IsMatch(only)
        ? new(OptionText.Unquoted(only))
        : new(OptionText.ByColumn(
            texts.Select(text => OptionText.ColumnAndValues(text, "--reference", "COLUMN=VALUE"))
                .Select(given => (given.Column, new Item(given.Values).Value)),
            "--reference"));

    /// <summary>A list alone, in which <c>!</c> and <c>..</c> are ordinary characters.</summary>
    public static string?[] List(string option, string text) => [.. Items(option, text).Select(item => item.Value)];

    private static ValueMatch Positive(string option, Item[] items)
    {
        if (items.FirstOrDefault(item => item.IsNegated) is Item negated)
        {
            throw CommandException.InArgument(
                option, $"in '{negated.Text}', the ! must come once, before the whole match: !a,b. {QuotingAdvice}");
        }

        if (items.FirstOrDefault(item => item.IsRange) is not Item range)
        {
            return ValueMatch.AnyOf([.. items.Select(item => item.Value)]);
        }

        return items.Length == 1
            ? Range(option, range.Text)
            : throw CommandException.InArgument(option, $"the range '{range.Text}' must stand alone. {QuotingAdvice}");
    }

    private static ValueMatch Range(string option, string text)
    {
        static string? End(string end) => end.Length == 0 ? null : end;

        CommandException Unreadable() => CommandException.InArgument(
            option,
            $"'{text}' is not a range of numbers or dates from low to high, " +
            $"like 18..65, 7.. or ..2025-01-31. {QuotingAdvice}");

        // 1...5 could end at 5 or at 0.5.
        if (text.Contains("...") || text.Split(Dots, StringSplitOptions.TrimEntries) is not [string from, string below])
        {
            throw Unreadable();
        }

        try
        {
            return ValueMatch.Range(End(from), End(below));
        }
        catch (UnfairnessException)
        {
            throw Unreadable();
        }
    }

    private static Item[] Items(string option, string text)
    {
        Match list = ListPattern().Match($"{text},");
        if (!list.Success)
        {
            throw CommandException.InArgument(
                option, $"'{text}' has an empty value or a stray quote. Write a list like a,\"b, c\",NULL");
        }

        return [.. list.Groups["item"].Captures.Select(capture => new Item(capture.Value.Trim()))];
    }

    [GeneratedRegex("""\A(?>\s*(?<item>"(?:[^"]|"")*"\s*|[^",\s][^,]*),)+\z""")]
    private static partial Regex ListPattern();

    [GeneratedRegex("""\A"(?:[^"]|"")+"=(?:"(?:[^"]|"")*"|NULL)\z""")]
    private static partial Regex QuotedPair();

    /// <summary>One entry of a list, with its quotes if it has them.</summary>
    private sealed record Item(string Text)
    {
        public bool IsNegated => Text.StartsWith('!');

        public bool IsRange => !Text.StartsWith('"') && Text.Contains(Dots);

        public string? Value => Text == "NULL" ? null : OptionText.Unquoted(Text);
    }
}

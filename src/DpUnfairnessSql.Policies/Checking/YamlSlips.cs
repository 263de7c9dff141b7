using System.Text.RegularExpressions;
using DpUnfairnessSql.Files;
using YamlDotNet.Core;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Says why a text is not YAML. For tabs and brackets, the parser names the wrong line or none.</summary>
internal static partial class YamlSlips
{
    private const string QuotingAdvice = "Put a text in quotes if it starts with a sign, like '>50K'";

    // Quoted texts and comments are matched only to step over the brackets in them.
    private const string BracketPattern = """
        (?<![^\s\[{,]) ( "(\\.|[^"\\])*" | '([^']|'')*' )
        | (?<!\S) \#.*
        | (?<startsValue>[\[{]) (?<=(^|[:-][ ])[ ]*.)
        | [\[\]{}]
        """;

    public static UsageException Explain(string path, string text, Exception error)
    {
        long? reported = (error as YamlException)?.Start.Line;
        UsageException At(long line, string cause) => new PolicyLine(path, line).Error(cause, error);
        int LineOf(Match match) => text.AsSpan(0, match.Index).Count('\n') + 1;

        Match tab = TabIndent().Match(text);
        if (tab.Success && (error.Message.Contains(" tab ") || LineOf(tab) == reported))
        {
            return At(LineOf(tab), "this line is indented with a tab. Use spaces");
        }

        if (Unclosed(text) is Match bracket && (reported is null || LineOf(bracket) <= reported))
        {
            return At(LineOf(bracket), $"a '{bracket.Value}' is not closed");
        }

        return reported is long number
            ? At(number, $"{error.Message.TrimEnd('.')}. {QuotingAdvice}")
            : At(1, "the YAML cannot be read. Check the brackets and quotes from here on");
    }

    private static Match? Unclosed(string text)
    {
        Stack<Match> open = [];
        foreach (Match token in Bracket().Matches(text))
        {
            // Outside of brackets, one in the middle of a text is only a character.
            if (token.Value is "[" or "{" && (open.Count > 0 || token.Groups["startsValue"].Success))
            {
                open.Push(token);
            }
            else if (token.Value is "]" or "}" && open.TryPop(out Match? last))
            {
                if (last.Value + token.Value is not ("[]" or "{}"))
                {
                    return last;
                }
            }
        }

        return open.LastOrDefault();
    }

    [GeneratedRegex(@"^ *\t[ \t]*[^\s#]", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex(BracketPattern, RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Bracket();
}

using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>As much of SQL's syntax as it takes to run a script one statement at a time.</summary>
internal static partial class SqlScript
{
    public static IEnumerable<string> Statements(string script)
    {
        List<string> statements = [];
        int start = 0;
        foreach (int end in Token().Matches(script).Where(token => token.Value == ";").Select(token => token.Index))
        {
            statements.Add(script[start..end]);
            start = end + 1;
        }

        statements.Add(script[start..]);
        return statements.Where(HoldsMoreThanComments);
    }

    /// <summary>The sources that a statement gives its functions as plain literals.</summary>
    public static IEnumerable<string> LiteralSources(string statement)
    {
        string functions = string.Join('|', SqlFunctions.Names);
        var call = new Regex($@"\b({functions})\s*\(\s*\z", RegexOptions.IgnoreCase | RegexOptions.RightToLeft);
        return
            from token in Token().Matches(statement)
            where token.Value.StartsWith('\'') && call.IsMatch(statement.AsSpan(0, token.Index))
            select token.Value[1..^1].Replace("''", "'");
    }

    public static string WithoutComments(string sql) =>
        Token().Replace(sql, token => token.Value[0] is '-' or '/' ? " " : token.Value);

    private static bool HoldsMoreThanComments(string statement) =>
        !string.IsNullOrWhiteSpace(WithoutComments(statement));

    [GeneratedRegex("""
        ;
        | (?<![\w$])[eE]'(?>[^'\\]+|\\.|'')*'              # a text with backslash escapes
        | '(?>[^']+|'')*'                                   # a text
        | "[^"]*"                                           # a name
        | (?<![\w$])\$(?<tag>([^\W\d]\w*)?)\$.*?\$\k<tag>\$ # a text in dollar quotes
        | --[^\r\n]*
        | /\*(?>(?<open>/\*)|(?(open)(?<-open>\*/)|(?!))|(?!\*/).)*\*/ # comments nest
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Token();
}

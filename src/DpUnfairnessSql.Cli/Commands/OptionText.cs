using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The forms of value that several options share.</summary>
internal static partial class OptionText
{
    /// <summary>Splits NAME=VALUE. The error does not echo a text that may hold a password.</summary>
    public static (string Name, string Value) Pair(string text, string option, string form)
    {
        string[] parts = text.Split('=', 2);
        if (parts.Length < 2 || parts.Contains("") || parts[0].Contains("://"))
        {
            throw CommandException.InArgument(option, $"write it as {form}");
        }

        return (parts[0], parts[1]);
    }

    public static double Number(string text, string option) =>
        SqlText.ParseNumber(text) ?? throw CommandException.InArgument(option, $"'{text}' is not a number");

    public static string[] NameList(string text) => text.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>Splits at the first sign, since a value may be &lt;=50K. A column that holds one is quoted.</summary>
    public static (string Column, string Values) ColumnAndValues(string text, string option, string form)
    {
        Match parts = ColumnPattern().Match(text.Trim());
        return parts.Success
            ? (Unquoted(parts.Groups["column"].Value.Trim()), parts.Groups["values"].Value)
            : throw CommandException.InArgument(option, $"write it as {form}");
    }

    /// <summary>Gathers a repeatable option's values, and refuses a column that is named twice.</summary>
    public static Dictionary<string, T> ByColumn<T>(
        IEnumerable<(string Column, T Value)> named, string option, string advice = "")
    {
        var values = new Dictionary<string, T>(SqlText.NameComparer);
        foreach ((string column, T value) in named)
        {
            if (!values.TryAdd(column, value))
            {
                throw CommandException.InArgument(option, $"column '{column}' is named twice{advice}");
            }
        }

        return values;
    }

    public static string Unquoted(string text) =>
        text is ['"', .. string quoted, '"'] ? quoted.Replace("\"\"", "\"") : text;

    [GeneratedRegex("""\A(?<column>"(?:[^"]|"")+"\s*|[^"=][^=]*)=(?<values>.+)\z""", RegexOptions.Singleline)]
    private static partial Regex ColumnPattern();
}

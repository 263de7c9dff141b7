using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Files;

/// <summary>How a file writes its numbers: with a decimal point or a decimal comma.</summary>
internal readonly record struct NumberFormat(char DecimalMark)
{
    public static NumberFormat Point => new('.');

    public static NumberFormat Comma => new(',');

    public NumberFormat Other => this == Point ? Comma : Point;

    /// <summary>What may stand between thousands.</summary>
    private string GroupSeparators => $"{Other.DecimalMark} \u00A0\u202F";

    // Codes stay text: 007 is not 7, and a number of over 15 digits may not survive as one.
    private string Pattern
    {
        get
        {
            const string Ungrouped = "0|[1-9][0-9]{0,14}";
            const string Exponent = "[eE][+-]?[0-9]{1,2}";
            string grouped = $$"""[1-9][0-9]{0,2}([{{GroupSeparators}}][0-9]{3}){1,4}""";
            string withWholePart = $"({Ungrouped}|{grouped})([{DecimalMark}][0-9]*)?";
            string fractionOnly = $"[{DecimalMark}][0-9]+";
            return $"[+-]?({withWholePart}|{fractionOnly})({Exponent})?";
        }
    }

    public static bool LooksNumeric(string text) => Point.Matches(text) || Comma.Matches(text);

    /// <summary>The SQL test for the commonest numbers, which need no pattern.</summary>
    public static string IsPlainIntegerSql(string text) =>
        $"CAST(TRY_CAST({text} AS INTEGER) AS VARCHAR) = {text}";

    /// <summary>The SQL test of whether a text is a number in this format.</summary>
    public string MatchesSql(string text) => $"regexp_full_match({text}, '{Pattern}')";

    /// <summary>The SQL for the value of a text that matches. Adding 0 makes -0 and 0 one.</summary>
    public string ValueSql(string text)
    {
        string ungrouped = text;
        foreach (char separator in GroupSeparators)
        {
            ungrouped = $"replace({ungrouped}, '{separator}', '')";
        }

        return $"TRY_CAST(replace({ungrouped}, ',', '.') AS DOUBLE) + 0";
    }

    /// <summary>The SQL for a number as the library labels a DOUBLE: 1, and not 1.0.</summary>
    public string LabelSql(string text) =>
        $@"regexp_replace(CAST({ValueSql(text)} AS VARCHAR), '\.0$', '')";

    private bool Matches(string text) => Regex.IsMatch(text.Trim(), $"^({Pattern})$");
}

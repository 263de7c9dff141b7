namespace DpUnfairnessSql.Policies.Output;

/// <summary>Texts and numbers as a person should see them.</summary>
internal static class Printable
{
    /// <summary>Escapes the characters that could steer a context, reorder text or break XML.</summary>
    public static string Text(string text) =>
        text.Any(IsHidden) ? string.Concat(text.Select(Visible)) : text;

    /// <summary>Six significant digits, and as many more as show which side of a threshold it is on.</summary>
    public static string Rounded(double value, double threshold) => value.Beside(threshold);

    private static bool IsHidden(char letter) =>
        char.IsControl(letter) || SetsDirection(letter) || letter is '\uFFFE' or '\uFFFF';

    // Unicode's embeddings, overrides and isolates, which reorder the rest of their line.
    private static bool SetsDirection(char letter) =>
        letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Visible(char letter) => letter switch
    {
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        _ => IsHidden(letter) ? $@"\u{(int)letter:x4}" : $"{letter}",
    };
}

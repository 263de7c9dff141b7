namespace DpUnfairnessSql.Cli.Output;

internal static class Printable
{
    /// <summary>Spells out the characters that could steer a terminal or break XML.</summary>
    public static string Text(string text) => text.Any(IsHidden) ? string.Concat(text.Select(Visible)) : text;

    private static bool IsHidden(char letter) => char.IsControl(letter) || letter is '\uFFFE' or '\uFFFF';

    private static string Visible(char letter) => letter switch
    {
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        _ => IsHidden(letter) ? $@"\u{(int)letter:x4}" : $"{letter}",
    };
}

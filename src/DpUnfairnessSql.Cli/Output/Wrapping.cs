using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Breaks text between words, since a terminal would break it anywhere, even inside a number.</summary>
internal static class Wrapping
{
    public const int StandardWidth = 80;

    /// <summary>Any text, made printable and fitted to the standard width.</summary>
    public static IEnumerable<string> Paragraph(string text) => Lines(Printable.Text(text), StandardWidth);

    /// <summary>Only a word that is longer than a whole line is cut.</summary>
    public static IEnumerable<string> Lines(string text, int width)
    {
        int start = 0;
        while (text.Length - start > width)
        {
            int space = text.LastIndexOf(' ', start + width, width);
            int end = space >= 0 ? space : EndOfCut(text, start + width);
            yield return text[start..end];
            start = space >= 0 ? end + 1 : end;
        }

        yield return text[start..];
    }

    private static int EndOfCut(string text, int end) => char.IsLowSurrogate(text[end]) ? end - 1 : end;
}

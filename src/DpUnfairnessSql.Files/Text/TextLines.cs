using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Files.Text;

/// <summary>Formats that keep each row on one line.</summary>
internal static partial class TextLines
{
    public static IEnumerable<(long Number, string Text)> Of(InputFile file, TextFile text)
    {
        using var reader = new LineLimitedReader(file, text.Open());
        long number = 1;
        while (!file.IsPastLastLine(number) && text.Decoding(number, reader.ReadLine) is string line)
        {
            yield return (number++, line);
        }
    }

    /// <summary>Fields between runs of spaces, as R and the UCI repository write them.</summary>
    public static IEnumerable<Record> SpaceSeparated(InputFile file, TextFile text)
    {
        foreach ((long number, string line) in Of(file, text))
        {
            IEnumerable<string> fields = SpacedField().Matches(line).Select(Unquoted);
            yield return Record.Checked(file, number, [.. fields.Take(FileLimits.MaxColumns + 1)]);
        }
    }

    private static string Unquoted(System.Text.RegularExpressions.Match field) =>
        field.Groups[1].Success ? field.Groups[1].Value.Replace("\"\"", "\"") : field.Value;

    [GeneratedRegex("""
        "((?>[^"]+|"")*)"(?!\S)|\S+
        """)]
    private static partial Regex SpacedField();
}

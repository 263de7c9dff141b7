using System.Text.RegularExpressions;
using DpUnfairnessSql.Files.Rows;
using DpUnfairnessSql.Files.Text;

namespace DpUnfairnessSql.Files.Delimited;

/// <summary>Weka's and OpenML's ARFF: declared attributes, and then a row on each line, with ? for missing.</summary>
internal static partial class Arff
{
    private const string Value = """
        '(?<value>(?>[^'\\]+|\\.)*)'|"(?<value>(?>[^"\\]+|\\.)*)"
        """;

    public static bool Matches(InputFile file, TextFile text)
    {
        string first = Content(file, text).Select(line => line.Text).FirstOrDefault("");
        return StartsWith(first, "@relation") && !first.Contains(',', StringComparison.Ordinal);
    }

    public static RawTable Read(InputFile file, TextFile text)
    {
        IEnumerable<string> names = Content(file, text)
            .TakeWhile(line => !StartsWith(line.Text, "@data"))
            .Select(line => Attribute().Match(line.Text))
            .Where(attribute => attribute.Success)
            .Select(attribute => Unescaped(attribute.Groups["value"]));
        IReadOnlyList<string> columns = Header.Tidy(file, names);
        IEnumerable<Record> records = Content(file, text)
            .SkipWhile(line => !StartsWith(line.Text, "@data"))
            .Skip(1)
            .Select(line => RecordOf(file, line.Number, line.Text, columns.Count));
        return CleanCopy.Write(file, columns, records.Select(record => record.Fields)) with { Records = records };
    }

    private static IEnumerable<(long Number, string Text)> Content(InputFile file, TextFile text) =>
        from line in TextLines.Of(file, text)
        let trimmed = line.Text.Trim()
        where trimmed.Length > 0 && trimmed[0] != '%'
        select (line.Number, trimmed);

    private static bool StartsWith(string line, string keyword) =>
        line.StartsWith(keyword, StringComparison.OrdinalIgnoreCase);

    private static Record RecordOf(InputFile file, long number, string line, int width)
    {
        if (line[0] == '{')
        {
            throw file.Fault(number, "sparse ARFF is not read", "Save the table as CSV");
        }

        string[] fields = [.. Field().Matches($"{line},").Select(FieldText)];
        return fields.Length == width
            ? new(number, fields)
            : throw file.Fault(number, $"this row has {fields.Length} values for {width} attributes", "Mend it");
    }

    private static string FieldText(System.Text.RegularExpressions.Match field) => field.Groups["bare"] switch
    {
        { Success: false } => Unescaped(field.Groups["value"]),
        Group bare => bare.Value.Trim() == "?" ? "" : bare.Value.Trim(),
    };

    private static string Unescaped(Group quoted) => Escape().Replace(quoted.Value, "$1");

    [GeneratedRegex($@"^@attribute\s+(?:{Value}|(?<value>[^\s{{]+))", RegexOptions.IgnoreCase)]
    private static partial Regex Attribute();

    [GeneratedRegex($@"\G\s*(?:(?:{Value})\s*|(?<bare>[^,]*)),")]
    private static partial Regex Field();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}

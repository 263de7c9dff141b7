using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>A table's column names, and the line that holds them. A line of 0 means that the file has no header.</summary>
internal sealed record Header(IReadOnlyList<string> Columns, Record? Record)
{
    public const int RecordsExamined = 300;

    private const string NoHeaderAdvice = "Name the columns with --columns a,b,..., or give --header-line if a line does hold their names";

    public long Line => Record?.Line ?? 0;

    public static Header Find(InputFile file, IEnumerable<Record> records)
    {
        Record? header = (file.Settings.HeaderLine, file.Settings.ColumnNames) switch
        {
            (long line, _) => records.SkipWhile(record => record.Line < line).FirstOrDefault() is { IsBlank: false } found && found.Line == line
                ? found
                : throw file.Fault(line, "--header-line names this line, but no column names start on it"),
            (null, null) => Detect(file, [.. records.Where(record => !record.IsBlank).Take(RecordsExamined)]),
            _ => null,
        };
        IEnumerable<string> names = file.Settings.ColumnNames ?? header!.Fields;
        return new(
            Tidy(names, repeated => file.Fault(header?.Line ?? 1, $"two columns are named '{repeated}'. Rename them with --header-line {header?.Line ?? 1} --columns a,b,...")),
            header);
    }

    public static IReadOnlyList<string> Tidy(IEnumerable<string> names, Func<string, Exception> repeatedName)
    {
        string[] tidy = [.. names.Select((name, index) => TidyName(name) is { Length: > 0 } given ? given : $"unnamed column {index + 1}")];
        return tidy.CountBy(name => name, Names.Comparer).FirstOrDefault(name => name.Value > 1).Key is string repeated ? throw repeatedName(repeated) : tidy;
    }

    public static string TidyName(string name) =>
        string.Join(' ', name.Replace("\uFEFF", "").Replace("\u200B", "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).Normalize();

    /// <summary>Whether a row is the header again, as when files are joined end to end.</summary>
    public bool IsRepeatedBy(Record row) => Record is { Fields.Length: > 1 } && row.Fields.Length == Record.Fields.Length
        && row.Fields.Zip(Record.Fields).All(pair => pair.First.AsSpan().Trim().TrimStart('\uFEFF').SequenceEqual(pair.Second.AsSpan().Trim()));

    private static int Filled(Record record) => record.Fields.Count(field => !string.IsNullOrWhiteSpace(field));

    private static Record Detect(InputFile file, Record[] records)
    {
        if (records.Length == 0)
        {
            throw file.Fault("the file is empty");
        }

        int width = records.CountBy(record => record.Fields.Length).OrderByDescending(size => size.Value).ThenByDescending(size => size.Key).First().Key;
        int fullest = records.Where(record => record.Fields.Length == width).Max(Filled);

        // A title fills one cell, or a few and then stands apart. Anything fuller may be the header of a ragged file.
        bool IsTitle(Record record, int index) => index + 1 < records.Length && Filled(record) < fullest &&
            ((Filled(record) == 1 && (fullest > 2 || !string.IsNullOrWhiteSpace(record.Fields[0])))
                || Filled(record) <= fullest / 2
                || (record.Fields.Length < width && records[index + 1].Line > record.Line + 1));
        int titles = records.TakeWhile(IsTitle).Count();
        var header = new Header([], records[titles]);
        if (LooksLikeData(records[titles], [.. records.Skip(titles + 1).Where(row => !header.IsRepeatedBy(row) || row.Line == header.Line + 1)]) is string sign)
        {
            throw file.Fault(header.Line, $"the file seems to have no header, since {sign}. {NoHeaderAdvice}");
        }

        if (titles > 0)
        {
            file.Note($"the header is on line {header.Line}, and what is above it is skipped as a title. --header-line names another.");
        }

        return records[titles];
    }

    private static string? LooksLikeData(Record header, Record[] rows)
    {
        (string Name, string[] Values)[] columns =
        [
            .. header.Fields.Select((name, index) =>
                (name.Trim(), rows.Select(row => row.Fields.ElementAtOrDefault(index)?.Trim() ?? "").Where(value => value.Length > 0).ToArray())),
        ];
        string[] overNumbers = [.. columns.Where(column => column.Name.Length > 0 && column.Values.Length > 0 && column.Values.All(NumberColumns.LooksNumeric)).Select(column => column.Name)];
        if (overNumbers.Length > 0 && overNumbers.All(NumberColumns.LooksNumeric))
        {
            return $"'{overNumbers[0]}' is a number above numbers";
        }

        // A name above numbers settles it. Without one, a name that recurs below itself is a label.
        return overNumbers.Length == 0 && columns.FirstOrDefault(column => column.Values.Contains(column.Name)).Name is string label
            ? $"'{label}' is also a value in its column"
            : null;
    }
}

namespace DpUnfairnessSql.Files.Rows;

/// <summary>
/// A table's column names, and the line that holds them. A line of 0 means that the file has no
/// header.
/// </summary>
internal sealed record Header(IReadOnlyList<string> Columns, Record? Record)
{
    public const int RecordsExamined = 300;

    public long Line => Record?.Line ?? 0;

    public static Header Find(InputFile file, IEnumerable<Record> records)
    {
        Record? header = null;
        if (file.Settings.HeaderLine is long givenLine)
        {
            header = RecordOnLine(file, records, givenLine);
        }
        else if (file.Settings.ColumnNames is null)
        {
            header = HeaderDetection.Detect(file, records);
        }

        Record? RowBelow(Record above) => file.Settings.FirstLine is null
            ? records.FirstOrDefault(record => record.Line > above.Line && !record.IsBlank)
            : null;

        IEnumerable<string> names = file.Settings.ColumnNames ?? SurveyHeaders.Names(header!, RowBelow(header!));
        return new(Tidy(file, names), header);
    }

    /// <summary>Names may repeat.</summary>
    public static IReadOnlyList<string> Tidy(InputFile file, IEnumerable<string> names)
    {
        string[] tidy = [.. names.Select(TidyName).Select(NameOrPlaceholder)];
        return tidy.Length <= FileLimits.MaxColumns ? tidy : throw FileLimits.TooManyColumns(file);
    }

    public static IReadOnlyList<string> TidyAndDistinct(InputFile file, IEnumerable<string> names)
    {
        IReadOnlyList<string> tidy = Tidy(file, names);
        var seen = new HashSet<string>(SqlText.NameComparer);
        return tidy.FirstOrDefault(name => !seen.Add(name)) is string repeated
            ? throw file.Fault($"two columns are named '{repeated}', but for case or spaces", column: repeated)
            : tidy;
    }

    public static string TidyName(string name)
    {
        string visible = name.Replace("\uFEFF", "").Replace("\u200B", "");
        string[] words = visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words).Normalize();
    }

    /// <summary>Whether a row is the header again, as when files are joined end to end.</summary>
    public bool IsRepeatedBy(Record row)
    {
        IReadOnlyList<string> names = Record?.Fields ?? Columns;
        if (names.Count <= 1 || row.Fields.Length != names.Count)
        {
            return false;
        }

        for (int index = 0; index < names.Count; index++)
        {
            ReadOnlySpan<char> field = row.Fields[index].AsSpan().Trim().Trim("\uFEFF\"'");
            ReadOnlySpan<char> name = names[index].AsSpan().Trim().Trim("\"'");
            if (!field.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }
        }

        return true;
    }

    private static string NameOrPlaceholder(string name, int index) =>
        name.Length > 0 ? name : $"unnamed column {index + 1}";

    private static Record RecordOnLine(InputFile file, IEnumerable<Record> records, long line)
    {
        Record? found = records.FirstOrDefault(record => record.Line >= line);
        return found is { IsBlank: false } && found.Line == line
            ? found
            : throw file.Fault(line, "names this line, but no column names start on it", argument: "header_line");
    }
}

using System.Text;
using System.Text.RegularExpressions;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>Writes checked rows to a plain CSV file for DuckDB, one at a time.</summary>
internal static partial class CleanCopy
{
    private const int MaxLineBytes = 16 << 20;

    /// <summary>The rows under a header, each made as wide as it. Whatever is left out is noted.</summary>
    public static IEnumerable<string[]> DataRows(InputFile file, Header header, IEnumerable<Record> records)
    {
        int width = header.Columns.Count;
        int named = header.Record is null || file.Settings.ColumnNames is not null ? width : Array.FindLastIndex(header.Record.Fields, name => name.Trim().Length > 0) + 1;
        (long blank, long repeats) = (0, 0);
        Record? last = null;
        foreach (Record record in records.SkipWhile(record => record.Line <= header.Line).TakeWhile(record => !(record.Line > file.Settings.LastLine)))
        {
            if (record.IsBlank || header.IsRepeatedBy(record))
            {
                blank += record.IsBlank && record.Fields.Length > 1 ? 1 : 0;
                repeats += record.IsBlank ? 0 : 1;
                continue;
            }

            string[] fields = record.Fields;
            if (fields.Length < named && !file.Settings.PadRows)
            {
                throw file.Fault(record.Line, $"this row has only {fields.Length} of the {named} fields. " +
                    $"--pad-rows reads the missing ones as NULL, and --last-line {record.Line - 1} stops before a footer");
            }

            if (fields.Length > width && !fields.Skip(width).All(string.IsNullOrWhiteSpace))
            {
                throw file.Fault(record.Line, $"this row has {fields.Length} fields, but there are {width} columns. Put quotes around a field that holds the separator, " +
                    "or name the separator with --delimiter, the header with --header-line, or more columns with --columns and --pad-rows");
            }

            last = record;
            Array.Resize(ref fields, width);
            yield return fields;
        }

        if (file.Settings.LastLine is null && last?.Fields.First(text => text.Trim().Length > 0) is string start && TotalsLabel().IsMatch(start))
        {
            throw file.Fault(last.Line, $"the last row starts with '{start}', so it may be totals and not a person. Leave it out with --last-line {last.Line - 1}, or keep it with --last-line {last.Line}");
        }

        if (blank + repeats > 0)
        {
            file.Note($"skipped {string.Join(" and ", new[] { blank > 0 ? $"{blank} blank row(s)" : null, repeats > 0 ? $"{repeats} repeat(s) of the header" : null }.OfType<string>())}.");
        }
    }

    public static RawTable Write(InputFile file, IReadOnlyList<string> columns, IEnumerable<string?[]> rows)
    {
        string path = file.Scratch.NewPath();
        using (var writer = new StreamWriter(path, append: false, new UTF8Encoding(false), bufferSize: 1 << 16))
        {
            foreach (string?[] row in rows.Prepend([.. columns.Select(_ => "header")]))
            {
                file.Cancellation.ThrowIfCancellationRequested();
                for (int index = 0; index < row.Length; index++)
                {
                    writer.Write(Names.Quote((file.Settings.ExactLabels ? row[index] : Narrow(row[index]?.Trim())) ?? ""));
                    writer.Write(index + 1 < row.Length ? ',' : '\n');
                }
            }
        }

        return AsCsv(path, ',', columns, $@", new_line = '\n', max_line_size = {MaxLineBytes}, buffer_size = {2 * MaxLineBytes}");
    }

    /// <summary>DuckDB's reader, with nothing left for it to guess and so no row for it to skip.</summary>
    public static RawTable AsCsv(string path, char delimiter, IReadOnlyList<string> columns, string moreOptions = "") => new(
        $"read_csv({InputFile.PathSql(path)}, auto_detect = false, header = true, delim = {ValueSql.Literal($"{delimiter}")}, quote = '\"', escape = '\"', " +
        $"strict_mode = true, compression = 'none', hive_partitioning = false{moreOptions}, " +
        $"columns = {{{string.Join(", ", columns.Select((_, index) => $"'field {index}': 'VARCHAR'"))}}})",
        [.. columns.Select((name, index) => new RawColumn(name, Names.Quote($"field {index}"), index, IsText: true))])
    {
        IsUntyped = true,
    };

    // East Asian keyboards type letters and digits in full-width forms, which DuckDB's normalisation leaves apart.
    private static string? Narrow(string? text) =>
        text.AsSpan().ContainsAnyInRange('\uFF0B', '\uFF5A') ? FullWidth().Replace(text!, wide => $"{(char)(wide.Value[0] - 0xFEE0)}") : text;

    [GeneratedRegex(@"[\uFF0B\uFF0D\uFF0E\uFF10-\uFF19\uFF21-\uFF3A\uFF41-\uFF5A]")]
    private static partial Regex FullWidth();

    [GeneratedRegex(@"^\s*((grand )?totals?|sum)\s*:?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalsLabel();
}

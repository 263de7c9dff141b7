using System.Text;

namespace DpUnfairnessSql.Files.Rows;

/// <summary>Writes checked rows to a plain CSV file for DuckDB, one at a time.</summary>
internal static class CleanCopy
{
    private const int MaxLineBytes = 16 << 20;

    public static RawTable Write(
        InputFile file, IReadOnlyList<string> columns, IEnumerable<string?[]> rows)
    {
        string path = file.Scratch.NewPath();
        using (var writer = new StreamWriter(path, append: false, new UTF8Encoding(), bufferSize: 1 << 16))
        {
            string?[] header = [.. columns.Select(_ => "header")];
            foreach (string?[] row in rows.Prepend(header))
            {
                file.Cancellation.ThrowIfCancellationRequested();
                WriteRow(writer, row);
            }
        }

        string lineOptions =
            $@", new_line = '\n', max_line_size = {MaxLineBytes}, buffer_size = {2 * MaxLineBytes}";
        return AsCsv(file, path, ',', columns, lineOptions);
    }

    /// <summary>
    /// DuckDB's reader, with nothing left for it to guess and so no row for it to skip.
    /// </summary>
    public static RawTable AsCsv(
        InputFile file, string path, char delimiter, IReadOnlyList<string> names, string moreOptions = "")
    {
        IEnumerable<string> types = names.Select((_, index) => $"'field {index}': 'VARCHAR'");
        string typesByField = "{" + string.Join(", ", types) + "}";
        string separator = SqlText.Literal($"{delimiter}");
        string relation = $"""
            read_csv(
                {InputFile.PathSql(path)},
                auto_detect = false, header = true, strict_mode = true,
                delim = {separator}, quote = '"', escape = '"',
                compression = 'none', hive_partitioning = false{moreOptions},
                columns = {typesByField})
            """;
        var byName = names.Select(TextColumn).ToLookup(column => column.Name, SqlText.NameComparer);
        if (byName.Count < names.Count)
        {
            IEnumerable<string> merged = byName.Select(same => Merged(same, file.Settings.Notation));
            relation = $"(SELECT {string.Join(", ", merged)} FROM {relation})";
        }

        return new(relation, [.. byName.Select(same => same.First())]) { IsUntyped = true };
    }

    /// <summary>Columns of one name are one column. DuckDB compares them only if a query reads it.</summary>
    private static string Merged(IGrouping<string, RawColumn> same, Notation notation)
    {
        string first = same.First().Sql;
        if (same.Count() == 1)
        {
            return first;
        }

        IEnumerable<string> agreements = same.Skip(1).Select(other => $"{other.Sql} IS NOT DISTINCT FROM {first}");
        Phrase message = $"two columns are named '{same.Key}', and their values differ. " +
            $"Rename them with {FileOption.HeaderLine} and {FileOption.ColumnNames}";
        string conflict = SqlText.Literal(message.In(notation));
        return $"CASE WHEN {string.Join(" AND ", agreements)} THEN {first} ELSE error({conflict}) END AS {first}";
    }

    private static RawColumn TextColumn(string name, int index) =>
        new(name, SqlText.Identifier($"field {index}"), index, IsText: true);

    private static void WriteRow(StreamWriter writer, string?[] row)
    {
        for (int index = 0; index < row.Length; index++)
        {
            string field = row[index] ?? "";
            writer.Write('"');
            writer.Write(field.Replace("\"", "\"\""));
            writer.Write('"');
            writer.Write(index + 1 < row.Length ? ',' : '\n');
        }
    }
}

using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>
/// Aligned columns for a person to read, with numbers to the right. A table that is too wide wraps its texts, or
/// else goes on below in further parts.
/// </summary>
internal static class TableFormat
{
    private const string Gap = "  ";
    private const int NarrowestWrappedText = 20;

    public static IEnumerable<string> Lines(ResultTable result, int width)
    {
        bool IsNumeric(int column) => result.Rows.Any(row => PlainValue.IsNumber(row[column]));

        int threshold = result.Columns.ToList().IndexOf("threshold");
        string[] Cells(object?[] row) => [.. row.Select(value => Cell(value, row.ElementAtOrDefault(threshold)))];

        IEnumerable<string[]> rows = result.Rows.Select(Cells);
        return Lines(result.Columns, rows, IsNumeric, width);
    }

    public static IEnumerable<string> Lines(TextTable table)
    {
        static string[] Texts(Entry[] row) => [.. row.Select(entry => $"{entry}")];

        return Lines(table.Headings, table.Rows.Select(Texts), table.IsNumeric);
    }

    public static IEnumerable<string> Lines(
        IReadOnlyList<string> headings,
        IEnumerable<string[]> rows,
        Func<int, bool> isNumeric,
        int width = Wrapping.StandardWidth)
    {
        string[][] cells = [.. rows.Prepend([.. headings]).Select(Escaped)];
        Column ColumnAt(int index) => new([.. cells.Select(row => row[index])], isNumeric(index));

        Column[] columns = [.. Enumerable.Range(0, headings.Count).Select(ColumnAt)];
        Column[] narrowed = Narrowed(columns, width);
        return WidthOf(narrowed) <= width ? Grid(narrowed) : Parts(columns, width).SelectMany(Spaced).Skip(1);
    }

    private static string Cell(object? value, object? threshold) => value switch
    {
        null => "NULL",
        double number => Printable.Rounded(number, threshold as double? ?? double.NaN),
        _ => JsonFormat.Unquoted(value),
    };

    private static string[] Escaped(IEnumerable<string> cells) => [.. cells.Select(Printable.Text)];

    private static int WidthOf(IEnumerable<Column> columns) =>
        columns.Sum(column => column.Width + Gap.Length) - Gap.Length;

    /// <summary>Takes what is over the width from the texts, the widest first, without cutting a word.</summary>
    private static Column[] Narrowed(Column[] columns, int width)
    {
        Column[] narrowed = [.. columns];
        foreach ((int index, Column column) in columns.Index().OrderByDescending(entry => entry.Item.Width))
        {
            int excess = WidthOf(narrowed) - width;
            if (excess > 0 && !column.IsNumeric)
            {
                int longestWord = column.Cells.SelectMany(cell => cell.Split(' ')).Max(word => word.Length);
                int narrowest = Math.Max(longestWord, NarrowestWrappedText);
                narrowed[index] = column.AtMost(Math.Max(column.Width - excess, narrowest));
            }
        }

        return narrowed;
    }

    private static IEnumerable<Column[]> Parts(Column[] columns, int width)
    {
        Column[] key = Key(columns, width / 2);
        int room = width - WidthOf(key) - Gap.Length;
        List<Column> part = [];
        foreach (Column column in columns.Except(key).Select(column => column.IsNumeric ? column : column.AtMost(room)))
        {
            if (part.Count > 0 && WidthOf([.. part, column]) > room)
            {
                yield return [.. key, .. part];
                part.Clear();
            }

            part.Add(column);
        }

        yield return [.. key, .. part];
    }

    /// <summary>What every part repeats: the fewest first columns that tell the rows apart, or else a number.</summary>
    private static Column[] Key(Column[] columns, int width)
    {
        int rowCount = columns[0].Cells.Length - 1;
        IEnumerable<int> rows = Enumerable.Range(1, rowCount);
        for (int count = 0; count < columns.Length && WidthOf(columns[..count]) <= width; count++)
        {
            Column[] key = columns[..count];
            IEnumerable<string> names = rows.Select(row => string.Join('\t', key.Select(column => column.Cells[row])));
            if (names.Distinct().Count() == rowCount)
            {
                return key;
            }
        }

        return [new(["#", .. rows.Select(row => $"{row}")], isNumeric: true)];
    }

    private static IEnumerable<string> Spaced(Column[] part) => Grid(part).Prepend("");

    private static IEnumerable<string> Grid(Column[] columns)
    {
        string rule = string.Join(Gap, columns.Select(column => new string('-', column.Width)));
        IEnumerable<int> body = Enumerable.Range(1, columns[0].Cells.Length - 1);
        return [.. RowLines(columns, 0), rule, .. body.SelectMany(row => RowLines(columns, row))];
    }

    private static IEnumerable<string> RowLines(Column[] columns, int row)
    {
        string[][] cells = [.. columns.Select(column => Wrapping.Lines(column.Cells[row], column.Width).ToArray())];
        int height = cells.Max(lines => lines.Length);
        for (int line = 0; line < height; line++)
        {
            IEnumerable<string> texts = cells.Select(lines => lines.ElementAtOrDefault(line) ?? "");
            yield return string.Join(Gap, columns.Zip(texts, (column, text) => column.Pad(text))).TrimEnd();
        }
    }

    /// <summary>Its first cell is its heading.</summary>
    private sealed class Column(string[] cells, bool isNumeric)
    {
        public string[] Cells { get; } = cells;

        public bool IsNumeric { get; } = isNumeric;

        public int Width { get; private init; } = cells.Max(cell => cell.Length);

        public Column AtMost(int width) => new(Cells, IsNumeric) { Width = Math.Min(Width, width) };

        public string Pad(string text) => IsNumeric ? text.PadLeft(Width) : text.PadRight(Width);
    }
}

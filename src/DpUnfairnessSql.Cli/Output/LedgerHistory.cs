using System.Text.RegularExpressions;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>A ledger's entries as a table. Their texts come from analysts and from the data.</summary>
internal static partial class LedgerHistory
{
    public static ResultTable Table(IEnumerable<LedgerEntry> entries, OutputFormat format)
    {
        if (format == OutputFormat.Json)
        {
            return ResultTables.Of(entries);
        }

        // CSV is often read on a terminal too, and escapes nothing by itself.
        ResultTable table = ResultTables.Of(entries.Select(Escaped));
        return format == OutputFormat.Csv ? table : WithArgumentsWrapped(table);
    }

    private static LedgerEntry Escaped(LedgerEntry entry) => entry with
    {
        Arguments = entry.Arguments is null ? null : Printable.Text(entry.Arguments),
        Refusal = entry.Refusal is null ? null : Printable.Text(entry.Refusal),
    };

    // One long list of bins would widen every row, and cutting it could hide a probe.
    private static ResultTable WithArgumentsWrapped(ResultTable table)
    {
        int column = table.Columns.ToList().IndexOf("arguments");
        return new(table.Columns, [.. table.Rows.SelectMany(row => Wrapped(row, column))]);
    }

    private static IEnumerable<object?[]> Wrapped(object?[] row, int column)
    {
        if (row[column] is not string { Length: > 0 } text)
        {
            yield return row;
            yield break;
        }

        foreach (Match piece in LineOfArguments().Matches(text))
        {
            bool isFirst = piece.Index == 0;
            object?[] line = isFirst ? [.. row] : [.. row.Select(_ => "")];
            line[column] = piece.Value;
            yield return line;
        }
    }

    // Up to 80 characters: the rest, or else up to a comma, or else up to a whole character.
    [GeneratedRegex(@".{1,80}$|.{1,79},|.{1,80}(?![\uDC00-\uDFFF])|.")]
    private static partial Regex LineOfArguments();
}

using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Prints stored results: a line for each figure, or in JSON each call with its rows whole.</summary>
internal static class HistoryPrinter
{
    private static readonly string[] CallColumns =
        ["when", "function", "source", "criterion", "check", "key", "arguments", "result"];

    private static readonly string[] FigureColumns =
        ["when", "check", "source", "segment", "measure", "value", "from", "to", "threshold", "verdict", "key"];

    public static void Print(IReadOnlyList<StoredCall> calls, OutputFormat format, TextWriter output)
    {
        ResultTable table = format switch
        {
            OutputFormat.Json => new(CallColumns, [.. calls.Select(Whole)]),
            OutputFormat.Csv => Figures(calls),
            _ => WithoutNulls(Figures(calls)),
        };
        ResultPrinter.Print(table, format, output);
    }

    private static object?[] Whole(StoredCall call)
    {
        StoredResult stored = call.Stored;
        return
        [
            PlainValue.Of(stored.When), stored.Function, stored.Source, stored.Criterion, stored.Name, stored.Key,
            call.Arguments, PlainValue.Of(call.Rows),
        ];
    }

    private static ResultTable Figures(IEnumerable<StoredCall> calls) =>
        new(FigureColumns, [.. calls.SelectMany(call => call.Figures()).Select(Line)]);

    private static object?[] Line(StoredFigure figure) =>
    [
        $"{figure.When:yyyy-MM-dd HH:mm:ss}", figure.Check, figure.Call.Stored.Source, figure.Segment, figure.Quantity,
        figure.Value, figure.Low, figure.High, figure.Threshold, figure.Verdict, figure.Call.Stored.Key,
    ];

    private static ResultTable WithoutNulls(ResultTable table)
    {
        bool IsUsed(int column) => table.Rows.Any(row => row[column] is not null);

        int[] used = [.. Enumerable.Range(0, table.Columns.Count).Where(IsUsed)];
        object?[] Cells(object?[] row) => [.. used.Select(column => row[column] ?? "")];
        return new([.. used.Select(column => table.Columns[column])], [.. table.Rows.Select(Cells)]);
    }
}

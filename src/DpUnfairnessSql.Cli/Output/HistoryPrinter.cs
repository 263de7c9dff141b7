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
            _ => WithBlanks(ResultTables.WithoutEmptyColumns(Figures(calls))),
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

    private static ResultTable WithBlanks(ResultTable table)
    {
        static object?[] Cells(object?[] row) => [.. row.Select(value => value ?? "")];

        return new(table.Columns, [.. table.Rows.Select(Cells)]);
    }
}

using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Native;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Functions;

/// <summary>The functions on a connection that holds the data. They count inside the caller's own query.</summary>
internal sealed class OwnerFunctions(UnfairnessOptions options) : FunctionSet(options)
{
    protected override void RegisterOwn(nint connection)
    {
        SqlType texts = SqlType.ListOf(SqlType.Text);
        new ScalarFunction("dpfair_column", [texts, texts], texts, FindColumn).Register(connection);
        foreach (ResultShape shape in ResultShape.OfReleases)
        {
            SqlType cells = CellVector.TypeOf(withLabels: shape == ResultShape.Cell);
            new ScalarFunction(ReleaseFunction(shape), [SqlType.Text, cells], SqlType.RowsOf(shape), (values, row) => Release(shape, values, row)) { IsVolatile = true }
                .Register(connection);
        }
    }

    protected override string PlanSql(Arguments arguments)
    {
        Request request = Parse(arguments);

        // Inside COLUMNS(), * is the list of the source's column names, so a misspelt one gets our own error.
        string counts = CountingSql.For(request, request.Source, ReleasePath.MaxCells, (argument, column) =>
            $"COLUMNS(dpfair_column(*, [{ValueSql.Literal(column)}, '{argument}', {ValueSql.Literal(request.Source.Text)}]))");

        // The release is a list of rows, so DuckDB must call it, once, even when no column is used.
        string release = $"{ReleaseFunction(ReleasePath.ShapeOf(request))}({ValueSql.Literal(arguments.ToJson())}, list(counted))";
        return $"SELECT unnest(released) FROM (SELECT unnest(all_released) AS released FROM (SELECT {release} AS all_released FROM ({counts}) AS counted))";
    }

    private static string ReleaseFunction(ResultShape shape) => $"dpfair_release_{shape.Name}";

    private static string[] FindColumn(Vector[] values, long row) => values[1].TextsAt(row) is [string column, string argument, string source]
        ? CallScope.Serve(CallScope.CurrentId, _ => new[] { Names.Resolve(column, [.. values[0].TextsAt(row).OfType<string>()], argument, "column", $"in '{source}'") })
        : throw new UnfairnessException("dpfair_column is for the unfairness macros to call");

    private IReadOnlyList<IResultRow> Release(ResultShape shape, Vector[] values, long row)
    {
        var arguments = Arguments.FromJson(values[0].TextAt(row) ?? "{}");
        return CallScope.Serve(arguments.Text(ScopeArgument), cancellation =>
        {
            Request request = Parse(arguments);
            if (ReleasePath.ShapeOf(request) != shape)
            {
                throw new UnfairnessException($"{ReleaseFunction(shape)} is for the unfairness macros to call");
            }

            // The row count is public, so an empty source is refused free of charge.
            return values[1].ListAt(row).Length > 0
                ? ReleasePath.Release(request, () => CellVector.Read(values[1], row, request), cancellation)
                : throw CellList.EmptySource(request.Source.Text);
        });
    }
}

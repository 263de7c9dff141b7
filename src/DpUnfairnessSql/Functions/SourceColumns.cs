using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Native;

namespace DpUnfairnessSql.Functions;

/// <summary>
/// Finds a source's columns while DuckDB plans. Inside COLUMNS(), * is the list of their names, so a misspelt one, or
/// the wrong kind of source, gets our own error before any row is read.
/// </summary>
internal static class SourceColumns
{
    private const string OfRowsFunction = "dpfair_column";
    private const string OfSnapshotFunction = "dpfair_snapshot_columns";

    public static void Register(nint connection)
    {
        SqlType texts = SqlType.ListOf(SqlType.Text);
        new ScalarFunction(OfRowsFunction, [texts, texts], texts, FindInRows).Register(connection);
        new ScalarFunction(OfSnapshotFunction, [texts, texts], texts, FindInSnapshot).Register(connection);
    }

    public static string OfRows(CountedColumn column, SourceName source) =>
        Call(OfRowsFunction, column.Name, column.Argument, source.Text);

    /// <summary>One of a snapshot's own columns or, without a name, all of its label columns.</summary>
    public static string OfSnapshot(SourceName source, string own = "") => Call(OfSnapshotFunction, own, source.Text);

    /// <summary>A list of the names of a plan's label columns that the source declares to be BOOLEAN.</summary>
    public static string Booleans(CountPlan plan, DuckDbRelation relation, SourceName source)
    {
        if (!relation.DeclaresTypes)
        {
            return "CAST([] AS VARCHAR[])";
        }

        IReadOnlyList<CountedColumn> columns = plan.LabelColumns;
        IEnumerable<string> values = columns.Select((column, place) => $"{OfRows(column, source)} AS c{place}");
        IEnumerable<string> names = columns.Select((column, place) =>
            $"CASE typeof(any_value(c{place})) WHEN 'BOOLEAN' THEN {SqlText.Literal(column.Name)} END");
        return $"(SELECT [{Sql.List(names)}] FROM (SELECT {Sql.List(values)} FROM {relation.Sql} WHERE false))";
    }

    private static string Call(string function, params string[] wanted) =>
        $"COLUMNS({function}(*, [{Sql.List(wanted.Select(SqlText.Literal))}]))";

    private static string[] FindInRows(Vector[] values, long row) => CallScope.Serve(CallScope.CurrentId, _ =>
    {
        if (values[1].TextsAt(row) is not [string column, string argument, string source])
        {
            throw FunctionSet.CalledDirectly(OfRowsFunction);
        }

        string[] known = [.. values[0].TextsAt(row).OfType<string>()];
        Snapshot.RequireNotOne(known, source);
        return new[] { Names.Resolve(column, known, argument, "column", $"in '{source}'") };
    });

    private static string[] FindInSnapshot(Vector[] values, long row) => CallScope.Serve(CallScope.CurrentId, _ =>
    {
        if (values[1].TextsAt(row) is not [string own, string source])
        {
            throw FunctionSet.CalledDirectly(OfSnapshotFunction);
        }

        string[] known = [.. values[0].TextsAt(row).OfType<string>()];
        string[] labels = new SnapshotTable(new(source)).LabelColumns(known);
        return own == "" ? labels : [Names.Resolve(own, known, "source", "column", $"in '{source}'")];
    });
}

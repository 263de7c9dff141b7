using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Guarded;

/// <summary>A table on the curator's own DuckDB connection.</summary>
internal sealed class DuckDbSource(DuckDBConnection connection, SourceName source) : TableSource
{
    private IReadOnlyList<SourceColumn>? _columns;

    internal override bool HasRowOrder => true;

    internal override async Task<IReadOnlyList<SourceColumn>> DescribeAsync(CancellationToken cancellation) =>
        _columns ??= await ConnectionTurns.RunAsync(connection, () => Task.FromResult(Describe()), cancellation).ConfigureAwait(false);

    internal override Task<IReadOnlyList<CellList>> CountAsync(CountOrder order, CancellationToken cancellation) =>
        ConnectionTurns.RunAsync(connection, () => Task.FromResult(CallScope.Run(connection, () => Count(order, cancellation), cancellation)), cancellation);

    // An ENUM's type lists its labels, which may have been taken from the rows.
    private static SourceColumn ColumnOf(string name, string type) => new(name, type.Contains("ENUM(") ? "ENUM" : type, CountingSql.IsNumeric(type));

    private SourceColumn[] Describe()
    {
        try
        {
            using var command = new DuckDBCommand($"DESCRIBE SELECT * FROM {CountingSql.TableSql(source)}", connection);
            using DuckDBDataReader reader = command.ExecuteReader();
            return [.. reader.Cast<System.Data.IDataRecord>().Select(row => ColumnOf(row.GetString(0), row.GetString(1)))];
        }
        catch (DuckDBException error)
        {
            throw new SourceUnavailableException($"source: '{source.Text}' does not exist or cannot be read", error);
        }
    }

    private IReadOnlyList<CellList> Count(CountOrder order, CancellationToken cancellation)
    {
        string sql = CountingSql.For(order.Request, source, order.MaxCells, (_, column) => Names.Quote(order.Column(column).Name));
        using var command = new DuckDBCommand(sql, connection);
        using DuckDBDataReader reader = command.ExecuteReader();
        return CellReader
            .ReadAsync(reader, order.Request, order.MaxCells, () => [.. reader.GetFieldValue<List<string?>>(CellReader.FirstSpellingColumn)], cancellation)
            .GetAwaiter().GetResult();
    }
}

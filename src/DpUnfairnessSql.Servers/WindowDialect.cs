using System.Data.Common;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Servers.Comparing;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// A server with window functions. It numbers the labels itself, so they follow its own equality and collations,
/// and only numbers cross the wire unless labels were asked for.
/// </summary>
internal abstract class WindowDialect(string product) : Dialect(product)
{
    public abstract string CountAll { get; }

    /// <summary>The number of the bin past all others.</summary>
    protected abstract string Infinity { get; }

    public override async Task<TableSchema> DescribeAsync(
        DbConnection connection, SourceName table, CancellationToken cancellation) =>
        new(await ColumnsAsync(connection, table, "*", cancellation).ConfigureAwait(false));

    public override async Task<IReadOnlyList<CellList>> CountAsync(
        DbConnection connection, SourceName table, CountPlan plan, TableSchema schema, CancellationToken cancellation)
    {
        string marker = $"/* dpfair {Guid.NewGuid():N} */";
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"{marker} {CountingSql(table, plan, schema)}";
        command.CommandTimeout = 0;
        try
        {
            using DbDataReader reader = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
            return await CellReader.ReadAsync(reader, plan, ReadSpelling, cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException error) when (error.InnerException is TimeoutException)
        {
            await CancelAgainAsync(connection, marker).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// One statement for all tallies, so that they see one state of the table where the server offers that.
    /// </summary>
    public string CountingSql(SourceName table, CountPlan plan, TableSchema schema) =>
        new WindowCountingSql(this, plan, schema).Over(TableSql(table));

    /// <summary>The counting query, which the server checks in full although it reads no row.</summary>
    public string RehearsalSql(SourceName table, CountPlan plan, TableSchema schema) =>
        new WindowCountingSql(this, plan, schema).Over($"{TableSql(table)} WHERE 1 = 0");

    public override async Task RehearseAsync(
        DbConnection connection, SourceName table, CountPlan plan, TableSchema schema, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = RehearsalSql(table, plan, schema);
        await command.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false);
    }

    public override async Task<long> SumWeightsAsync(
        DbConnection connection, SourceName table, SourceColumn? weight, People people, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"""
            SELECT coalesce({ValueSql.SumOfWeights("weight")}, 0)
            FROM (
                SELECT {WindowCountingSql.Summable(UnitsSql(weight, people))} AS weight
                FROM {TableSql(table)}
            ) AS weights
            """;
        command.CommandTimeout = 0;
        return (long)(await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false))!;
    }

    public SourceColumn ColumnOf(string name, string type)
    {
        string withoutSize = TypeName.WithoutSize(type);
        return new(name, type, IsNumeric(withoutSize)) { IsDate = IsDate(withoutSize) };
    }

    /// <summary>Called when the driver's own cancellation got no answer. The query starts with the marker.</summary>
    protected virtual Task CancelAgainAsync(DbConnection connection, string marker) => Task.CompletedTask;

    protected async Task<SourceColumn[]> ColumnsAsync(
        DbConnection connection, SourceName table, string selectList, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"SELECT {selectList} FROM {TableSql(table)} WHERE 1 = 0";
        using DbDataReader reader = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        var columns = new SourceColumn[reader.FieldCount];
        for (int index = 0; index < columns.Length; index++)
        {
            columns[index] = ColumnOf(reader.GetName(index), reader.GetDataTypeName(index));
        }

        return columns;
    }

    // These servers raise an error where a double overflows or underflows.
    protected override string BinSql(SourceColumn column, Bins bins)
    {
        if (bins.Width is not double width || !HoldsExtremes(column))
        {
            return base.BinSql(column, bins);
        }

        return ValueSql.BinWithoutOverflow(AsDouble(column), width, Infinity);
    }

    /// <summary>Whether the type has values so large or small that dividing by a width may leave the doubles.</summary>
    protected abstract bool HoldsExtremes(SourceColumn column);

    protected abstract bool IsNumeric(string type);

    protected abstract bool IsDate(string type);

    /// <summary>A key's text, in a form that no collation merges with another.</summary>
    public abstract string ExactSpelling(string key, string type);

    public abstract string SpellingToSend(string spelling);

    protected virtual string ReadText(DbDataReader reader, int column) => reader.GetString(column);

    public abstract string FirstRows(long count, string relation);

    private string?[] ReadSpelling(DbDataReader reader)
    {
        IEnumerable<int> columns = Enumerable.Range(0, reader.FieldCount).Skip(CellReader.FirstSpellingColumn);
        return [.. columns.Select(column => reader.IsDBNull(column) ? null : ReadText(reader, column))];
    }
}

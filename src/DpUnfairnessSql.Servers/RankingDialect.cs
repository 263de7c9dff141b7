using System.Data.Common;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// A server with window functions. It numbers the labels itself, so they follow its own equality and collations,
/// and only numbers cross the wire unless labels were asked for.
/// </summary>
internal abstract class RankingDialect(string product) : Dialect(product)
{
    protected abstract string CountAll { get; }

    public override async Task<IReadOnlyList<SourceColumn>> DescribeAsync(DbConnection connection, SourceName table, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"SELECT * FROM {TableSql(table)} WHERE 1 = 0";
        using DbDataReader reader = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        return [.. Enumerable.Range(0, reader.FieldCount).Select(index => ColumnOf(reader.GetName(index), reader.GetDataTypeName(index)))];
    }

    public override async Task<IReadOnlyList<CellList>> CountAsync(DbConnection connection, SourceName table, CountOrder order, CancellationToken cancellation)
    {
        string marker = $"/* dpfair {Guid.NewGuid():N} */";
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"{marker} {CountingSql(table, order)}";
        command.CommandTimeout = 0;
        try
        {
            using DbDataReader reader = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
            string?[] Spelling() =>
                [.. Enumerable.Range(0, reader.FieldCount).Skip(CellReader.FirstSpellingColumn).Select(index => reader.IsDBNull(index) ? null : reader.GetString(index))];
            return await CellReader.ReadAsync(reader, order.Request, order.MaxCells, Spelling, cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException error) when (error.InnerException is TimeoutException)
        {
            await CancelAgainAsync(connection, marker).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>One statement for all tallies, so that they see one state of the table where the server offers that.</summary>
    public string CountingSql(SourceName table, CountOrder order) =>
        string.Join("\nUNION ALL\n", order.Request.Tallies.Select((tally, index) => TallySql(table, order, tally.Criterion, index)));

    public SourceColumn ColumnOf(string name, string type) => new(name, type, IsNumeric(type.Split('(')[0]));

    /// <summary>Called when the driver's own cancellation got no answer. The query starts with the marker.</summary>
    protected virtual Task CancelAgainAsync(DbConnection connection, string marker) => Task.CompletedTask;

    protected abstract bool IsNumeric(string type);

    /// <summary>A key's text, in a form that no collation merges with another.</summary>
    protected abstract string ExactSpelling(string key, bool isReal);

    protected abstract string SpellingAsText(string spelling);

    protected abstract string FirstRows(long count, string relation);

    private string TallySql(SourceName table, CountOrder order, Criterion criterion, int index)
    {
        IReadOnlyList<string> columns = criterion.Columns;
        string[] keys = [.. columns.Select((_, position) => $"k{position}")];
        string[] spellings = !order.Request.NeedsLabels ? [] :
            [.. columns.Select((name, position) => ExactSpelling(keys[position], order.Request.Bins.ContainsKey(name) || order.Column(name).Type == "float"))];

        // A wide decimal, because SQL Server's sum of BIGINT can overflow.
        string? weight = WeightSql(order) is string value ? $"CAST(CAST({value} AS BIGINT) AS DECIMAL(38, 0))" : null;
        string rows = List([.. columns.Select((name, position) => $"{KeySql(order, name)} AS {keys[position]}"), .. weight is null ? [] : new[] { $"{weight} AS weight" }]);
        string people = $"{(weight is null ? CountAll : ValueSql.SumOfWeights("weight"))} AS people";
        string grouped = $"SELECT {List([.. keys, people, .. spellings.Select((spelling, position) => $"{spelling} AS s{position}")])} " +
            $"FROM (SELECT {rows} FROM {TableSql(table)}) AS source_rows{(weight is null ? "" : " WHERE weight <> 0")} GROUP BY {List([.. keys, .. spellings])}";

        (int groups, int outcomes) = (criterion.Protected.Count, criterion.Outcome.Count);
        string[] numbers = [Rank(keys[(groups + outcomes)..]), Rank(keys[..groups]), Rank(keys[groups..(groups + outcomes)])];
        return $"SELECT {List([$"{index}", .. numbers, "people", .. spellings.Select((_, position) => SpellingAsText($"s{position}"))])} " +
            $"FROM ({FirstRows(order.MaxCells + 1L, $"({grouped}) AS grouped")}) AS cells";
    }

    private static string Rank(string[] keys) => keys.Length == 0 ? "0" : $"CAST(dense_rank() OVER (ORDER BY {List(keys)}) AS INTEGER)";

    private static string List(string[] items) => string.Join(", ", items);
}

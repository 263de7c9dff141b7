using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>Finds numeric columns with so many values that they probably need bins.</summary>
internal static class WideColumns
{
    // A numeric column shows its spread early, and a warning is not worth a second full scan.
    private const int RowsExamined = 200_000;

    public static IReadOnlyList<string> Among(DuckDBConnection connection, string source, IEnumerable<string> columns, int manyValues, CancellationToken cancellation)
    {
        var name = new SourceName(source);
        IEnumerable<string> numeric = TableSource.DuckDb(connection, source).DescribeAsync(cancellation).GetAwaiter().GetResult()
            .Where(column => column.IsNumeric).Select(column => column.Name);
        bool IsWide(string column)
        {
            using var command = new DuckDBCommand(
                $"SELECT count(DISTINCT value) > {manyValues} FROM (SELECT {Names.Quote(column)} AS value FROM {CountingSql.TableSql(name)} LIMIT {RowsExamined})", connection);
            return command.ExecuteScalar() is true;
        }

        return CallScope.Run(connection, () => columns.Intersect(numeric, Names.Comparer).Where(IsWide).ToArray(), cancellation);
    }
}

using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>Signs that a column will give a misleading value. They depend on the data and are not charged, so they are for its owner alone.</summary>
internal static class ColumnWarnings
{
    private const int ManyValues = 100;

    // A warning is not worth a second full scan.
    private const int RowsExamined = 200_000;

    public static IReadOnlyList<string> For(DuckDBConnection connection, string source, IEnumerable<string> unbinned, CancellationToken cancellation)
    {
        var database = new Database(connection, cancellation);
        string? Warning(SourceColumn column)
        {
            string name = column.Name;
            string values = $"(SELECT DISTINCT * FROM (SELECT {Names.Quote(name)} AS value FROM {CountingSql.TableSql(new(source))} LIMIT {RowsExamined}))";
            if (column.IsNumeric)
            {
                return database.Rows($"SELECT 1 FROM {values} HAVING count(value) > {ManyValues}").Count == 0 ? null
                    : $"'{name}' is numeric with over {ManyValues} values, and a sparse table looks unfair by chance. Group it with --bin '{name}=WIDTH' or --bin '{name}=EDGE,EDGE'.";
            }

            return column.Type == "VARCHAR" && database.Rows($"SELECT 1 FROM {values} GROUP BY rtrim(value, '.,;:!') HAVING count(*) > 1 LIMIT 1").Count > 0
                ? $"'{name}' has labels that differ only in their final punctuation, and they count as different groups."
                : null;
        }

        return
        [
            .. TableSource.DuckDb(connection, source).DescribeAsync(cancellation).GetAwaiter().GetResult()
                .Where(column => unbinned.Contains(column.Name, Names.Comparer)).Select(Warning).OfType<string>(),
        ];
    }
}

using DpUnfairnessSql.Budget;
using Microsoft.Data.Sqlite;
using static DpUnfairnessSql.Ledger.SqliteBudget;

namespace DpUnfairnessSql.Ledger;

/// <summary>The results in a ledger file. Only listing them reads more than one.</summary>
internal sealed class SqliteResults(LedgerFile file) : IResultStore
{
    public const string FindSql = "SELECT * FROM results WHERE identity = @p0";

    private const int FirstFormat = 3;

    public static void Insert(SqliteConnection connection, StoredResult result)
    {
        const string Sql = """
            INSERT INTO results (at, function, source, criterion, key, identity, name, arguments, result)
            VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8)
            """;
        if (result.Identity is not null && Rows(connection, FindSql, result.Identity).Any())
        {
            throw UnfairnessException.InArgument(
                "once",
                $"another run stored a result for '{result.Key}' while these calls ran. None of them was charged",
                "Run them again to get that result");
        }

        string?[] values =
        [
            TextOf(result.When), result.Function, result.Source, result.Criterion,
            result.Key, result.Identity, result.Name, result.Arguments, result.Result,
        ];
        Execute(connection, Sql, values);
    }

    public void Add(StoredResult result) => file.Write(connection => Insert(connection, result));

    public IReadOnlyList<StoredResult> All() => Read("SELECT * FROM results ORDER BY id");

    public StoredResult? Find(string identity) => Read(FindSql, identity).FirstOrDefault();

    public IDisposable? TakeTurn(CancellationToken cancellation) =>
        LedgerLock.Take($"{file.FullPath}.once", cancellation);

    private static StoredResult ResultOf(Row row) => new()
    {
        When = row.At,
        Function = row["function"],
        Source = row["source"],
        Criterion = row["criterion"],
        Key = row.Optional("key"),
        Identity = row.Optional("identity"),
        Name = row.Optional("name"),
        Arguments = row["arguments"],
        Result = row["result"],
    };

    private StoredResult[] Read(string sql, params string?[] values) => file.Read(connection =>
    {
        bool hasTable = LedgerFormat.VersionOf(connection) >= FirstFormat;
        return hasTable ? Rows(connection, sql, values).Select(ResultOf).ToArray() : [];
    });
}

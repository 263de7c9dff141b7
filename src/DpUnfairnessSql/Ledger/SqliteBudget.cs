using System.Data;
using System.Globalization;
using Dapper;
using DpUnfairnessSql.Budget;
using Microsoft.Data.Sqlite;

namespace DpUnfairnessSql.Ledger;

/// <summary>A budget kept in a ledger file, apart from the user's database, so that no rollback refunds it.</summary>
/// <remarks>This also runs in the NativeAOT extension, so it keeps to the parts of Dapper that emit no code: dynamic rows and parameters.</remarks>
internal sealed class SqliteBudget : IBudget
{
    private readonly LedgerFile _file;

    public SqliteBudget(string path)
    {
        _file = new(path);
        if (_file.Read(FindDamage) is string damage)
        {
            throw _file.Unusable($"is corrupt: {damage}");
        }
    }

    public string FullPath => _file.FullPath;

    public static void CreateIfMissing(string path, Caps caps) => new LedgerFile(path).CreateIfMissing(connection => Record(connection, caps));

    public void Spend(Charge charge) => _file.Write(connection =>
    {
        Balance after = BalanceOf(connection).After(charge);
        Execute(
            connection,
            "INSERT INTO charges (at, function, source, criterion, epsilon, delta) VALUES (@p0, @p1, @p2, @p3, @p4, @p5)",
            Now(), charge.Function, charge.Source, charge.Criterion, $"{charge.Epsilon}", $"{charge.Delta}");
        Execute(connection, "UPDATE spent SET epsilon = @p0, delta = @p1", $"{after.EpsilonSpent}", $"{after.DeltaSpent}");
    });

    public BudgetStatus Status() => _file.Read(BalanceOf).Status;

    public IReadOnlyList<LedgerEntry> Charges() => _file.Read(connection => ChargeRows(connection)
        .Select(row => new Charge(row["function"], row["source"], row["criterion"], row.Epsilon, row.Delta).At(row.At)).ToArray());

    public void SetCaps(Func<BudgetStatus, Caps> choose) => _file.Write(connection => Record(connection, choose(BalanceOf(connection).Status)));

    public IReadOnlyList<LedgerEntry> CapHistory() => _file.Read(connection =>
        Rows(connection, "SELECT * FROM caps ORDER BY id").Select(row => new Caps(row.Epsilon, row.Delta).At(row.At)).ToArray());

    private static string? FindDamage(SqliteConnection connection)
    {
        if (connection.ExecuteScalar<string>("PRAGMA quick_check(1)") is not "ok" and var finding)
        {
            return $"SQLite reports '{finding}'";
        }

        Balance balance = BalanceOf(connection);
        (ExactDecimal epsilon, ExactDecimal delta) = (ExactDecimal.Zero, ExactDecimal.Zero);
        foreach (Row row in ChargeRows(connection))
        {
            (epsilon, delta) = (epsilon + row.Epsilon, delta + row.Delta);
        }

        return epsilon == balance.EpsilonSpent && delta == balance.DeltaSpent ? null : "its charges do not add up to its totals";
    }

    private static Balance BalanceOf(SqliteConnection connection)
    {
        Row caps = Rows(connection, "SELECT * FROM caps ORDER BY id DESC LIMIT 1").FirstOrDefault() ?? throw new FormatException("it has no caps");
        Row spent = Rows(connection, "SELECT * FROM spent").FirstOrDefault() ?? throw new FormatException("it has no totals");
        return new(new(caps.Epsilon, caps.Delta), spent.Epsilon, spent.Delta);
    }

    private static IEnumerable<Row> ChargeRows(SqliteConnection connection) => Rows(connection, "SELECT * FROM charges ORDER BY id");

    private static void Record(SqliteConnection connection, Caps caps) =>
        Execute(connection, "INSERT INTO caps (at, epsilon, delta) VALUES (@p0, @p1, @p2)", Now(), $"{caps.Epsilon}", $"{caps.Delta}");

    private static string Now() => DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture);

    private static IEnumerable<Row> Rows(SqliteConnection connection, string sql) =>
        connection.Query(sql, buffered: false).Cast<IDictionary<string, object?>>().Select(fields => new Row(fields));

    private static void Execute(SqliteConnection connection, string sql, params string[] values)
    {
        var parameters = new DynamicParameters();
        foreach ((int index, string value) in values.Index())
        {
            parameters.Add($"p{index}", value, DbType.String, size: -1);
        }

        connection.Execute(sql, parameters);
    }

    private sealed class Row(IDictionary<string, object?> fields)
    {
        public ExactDecimal Epsilon => Amount(this["epsilon"]);

        public ExactDecimal Delta => Amount(this["delta"]);

        public DateTime At => DateTime.Parse(this["at"], CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind);

        public string this[string column] => fields[column] as string ?? throw new FormatException($"a row's {column} is not text");

        private static ExactDecimal Amount(string text) => text.StartsWith('-') ? throw new FormatException("an amount is negative") : ExactDecimal.Parse(text);
    }
}

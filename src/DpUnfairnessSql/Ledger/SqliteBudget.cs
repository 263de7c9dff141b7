using System.Globalization;
using Dapper;
using DpUnfairnessSql.Budget;
using Microsoft.Data.Sqlite;

namespace DpUnfairnessSql.Ledger;

/// <summary>A budget kept in a ledger file, apart from the user's database, so that no rollback refunds it.</summary>
[DapperAot]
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
        connection.Execute(
            "INSERT INTO charges (at, function, source, criterion, epsilon, delta) VALUES (@At, @Function, @Source, @Criterion, @Epsilon, @Delta)",
            new Row { At = Now(), Function = charge.Function, Source = charge.Source, Criterion = charge.Criterion, Epsilon = $"{charge.Epsilon}", Delta = $"{charge.Delta}" });
        connection.Execute("UPDATE spent SET epsilon = @Epsilon, delta = @Delta", new Row { Epsilon = $"{after.EpsilonSpent}", Delta = $"{after.DeltaSpent}" });
    });

    public BudgetStatus Status() => _file.Read(BalanceOf).Status;

    public IReadOnlyList<LedgerEntry> Charges() => _file.Read(connection => ChargeRows(connection)
        .Select(row => new Charge(row.Function, row.Source, row.Criterion, Amount(row.Epsilon), Amount(row.Delta)).At(TimeOf(row))).ToArray());

    public void SetCaps(Func<BudgetStatus, Caps> choose) => _file.Write(connection => Record(connection, choose(BalanceOf(connection).Status)));

    public IReadOnlyList<LedgerEntry> CapHistory() => _file.Read(connection =>
        connection.Query<Row>("SELECT at, epsilon, delta FROM caps ORDER BY id").Select(row => CapsOf(row).At(TimeOf(row))).ToArray());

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
            (epsilon, delta) = (epsilon + Amount(row.Epsilon), delta + Amount(row.Delta));
        }

        return epsilon == balance.EpsilonSpent && delta == balance.DeltaSpent ? null : "its charges do not add up to its totals";
    }

    private static Balance BalanceOf(SqliteConnection connection)
    {
        Row caps = connection.QuerySingle<Row>("SELECT epsilon, delta FROM caps ORDER BY id DESC LIMIT 1");
        Row spent = connection.QuerySingle<Row>("SELECT epsilon, delta FROM spent");
        return new(CapsOf(caps), Amount(spent.Epsilon), Amount(spent.Delta));
    }

    private static IEnumerable<Row> ChargeRows(SqliteConnection connection) =>
        connection.Query<Row>("SELECT at, function, source, criterion, epsilon, delta FROM charges ORDER BY id");

    private static void Record(SqliteConnection connection, Caps caps) => connection.Execute(
        "INSERT INTO caps (at, epsilon, delta) VALUES (@At, @Epsilon, @Delta)", new Row { At = Now(), Epsilon = $"{caps.Epsilon}", Delta = $"{caps.Delta}" });

    private static Caps CapsOf(Row row) => new(Amount(row.Epsilon), Amount(row.Delta));

    private static ExactDecimal Amount(string text) => text.StartsWith('-') ? throw new FormatException("an amount is negative") : ExactDecimal.Parse(text);

    private static string Now() => DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture);

    private static DateTime TimeOf(Row row) => DateTime.Parse(row.At, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind);

    internal sealed class Row
    {
        public string At { get; set; } = "";

        public string Function { get; set; } = "";

        public string Source { get; set; } = "";

        public string Criterion { get; set; } = "";

        public string Epsilon { get; set; } = "";

        public string Delta { get; set; } = "";
    }
}

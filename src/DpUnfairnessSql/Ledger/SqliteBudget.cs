using System.Data;
using System.Globalization;
using System.Numerics;
using Dapper;
using DpUnfairnessSql.Budget;
using Microsoft.Data.Sqlite;

namespace DpUnfairnessSql.Ledger;

/// <summary>
/// A budget kept in a ledger file, apart from the user's database, so that no rollback refunds it.
/// </summary>
/// <remarks>
/// This also runs in the NativeAOT extension, so it keeps to the parts of Dapper that emit no code:
/// dynamic rows and parameters.
/// </remarks>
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

    public IResultStore Results => new SqliteResults(_file);

    public SqliteMonitors Monitors => new(_file, this);

    public static void CreateIfMissing(string path, Caps caps) =>
        new LedgerFile(path).CreateIfMissing(connection => InsertCaps(connection, caps));

    public long Spend(Charge charge) => Record([new(charge)], []);

    public void SpendAll(IReadOnlyList<PendingCharge> charges, IReadOnlyList<StoredResult> results) =>
        Record(charges, results);

    public void Note(long charge, Notes notes)
    {
        const string Sql = """
            UPDATE charges SET refusal = coalesce(@p0, refusal), overrun_seconds = coalesce(@p1, overrun_seconds)
            WHERE id = CAST(@p2 AS INTEGER)
            """;
        _file.Write(
            connection => Execute(connection, Sql, notes.Refusal, notes.OverrunSeconds?.ToText(), charge.ToText()));
    }

    public IMonitorClaim ClaimMonitor(MonitorTerms terms, Charge price, BigInteger secret) =>
        Monitors.Claim(terms, price, secret);

    public Balance Balance() => _file.Read(BalanceOf);

    public IReadOnlyList<LedgerEntry> Charges() =>
        _file.Read(connection => ChargeRows(connection).Select(ChargeEntry).ToArray());

    public void SetCaps(Func<BudgetStatus, Caps> choose) =>
        _file.Write(connection => InsertCaps(connection, choose(BalanceOf(connection).Status)));

    public IReadOnlyList<LedgerEntry> CapHistory() =>
        _file.Read(connection => Rows(connection, "SELECT * FROM caps ORDER BY id").Select(CapEntry).ToArray());

    private static LedgerEntry ChargeEntry(Row row)
    {
        var charge = new Charge(
            row["function"], row["source"], row["criterion"], row.Epsilon, row.Delta);
        return charge.At(row.At) with
        {
            Arguments = row.Optional("arguments"),
            Refusal = row.Optional("refusal"),
            OverrunSeconds = row.Optional("overrun_seconds") is string seconds ? NumberText.ParseOrNull(seconds) : null,
        };
    }

    private static LedgerEntry CapEntry(Row row) => new Caps(row.Epsilon, row.Delta).At(row.At);

    private static string? FindDamage(SqliteConnection connection)
    {
        // The results are many and have no part in the budget, so damage there is found when they are read.
        const string Sql = """
            SELECT quick_check FROM sqlite_master AS part, pragma_quick_check(part.name)
            WHERE part.type = 'table' AND part.name <> 'results' AND quick_check <> 'ok'
            """;
        if (connection.ExecuteScalar<string>(Sql) is string finding)
        {
            return $"SQLite reports '{finding}'";
        }

        Balance balance = BalanceOf(connection);
        ExactDecimal epsilon = ExactDecimal.Zero;
        ExactDecimal delta = ExactDecimal.Zero;
        foreach (Row row in ChargeRows(connection))
        {
            epsilon += row.Epsilon;
            delta += row.Delta;
        }

        bool addsUp = epsilon == balance.EpsilonSpent && delta == balance.DeltaSpent;
        return addsUp ? null : "its charges do not add up to its totals";
    }

    private static Balance BalanceOf(SqliteConnection connection)
    {
        Row latest = FirstRow(connection, "SELECT * FROM caps ORDER BY id DESC LIMIT 1", "caps");
        Row spent = FirstRow(connection, "SELECT * FROM spent", "totals");
        var caps = new Caps(latest.Epsilon, latest.Delta);
        return new(caps, spent.Epsilon, spent.Delta);
    }

    private static IEnumerable<Row> ChargeRows(SqliteConnection connection) =>
        Rows(connection, "SELECT * FROM charges ORDER BY id");

    private static void InsertCharge(SqliteConnection connection, PendingCharge noted)
    {
        const string Sql = """
            INSERT INTO charges (at, function, source, criterion, epsilon, delta, arguments, refusal, overrun_seconds)
            VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8)
            """;
        Charge charge = noted.Charge;
        string?[] values =
        [
            Now(), charge.Function, charge.Source, charge.Criterion,
            $"{charge.Epsilon}", $"{charge.Delta}", charge.Arguments,
            noted.Notes.Refusal, noted.Notes.OverrunSeconds?.ToText(),
        ];
        Execute(connection, Sql, values);
    }

    private static void InsertCaps(SqliteConnection connection, Caps caps)
    {
        const string Sql = "INSERT INTO caps (at, epsilon, delta) VALUES (@p0, @p1, @p2)";
        Execute(connection, Sql, Now(), $"{caps.Epsilon}", $"{caps.Delta}");
    }

    internal static string Now() => TextOf(DateTime.UtcNow);

    internal static string TextOf(DateTime time) => time.ToString("O", CultureInfo.InvariantCulture);

    private static Row FirstRow(SqliteConnection connection, string sql, string content) =>
        Rows(connection, sql).FirstOrDefault() ?? throw new FormatException($"it has no {content}");

    internal static IEnumerable<Row> Rows(SqliteConnection connection, string sql, params string?[] values) =>
        connection.Query(sql, Parameters(values), buffered: false)
            .Cast<IDictionary<string, object?>>()
            .Select(fields => new Row(fields));

    internal static void Execute(SqliteConnection connection, string sql, params string?[] values) =>
        connection.Execute(sql, Parameters(values));

    private static DynamicParameters Parameters(string?[] values)
    {
        var parameters = new DynamicParameters();
        foreach ((int index, string? value) in values.Index())
        {
            parameters.Add($"p{index}", value, DbType.String, size: -1);
        }

        return parameters;
    }

    /// <summary>Writes charges, their totals and results in one transaction, and gives the last charge's id.</summary>
    private long Record(IReadOnlyList<PendingCharge> charges, IReadOnlyList<StoredResult> results) =>
        _file.Write(connection =>
        {
            const string Sql = "UPDATE spent SET epsilon = @p0, delta = @p1";
            Balance after = BalanceOf(connection).AfterAll(charges);
            Execute(connection, Sql, $"{after.EpsilonSpent}", $"{after.DeltaSpent}");
            foreach (StoredResult result in results)
            {
                SqliteResults.Insert(connection, result);
            }

            foreach (PendingCharge pending in charges)
            {
                InsertCharge(connection, pending);
            }

            return connection.ExecuteScalar<long>("SELECT last_insert_rowid()");
        });

    internal sealed class Row(IDictionary<string, object?> fields)
    {
        public ExactDecimal Epsilon => Amount(this["epsilon"]);

        public ExactDecimal Delta => Amount(this["delta"]);

        public DateTime At =>
            DateTime.Parse(this["at"], CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind);

        public string this[string column] =>
            fields[column] as string ?? throw new FormatException($"a row's {column} is not text");

        /// <summary>Null also where the file's format has no such column.</summary>
        public string? Optional(string column) =>
            fields.TryGetValue(column, out object? value) && value is not null ? this[column] : null;

        private static ExactDecimal Amount(string text) =>
            text.StartsWith('-') ? throw new FormatException("an amount is negative") : ExactDecimal.Parse(text);
    }
}

using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using DpUnfairnessSql.Budget;
using Microsoft.Data.Sqlite;

namespace DpUnfairnessSql.Ledger;

/// <summary>A ledger's live monitors.</summary>
/// <remarks>
/// A run deletes its monitor's row before it reads anything, and puts it back only if the monitor goes on. So a crash
/// ends the monitor, and two runs can never hold one secret. The lock only spares a racing run from paying again.
/// </remarks>
internal sealed class SqliteMonitors(LedgerFile file, IBudget budget)
{
    private const int FirstFormat = 3;

    public IReadOnlyList<MonitorStatus> Live() => file.Read(connection =>
        LedgerFormat.VersionOf(connection) < FirstFormat
            ? []
            : SqliteBudget.Rows(connection, "SELECT * FROM monitors ORDER BY name").Select(StatusOf).ToArray());

    /// <summary>Throws as a claim would, if the monitor lives on other terms.</summary>
    public bool Has(MonitorTerms terms) => file.Read(connection =>
        LedgerFormat.VersionOf(connection) >= FirstFormat && Find(connection, terms) is not null);

    public IMonitorClaim Claim(MonitorTerms terms, Charge price, BigInteger secret)
    {
        IDisposable turn = LedgerLock.Take($"{file.FullPath}.monitors");
        try
        {
            HideFromOthers();
            Monitor monitor = file.Write(connection => TakeOut(connection, terms))
                ?? new(terms, secret, Runs: 0, budget.Spend(price), SqliteBudget.Now());
            return new Run(file, monitor with { Runs = monitor.Runs + 1 }, turn);
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    private static MonitorTerms TermsOf(SqliteBudget.Row row)
    {
        JsonObject terms = JsonNode.Parse(row["terms"])!.AsObject();
        return new(row["name"], terms.ToDictionary(term => term.Key, term => (string?)term.Value));
    }

    private static long Whole(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private static MonitorStatus StatusOf(SqliteBudget.Row row)
    {
        IReadOnlyDictionary<string, string?> terms = TermsOf(row).Fixed;
        var started = DateTime.Parse(row["started"], CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind);
        double epsilon = double.Parse(terms["epsilon"]!, CultureInfo.InvariantCulture);
        return new(row["name"], terms["alarm"]!, epsilon, Whole(row["runs"]), started, row.At);
    }

    private static Monitor? Find(SqliteConnection connection, MonitorTerms terms)
    {
        SqliteBudget.Row[] live = [.. SqliteBudget.Rows(connection, "SELECT * FROM monitors")];
        if (Array.Find(live, each => each["name"] == terms.Name) is not SqliteBudget.Row row)
        {
            return null;
        }

        terms.RequireSameAs(TermsOf(row), "in its first run");
        var secret = BigInteger.Parse(row["secret"], CultureInfo.InvariantCulture);
        return new(terms, secret, Whole(row["runs"]), Whole(row["charge"]), row["started"]);
    }

    // A file that belongs to someone else keeps the mode that they gave it.
    private void HideFromOthers()
    {
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(file.FullPath))
            {
                File.SetUnixFileMode(file.FullPath, File.GetUnixFileMode(file.FullPath) & ~UnixFileMode.OtherRead);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    private static Monitor? TakeOut(SqliteConnection connection, MonitorTerms terms)
    {
        Monitor? monitor = Find(connection, terms);
        SqliteBudget.Execute(connection, "PRAGMA secure_delete = ON");
        SqliteBudget.Execute(connection, "DELETE FROM monitors WHERE name = @p0", terms.Name);
        return monitor;
    }

    private sealed record Monitor(MonitorTerms Terms, BigInteger Secret, long Runs, long Charge, string Started);

    private sealed class Run(LedgerFile file, Monitor monitor, IDisposable turn) : IMonitorClaim
    {
        private const string InsertSql = """
            INSERT OR REPLACE INTO monitors (name, terms, secret, runs, charge, started, at)
            VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6)
            """;

        public BigInteger Secret => monitor.Secret;

        long IMonitorClaim.Run => monitor.Runs;

        public long Charge => monitor.Charge;

        public void Keep()
        {
            var terms = new JsonObject(
                monitor.Terms.Fixed.Select(term => KeyValuePair.Create(term.Key, (JsonNode?)term.Value)));
            string[] values =
            [
                monitor.Terms.Name, terms.ToJsonString(), Secret.ToString(CultureInfo.InvariantCulture),
                monitor.Runs.ToText(), Charge.ToText(), monitor.Started, SqliteBudget.Now(),
            ];
            file.Write(connection => SqliteBudget.Execute(connection, InsertSql, values));
        }

        public void Dispose() => turn.Dispose();
    }
}

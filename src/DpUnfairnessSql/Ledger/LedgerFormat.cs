using Dapper;
using Microsoft.Data.Sqlite;

namespace DpUnfairnessSql.Ledger;

/// <summary>
/// A ledger's tables, as the steps from each format to the next. A new file takes every step, so
/// it cannot differ from a migrated one.
/// </summary>
internal static class LedgerFormat
{
    public const int ApplicationId = 0x44504652;

    // Amounts are decimal text, so that sums are exact.
    // The running totals keep a charge from reading every row.
    private static readonly string ToFormat1 = $"""
        PRAGMA application_id = {ApplicationId};
        CREATE TABLE spent (
            id INTEGER PRIMARY KEY CHECK (id = 1),
            epsilon TEXT NOT NULL, delta TEXT NOT NULL);
        CREATE TABLE caps (
            id INTEGER PRIMARY KEY, at TEXT NOT NULL,
            epsilon TEXT NOT NULL, delta TEXT NOT NULL);
        CREATE TABLE charges (
            id INTEGER PRIMARY KEY, at TEXT NOT NULL,
            function TEXT NOT NULL, source TEXT NOT NULL, criterion TEXT NOT NULL,
            epsilon TEXT NOT NULL, delta TEXT NOT NULL);
        INSERT INTO spent VALUES (1, '0', '0');
        PRAGMA user_version = 1;
        """;

    private static readonly string ToFormat2 = """
        ALTER TABLE charges ADD COLUMN arguments TEXT;
        ALTER TABLE charges ADD COLUMN refusal TEXT;
        PRAGMA user_version = 2;
        """;

    private static readonly string ToFormat3 = """
        ALTER TABLE charges ADD COLUMN overrun_seconds TEXT;
        CREATE TABLE results (
            id INTEGER PRIMARY KEY, at TEXT NOT NULL,
            function TEXT NOT NULL, source TEXT NOT NULL, criterion TEXT NOT NULL,
            key TEXT, identity TEXT, name TEXT, arguments TEXT NOT NULL, result TEXT NOT NULL);
        CREATE UNIQUE INDEX results_by_identity ON results (identity) WHERE identity IS NOT NULL;
        CREATE TABLE monitors (
            name TEXT PRIMARY KEY, terms TEXT NOT NULL, secret TEXT NOT NULL,
            runs TEXT NOT NULL, charge TEXT NOT NULL, started TEXT NOT NULL, at TEXT NOT NULL);
        PRAGMA user_version = 3;
        """;

    private static readonly string[] Steps = [ToFormat1, ToFormat2, ToFormat3];

    public static int Latest => Steps.Length;

    public static int VersionOf(SqliteConnection connection) =>
        connection.ExecuteScalar<int>("PRAGMA user_version");

    /// <summary>
    /// Takes the steps that the file lacks. Run it in a write transaction: SQLite then keeps the
    /// tables and the version together, or neither.
    /// </summary>
    public static void Upgrade(SqliteConnection connection)
    {
        int version = VersionOf(connection);
        foreach (string step in Steps.Skip(version))
        {
            connection.Execute(step);
        }
    }
}

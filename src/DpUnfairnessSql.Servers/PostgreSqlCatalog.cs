using System.Data;
using System.Data.Common;
using Npgsql;

namespace DpUnfairnessSql.Servers;

/// <summary>What PostgreSQL says of a table. None of it depends on the rows.</summary>
internal static class PostgreSqlCatalog
{
    // A domain has the category of the type under it.
    private const string ReadableColumnsSql = """
        SELECT attname::text, typcategory = 'E'
        FROM pg_catalog.pg_attribute
        JOIN pg_catalog.pg_type ON pg_type.oid = atttypid
        WHERE attrelid = $1::regclass
            AND attnum > 0
            AND NOT attisdropped
            AND pg_catalog.has_column_privilege(attrelid, attnum, 'SELECT')
        ORDER BY attnum
        """;

    /// <summary>The columns that this role may read, each with whether it is an enum.</summary>
    public static async Task<OrderedDictionary<string, bool>> ReadableColumnsAsync(
        NpgsqlConnection connection, string table, CancellationToken cancellation)
    {
        using var command = new NpgsqlCommand(ReadableColumnsSql, connection);
        command.Parameters.Add(new NpgsqlParameter<string> { TypedValue = table });
        using DbDataReader reader = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        OrderedDictionary<string, bool> columns = [];
        while (await reader.ReadAsync(cancellation).ConfigureAwait(false))
        {
            columns.Add(reader.GetString(0), reader.GetBoolean(1));
        }

        return columns;
    }

    /// <summary>
    /// With row_security off, the server refuses a query that a policy would filter. Unlike the catalog, that follows
    /// views, and the role that each of them reads as.
    /// </summary>
    public static async Task<bool> HasRowSecurityAsync(
        NpgsqlConnection connection, string table, CancellationToken cancellation)
    {
        string sql = $"SET LOCAL row_security = off; SELECT FROM {table} WHERE 1 = 0";
        PostgresException? refusal = await ErrorOfAsync(connection, sql, cancellation).ConfigureAwait(false);

        // A missing grant has the same code, and the message is in the server's language.
        return refusal switch
        {
            null => false,
            { Routine: "check_enable_rls" } => true,
            _ => throw refusal,
        };
    }

    /// <summary>Runs SQL and undoes it, so that neither a setting nor an error stays in a user's transaction.</summary>
    public static async Task<PostgresException?> ErrorOfAsync(
        NpgsqlConnection connection, string sql, CancellationToken cancellation)
    {
        NpgsqlTransaction? own = await BeginUnlessBegunAsync(connection, cancellation).ConfigureAwait(false);
        try
        {
            await RunAsync(connection, "SAVEPOINT dpfair", cancellation).ConfigureAwait(false);
            return await ErrorSinceSavepointAsync(connection, sql, cancellation).ConfigureAwait(false);
        }
        finally
        {
            if (own is not null)
            {
                await own.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    private static async Task<PostgresException?> ErrorSinceSavepointAsync(
        NpgsqlConnection connection, string sql, CancellationToken cancellation)
    {
        try
        {
            await RunAsync(connection, sql, cancellation).ConfigureAwait(false);
            return null;
        }
        catch (PostgresException error)
        {
            return error;
        }
        finally
        {
            if (connection.State == ConnectionState.Open)
            {
                const string Undo = "ROLLBACK TO dpfair; RELEASE dpfair";
                await RunAsync(connection, Undo, CancellationToken.None).ConfigureAwait(false);
            }
        }
    }

    // The driver has no other way to ask whether a transaction is open.
    private static async Task<NpgsqlTransaction?> BeginUnlessBegunAsync(
        NpgsqlConnection connection, CancellationToken cancellation)
    {
        try
        {
            return await connection.BeginTransactionAsync(cancellation).ConfigureAwait(false);
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private static async Task RunAsync(NpgsqlConnection connection, string sql, CancellationToken cancellation)
    {
        using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false);
    }
}

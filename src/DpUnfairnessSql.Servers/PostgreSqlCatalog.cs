using System.Data;
using System.Data.Common;
using Npgsql;

namespace DpUnfairnessSql.Servers;

/// <summary>What PostgreSQL says of a table. None of it depends on the rows.</summary>
internal static class PostgreSqlCatalog
{
    // A domain has the category of the type under it.
    private const string ReadableColumnsSql = """
        SELECT attname::text, typcategory = 'E', NOT EXISTS (
            SELECT FROM pg_catalog.pg_collation AS used
            WHERE used.oid = attcollation AND pg_catalog.to_jsonb(used) ->> 'collisdeterministic' = 'false')
        FROM pg_catalog.pg_attribute
        JOIN pg_catalog.pg_type ON pg_type.oid = atttypid
        WHERE attrelid = $1::regclass
            AND attnum > 0
            AND NOT attisdropped
            AND pg_catalog.has_column_privilege(attrelid, attnum, 'SELECT')
        ORDER BY attnum
        """;

    /// <summary>The columns that this role may read, each with whether it is an enum and compares as bytes.</summary>
    public static async Task<OrderedDictionary<string, (bool IsEnum, bool IsExact)>> ReadableColumnsAsync(Visit visit)
    {
        using DbCommand command = visit.Command(ReadableColumnsSql);
        command.Parameters.Add(new NpgsqlParameter<string> { TypedValue = visit.Table.Quoted });
        using DbDataReader reader = await command.ExecuteReaderAsync(visit.Cancellation).ConfigureAwait(false);
        OrderedDictionary<string, (bool, bool)> columns = [];
        while (await reader.ReadAsync(visit.Cancellation).ConfigureAwait(false))
        {
            columns.Add(reader.GetString(0), (reader.GetBoolean(1), reader.GetBoolean(2)));
        }

        return columns;
    }

    /// <summary>
    /// With row_security off, the server refuses a query that a policy would filter. Unlike the catalog, that follows
    /// views, and the role that each of them reads as.
    /// </summary>
    public static async Task<string?> FindRowPolicyAsync(Visit visit)
    {
        string sql = $"SET LOCAL row_security = off; SELECT FROM {visit.Table.Quoted} WHERE 1 = 0";
        PostgresException? refusal = await ErrorOfAsync(visit, sql).ConfigureAwait(false);

        // A missing grant has the same code, and the message is in the server's language.
        return refusal switch
        {
            null => null,
            { Routine: "check_enable_rls" } => "PostgreSQL's row-level security applies to this role",
            _ => throw refusal,
        };
    }

    /// <summary>Runs SQL and undoes it, so that neither a setting nor an error stays in a user's transaction.</summary>
    public static async Task<PostgresException?> ErrorOfAsync(Visit visit, string sql)
    {
        using DbTransaction? own = await BeginUnlessBegunAsync(visit).ConfigureAwait(false);
        await visit.RunAsync("SAVEPOINT dpfair").ConfigureAwait(false);
        try
        {
            await visit.RunAsync(sql).ConfigureAwait(false);
            return null;
        }
        catch (PostgresException error)
        {
            return error;
        }
        finally
        {
            if (visit.Connection.State == ConnectionState.Open)
            {
                Visit toTheEnd = visit with { Cancellation = CancellationToken.None };
                await toTheEnd.RunAsync("ROLLBACK TO dpfair; RELEASE dpfair").ConfigureAwait(false);
            }
        }
    }

    // The driver has no other way to ask whether a transaction is open.
    private static async Task<DbTransaction?> BeginUnlessBegunAsync(Visit visit)
    {
        try
        {
            return await visit.Connection.BeginTransactionAsync(visit.Cancellation).ConfigureAwait(false);
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }
}

using System.Data.Common;
using Microsoft.Data.SqlClient;

namespace DpUnfairnessSql.Servers;

/// <summary>What SQL Server keeps from this user. None of it depends on a table's rows.</summary>
internal sealed class SqlServerCatalog(Visit visit)
{
    // Each gives 1 or 0. UNMASK on a column is known from SQL Server 2022, and gives NULL before it.
    private const string IsMaskedSql = """
        SELECT CASE WHEN EXISTS (
            SELECT 1
            FROM sys.masked_columns
            WHERE object_id = OBJECT_ID(@table)
                AND name = @column
                AND is_masked = 1
                AND coalesce(
                    HAS_PERMS_BY_NAME(@table, 'OBJECT', 'UNMASK', @column, 'COLUMN'),
                    HAS_PERMS_BY_NAME(QUOTENAME(DB_NAME()), 'DATABASE', 'UNMASK'),
                    0) = 0
        ) THEN 1 ELSE 0 END
        """;

    // What a view reads is hidden from most users, so any table of its database counts.
    private const string HasPolicySql = """
        SELECT CASE WHEN EXISTS (
            SELECT 1
            FROM sys.security_predicates AS predicates
            JOIN sys.security_policies AS policies ON policies.object_id = predicates.object_id
            WHERE policies.is_enabled = 1
                AND predicates.predicate_type_desc = 'FILTER'
                AND (predicates.target_object_id = OBJECT_ID(@table) OR OBJECT_ID(@table, 'U') IS NULL)
        ) THEN 1 ELSE 0 END
        """;

    private const string SeesPoliciesSql = """
        SELECT CASE
            WHEN HAS_PERMS_BY_NAME(QUOTENAME(DB_NAME()), 'DATABASE', 'VIEW DEFINITION') = 1 THEN 1
            WHEN HAS_PERMS_BY_NAME(QUOTENAME(DB_NAME()), 'DATABASE', 'ALTER ANY SECURITY POLICY') = 1 THEN 1
            ELSE 0
        END
        """;

    private string Table => string.Join('.', visit.Table.Parts.Select(Quote));

    public static string Quote(string name) => $"[{name.Replace("]", "]]")}]";

    public async Task<string?> FindRowPolicyAsync()
    {
        if (await AskAsync(HasPolicySql).ConfigureAwait(false))
        {
            return "a SQL Server security policy filters it, or a table that it may read";
        }

        return await AskAsync(SeesPoliciesSql).ConfigureAwait(false)
            ? null
            : "a SQL Server security policy may filter it, which this user cannot see without VIEW DEFINITION";
    }

    /// <summary>The server masks whatever is worked out from a masked column, so its labels would all be one.</summary>
    public async Task RequireUnmaskedAsync(string column, string argument)
    {
        // The catalog does not follow views. Through one, a mask turns this 1 into 0.
        string showsOne = $"""
            SELECT 1 + COUNT(CASE WHEN {Quote(column)} IS NULL THEN 1 END)
            FROM {Table}
            WHERE 1 = 0
            """;
        bool isMasked = await AskAsync(IsMaskedSql, column).ConfigureAwait(false)
            || !await AskAsync(showsOne).ConfigureAwait(false);
        if (isMasked)
        {
            throw UnfairnessException.Of(
                ProblemCode.InvalidArgument,
                argument,
                column,
                $"SQL Server masks column '{column}' for this user, so all its values would look alike. " +
                "The user needs UNMASK");
        }
    }

    /// <summary>Asks in the table's own database, since each has its own catalog and grants.</summary>
    private async Task<bool> AskAsync(string question, string column = "")
    {
        string database = visit.Table.Parts is [string name, _, _] ? $"{Quote(name)}." : "";
        using DbCommand command = visit.Command($"""
            EXEC {database}sys.sp_executesql @question, N'@table NVARCHAR(776), @column SYSNAME', @table, @column
            """);
        command.Parameters.Add(new SqlParameter("@question", question));
        command.Parameters.Add(new SqlParameter("@table", Table));
        command.Parameters.Add(new SqlParameter("@column", column));
        return await command.ExecuteScalarAsync(visit.Cancellation).ConfigureAwait(false) is 1;
    }
}

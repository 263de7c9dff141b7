using System.Data.Common;

namespace DpUnfairnessSql.Servers;

/// <summary>An open connection to a table's server, lent for one request.</summary>
internal sealed record Visit(DbConnection Connection, SourceName Table, CancellationToken Cancellation)
{
    public DbCommand Command(string sql)
    {
        DbCommand command = Connection.CreateCommand();
        command.CommandText = sql;
        return command;
    }

    public async Task RunAsync(string sql)
    {
        using DbCommand command = Command(sql);
        await command.ExecuteNonQueryAsync(Cancellation).ConfigureAwait(false);
    }
}

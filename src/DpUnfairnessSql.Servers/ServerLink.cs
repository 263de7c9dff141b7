using System.Data;
using System.Data.Common;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers;

/// <summary>Lends an open connection for one request: a new one each time, or the user's own in turn.</summary>
internal sealed class ServerLink(Func<DbConnection> get, bool owned)
{
    /// <remarks>The work is asynchronous only because that is how the drivers take a cancellation.</remarks>
    public T Visit<T>(SourceName table, Func<Visit, Task<T>> work, CancellationToken cancellation)
    {
        var visit = new Visit(get(), table, cancellation);
        T Work() => OpenAndWorkAsync(visit, work).GetAwaiter().GetResult();
        return ConnectionTurns.Run(visit.Connection, Work, cancellation);
    }

    private async Task<T> OpenAndWorkAsync<T>(Visit visit, Func<Visit, Task<T>> work)
    {
        DbConnection connection = visit.Connection;
        bool wasOpen = connection.State == ConnectionState.Open;
        try
        {
            if (!wasOpen)
            {
                await connection.OpenAsync(visit.Cancellation).ConfigureAwait(false);
            }

            return await work(visit).ConfigureAwait(false);
        }
        finally
        {
            if (owned)
            {
                await connection.DisposeAsync().ConfigureAwait(false);
            }
            else if (!wasOpen)
            {
                await connection.CloseAsync().ConfigureAwait(false);
            }
        }
    }
}

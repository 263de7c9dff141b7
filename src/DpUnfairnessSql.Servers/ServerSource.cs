using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Servers;

/// <summary>A table on a server. It turns the server's failures into messages that an analyst may read.</summary>
internal sealed class ServerSource(Dialect dialect, ServerLink link, SourceName table) : TableSource
{
    internal override async Task<IReadOnlyList<SourceColumn>> DescribeAsync(CancellationToken cancellation)
    {
        try
        {
            return await link.UseAsync(connection => dialect.DescribeAsync(connection, table, cancellation), cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            (Failure failure, string? code) = dialect.Classify(error);
            string cause = failure switch
            {
                Failure.Connection => "cannot be reached: it is down, or the host, port or TLS setting is wrong",
                Failure.Login => "refused the login: check the user and the password",
                Failure.NoSuchTable => $"has no such database, or no table '{table.Text}' (letter case counts)",
                Failure.Permission => $"does not let this user read '{table.Text}'",
                _ => $"could not describe '{table.Text}'",
            };
            throw new SourceUnavailableException($"source: the {dialect.Product} server {cause} ({(code is null ? error.GetType().Name : $"code {code}")})", error);
        }
    }

    internal override async Task<IReadOnlyList<CellList>> CountAsync(CountOrder order, CancellationToken cancellation)
    {
        try
        {
            return await link.UseAsync(connection => dialect.CountAsync(connection, table, order, cancellation), cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && dialect.Classify(error).Failure == Failure.Connection)
        {
            throw new SourceUnavailableException(
                $"source: the connection to the {dialect.Product} server, or to one of its shards, was lost while it counted. Nothing was released, and the call was charged", error);
        }
    }
}

using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers;

/// <summary>A table on a server. It turns the server's failures into messages that an analyst may read.</summary>
internal sealed class ServerSource(Dialect dialect, ServerLink link, SourceName table) : TableSource
{
    internal override TableSchema Describe(CancellationToken cancellation) =>
        ExplainingFailure("describe", dialect.DescribeAsync, cancellation);

    internal override string? FindRowPolicy(CancellationToken cancellation) =>
        ExplainingFailure("look for row policies on", dialect.FindRowPolicyAsync, cancellation);

    internal override void Rehearse(CountPlan plan, TableSchema schema, CancellationToken cancellation)
    {
        async Task<bool> RehearseAsync(Visit visit)
        {
            await dialect.RehearseAsync(visit, plan, schema).ConfigureAwait(false);
            string? policy = plan.IsSizeDeclaredPrivate
                ? null
                : await dialect.FindRowPolicyAsync(visit).ConfigureAwait(false);
            return policy is null ? true : throw new SourceUnavailableException(
                $"since '{table.Text}' was published, {policy}. The curator must publish it again");
        }

        ExplainingFailure("run this call's query on", RehearseAsync, cancellation);
    }

    internal override IReadOnlyList<CellList> Count(CountPlan plan, TableSchema schema, CancellationToken cancellation)
    {
        try
        {
            return link.Visit(table, visit => dialect.CountAsync(visit, plan, schema), cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && IsLostConnection(error))
        {
            throw new SourceUnavailableException(
                $"the connection to the {dialect.Product} server, or to one of its shards, " +
                "was lost while it counted. This call released nothing, and was charged",
                error);
        }
    }

    internal override long SumWeights(SourceColumn? weight, People people, CancellationToken cancellation)
    {
        string action = weight is null ? "count the rows of" : "sum the weights of";
        return ExplainingFailure(action, visit => dialect.SumWeightsAsync(visit, weight, people), cancellation);
    }

    private T ExplainingFailure<T>(string action, Func<Visit, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            return link.Visit(table, work, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && error is not UnfairnessException)
        {
            (Failure failure, string? code) = dialect.Classify(error);
            string detail = code is null ? error.GetType().Name : $"code {code}";
            throw new SourceUnavailableException(
                $"the {dialect.Product} server {Explain(failure, action)} ({detail})", error);
        }
    }

    private bool IsLostConnection(Exception error) => dialect.Classify(error).Failure == Failure.Connection;

    private string Explain(Failure failure, string action) => failure switch
    {
        Failure.Connection => "cannot be reached: it is down, or the host, port or TLS setting is wrong",
        Failure.Certificate =>
            "failed the TLS handshake, so no login was sent: check that its certificate " +
            "is for this host's name and comes from the authority in sslrootcert",
        Failure.Login => "refused the login: check the user and the password",
        Failure.NoSuchTable => $"has no such database, or no table '{table.Text}' (letter case counts)",
        Failure.Permission => $"does not let this user read '{table.Text}'",
        Failure.ReadOnly =>
            "does not let this read-only user make the settings that forbid a partial count: " +
            "give the user's profile readonly = 2, which allows settings and still no writes",
        Failure.CannotGroup =>
            $"cannot group by the type of one of these columns of '{table.Text}': " +
            "leave it out, or publish a view that casts it to text",
        _ => $"could not {action} '{table.Text}'",
    };
}

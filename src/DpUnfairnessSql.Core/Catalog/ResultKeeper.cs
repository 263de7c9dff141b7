using System.Text.Json.Nodes;
using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>Stores a call's release before it is shown, and gives it to later calls with the same key.</summary>
/// <remarks>Showing a release again is post-processing, so it costs nothing.</remarks>
/// <param name="store">Null without a ledger file.</param>
/// <param name="request">The call, with any arguments that a curator imposed.</param>
/// <param name="terms">All else that a result depends on: who asks, under what limits, and where the source is.</param>
internal sealed class ResultKeeper(IResultStore? store, Request request, Func<string> terms)
{
    public bool HasStored => request.Key is not null && Store.Find(Identity) is not null;

    private IResultStore Store => store ?? throw Request.Once.Invalid(
        "needs a ledger file to keep the result in", $"Give one with {new Mention("ledger")}");

    // Not a hash, since on Linux that would need OpenSSL in the extension's host.
    private string Identity => field ??=
        new JsonArray((JsonNode)request.Function, (JsonNode)terms(), request.Arguments.Sorted()).ToJsonString();

    /// <param name="release">Charges, and returns only when its rows may be shown.</param>
    /// <param name="cancellation">Ends the wait for a racing run.</param>
    public IReadOnlyList<IResultRow> Run(Func<IReadOnlyList<IResultRow>> release, CancellationToken cancellation)
    {
        // Its row comes only when the whole run ends, and is stored then.
        if (request.SharedRun is not null)
        {
            return release();
        }

        if (request.Key is null)
        {
            return Kept(release);
        }

        using IDisposable? turn = Store.TakeTurn(cancellation);
        return Store.Find(Identity) is StoredResult stored ? Replay(stored) : Kept(release);
    }

    private IReadOnlyList<IResultRow> Kept(Func<IReadOnlyList<IResultRow>> release)
    {
        try
        {
            IReadOnlyList<IResultRow> rows = release();
            Keep(rows);
            return rows;
        }
        catch (GateException notPassed)
        {
            Keep(notPassed.Results);
            throw;
        }
    }

    private void Keep(IReadOnlyList<IResultRow> rows) => store?.Add(ToStore(rows));

    public StoredResult ToStore(IReadOnlyList<IResultRow> rows) => new()
    {
        When = DateTime.UtcNow,
        Function = request.Function,
        Source = request.Source.Text,
        Criterion = CriterionText.Format(request.Mechanism.Criteria),
        Key = request.Key,
        Identity = request.Key is null ? null : Identity,
        Name = request.Caller.Name,
        Arguments = request.Arguments.ToReadableJson(),
        Result = ResultJson.Write(request.Shape, request.Columns, rows),
    };

    private IReadOnlyList<IResultRow> Replay(StoredResult stored)
    {
        IReadOnlyList<IResultRow> rows = ResultJson.Read(request.Shape, stored);
        request.Caller.OnStored?.Invoke(stored.When);
        try
        {
            request.Mechanism.RaiseVerdict(rows, request.Cost.Epsilon);
            return rows;
        }
        catch (GateException notPassed)
        {
            throw new GateException(notPassed, stored.When);
        }
    }
}

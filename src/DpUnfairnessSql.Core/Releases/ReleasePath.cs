using System.Diagnostics;
using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Releases;

/// <summary>Counts a plan's private rows.</summary>
internal delegate IReadOnlyList<CellList> Counter(CountPlan plan);

/// <summary>The one way from private rows to rows that may leave: charge, count, release.</summary>
internal sealed record ReleasePath(IBudget Budget)
{
    public Safeguards Safeguards { get; init; } = new OwnerSafeguards(warn: _ => { });

    /// <summary>Only tests replace this.</summary>
    public Func<RandomBits> Randomness { get; init; } = () => new SecureBits();

    /// <summary>Hears the warnings about a request's arguments.</summary>
    public Action<Problem>? OnWarning { get; init; }

    /// <summary>Hears each charge's id, before any row is read.</summary>
    public Action<long>? OnCharge { get; init; }

    /// <summary>The charge comes first, so that a failure which depends on the data has been paid for.</summary>
    public IReadOnlyList<IResultRow> Release(Request request, Counter count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (request.ReadsSnapshot)
        {
            throw UnfairnessException.InArgument("epsilon", "0 reads a snapshot, and can release nothing from rows");
        }

        foreach (Problem warning in request.Warnings)
        {
            OnWarning?.Invoke(warning);
        }

        using IMonitorRun? own = request.SharedRun is null ? request.Mechanism.BeginMonitor(request, this) : null;
        if ((request.SharedRun ?? own) is IMonitorRun run)
        {
            return Monitored(request, count, run, cancellation);
        }

        PrivacyCost cost = Safeguards.Price(request.Cost);
        long charge = Budget.Spend(request.ChargeOf(cost));
        OnCharge?.Invoke(charge);
        try
        {
            var paid = new Allowance(cost.Epsilon, cost.Delta, Randomness(), cancellation);
            (PrivateCounts counts, Allowance left) = Safeguards.Count(request, count, paid);
            left = left with { Start = Stopwatch.GetTimestamp() };
            IReadOnlyList<IResultRow> rows = request.Mechanism.Release(counts, left);
            return request.Mechanism.Conclude(rows, request.Plan, cost.Epsilon);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            Budget.Note(charge, new(Refusal: error.Message));
            throw;
        }
    }

    private static bool IsRefusal(Exception error) =>
        error is not (UnfairnessException { Problem.Code: ProblemCode.NotPassed } or OperationCanceledException);

    // An analyst may not use a monitor, so its limits are exact.
    private IReadOnlyList<IResultRow> Monitored(
        Request request, Counter count, IMonitorRun run, CancellationToken cancellation)
    {
        OnCharge?.Invoke(run.Charge);
        run.Add(request, new(request.Plan, count(request.Plan), request.Source), cancellation);
        return run == request.SharedRun
            ? []
            : request.Mechanism.Conclude(run.Finish(), request.Plan, request.Cost.Epsilon);
    }
}

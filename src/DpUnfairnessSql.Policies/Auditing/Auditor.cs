using DpUnfairnessSql.Files;
using DpUnfairnessSql.Mechanisms.Cells;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Typed;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>Makes one call's requests, opens its source and runs them, within its stated cost.</summary>
internal sealed class Auditor(MeasureCall call, WorkspacePlan plan, BudgetLedger? ledger, RunContext context)
{
    /// <summary>Hears that the source is about to be opened. From then on, an error may depend on the rows.</summary>
    public Action? OnOpening { get; init; }

    public CheckResult Gate(double threshold)
    {
        Request request = call.Gate(threshold);
        using MeasuredSource source = Open(call, request);
        return CheckResult.Of($"{call.Criteria[0]}", request, source.Release<GateResult>(request));
    }

    public Audit Measures()
    {
        Request request = call.Audit();
        using MeasuredSource source = Open(call, request);
        return Collect(source, source.Release<MeasureResult>(request), request.Cost.Delta);
    }

    /// <summary>Also releases each criterion's group rates or, if no outcome is favorable, its cells.</summary>
    public Audit MeasuresAndGroups()
    {
        // The groups take half of epsilon, and the requests that need delta share it.
        Criterion[] criteria = [.. call.Criteria.Distinct()];
        double share = Budgeting.Share(call.Epsilon, 2 * criteria.Length);
        MeasureCall ofMeasures = call with
        {
            Epsilon = Budgeting.Remainder(call.Epsilon, share, criteria.Length),
            Options = call.Options with { MinPeople = null },
        };
        Request[] requests = SharingDelta([ofMeasures.Audit(), .. criteria.Select(each => GroupsOf(each, share))]);
        double delta = requests.Any(request => request.Cost.Delta > 0) ? call.Delta : 0;

        // None of them is run unless all of them fit.
        using MeasuredSource source = Open(call, requests[0]);
        Budgeting.RequireRoom(source.Budget, call.Epsilon, delta);
        IReadOnlyList<MeasureResult> measures = source.Release<MeasureResult>(requests[0]);
        ILookup<Criterion, TRow> Groups<TRow>() => requests[1..]
            .SelectMany(source.Release<TRow>, (request, row) => (Criterion: request.Mechanism.Criteria[0], Row: row))
            .ToLookup(released => released.Criterion, released => released.Row);

        ILookup<Criterion, GroupRateResult>? rates = call.Options.Favorable is null ? null : Groups<GroupRateResult>();
        ILookup<Criterion, CellResult>? cells = rates is null ? Groups<CellResult>() : null;
        return Collect(source, measures, delta) with { Rates = rates, Cells = cells };
    }

    /// <summary>Ranks the columns that the <c>*</c> of <c>race ~ *</c> stands for.</summary>
    public ProxyRanking Proxies()
    {
        Wildcard.RequireFits(call);
        OnOpening?.Invoke();
        MeasureCall expanded = Wildcard.Expand(call, SourceColumns.Of(call, plan, context.Cancellation));
        Request request = Wildcard.HoldingTogether(expanded).Audit();
        using MeasuredSource source = Open(expanded, request);
        return new(expanded, source.Release<MeasureResult>(request), request.Cost.Delta, source.Budget);
    }

    private MeasuredSource Open(MeasureCall opened, Request request)
    {
        OnOpening?.Invoke();

        // The call names all that it will spend, so that can be a guarded run's cap.
        BudgetLedger? own = plan.IsGuarded
            ? BudgetLedger.InMemory(Math.Min(call.Epsilon, double.MaxValue), call.Delta)
            : null;
        var source = new MeasuredSource(opened, [request.Plan], plan, ledger ?? own, context);
        try
        {
            source.Examine(opened, request);
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    private Request GroupsOf(Criterion criterion, double epsilon)
    {
        MeasureOptions given = call.Options;
        MeasureOptions options = given with
        {
            Bins = given.Bins?.Where(bins => given.GroupsBy(criterion, bins.Key)).ToDictionary(),
            Labels = given.Labels?.Where(labels => given.GroupsBy(criterion, labels.Key)).ToDictionary(),
            Measures = null,
            Method = null,
            K = null,
            ChunkSize = null,
            Timeout = null,
        };

        // Every released cell, since the outcome rates need them all.
        MeasureOptions ofCells =
            options with { K = int.MaxValue, Confidence = null, Sampling = null, MinPeople = null };
        return given.Favorable is null
            ? TypedCall.Of(CellFunction.Cells, call.Source, criterion, epsilon, ofCells).Request
            : TypedCall.Of(RateFunction.GroupRates, call.Source, criterion, epsilon, options).Request;
    }

    private Request[] SharingDelta(Request[] requests)
    {
        double share = Budgeting.Share(call.Delta, Math.Max(1, requests.Count(request => request.Cost.Delta > 0)));
        Request WithShare(Request request) => request with
        {
            Cost = request.Cost with { Delta = request.Cost.Delta > 0 ? share : 0 },
            Arguments = request.Arguments.With(ReleaseParameters.Delta, share.ToText()),
        };

        return [.. requests.Select(WithShare)];
    }

    private Audit Collect(MeasuredSource source, IReadOnlyList<MeasureResult> measures, double delta) =>
        new(call, measures, delta, source.Budget) { HasPrivateSize = source.HasPrivateSize };
}

using DpUnfairnessSql.Files;
using DpUnfairnessSql.Mechanisms.Audit;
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

    private bool HasNewLedger => ledger is { IsNew: true };

    public CheckResult Gate(double threshold) => Judge(call, threshold, $"{call.Criteria[0]}");

    public CheckResult Gate(FairnessRule rule) => Judge(call.Under(rule), rule.Threshold, rule.Title(call.Criteria[0]));

    public Audit Measures()
    {
        Request request = call.Audit();
        using MeasuredSource source = Open(call, request);
        return Collect(source, source.Release<MeasureResult>(request), request.Cost.Delta);
    }

    /// <summary>Also releases what a finding needs, to tell a difference from chance.</summary>
    public Audit MeasuresAndChance() => Explained(call, groups: []);

    /// <summary>Also releases each criterion's group rates or, if no outcome is favorable, its cells.</summary>
    public Audit MeasuresAndGroups()
    {
        // The groups take half of epsilon.
        Criterion[] criteria = [.. call.Criteria.Distinct()];
        double share = Budgeting.Share(call.Epsilon, 2 * criteria.Length);
        MeasureOptions options = call.Options with { MinPeople = null };
        MeasureCall ofMeasures = call with
        {
            Epsilon = Budgeting.Remainder(call.Epsilon, share, criteria.Length),
            Options = options with { MaxValue = null, Reference = null, Unknown = null },
        };
        return Explained(ofMeasures, [.. criteria.Select(each => GroupsOf(each, share))]);
    }

    /// <summary>Ranks the columns that the <c>*</c> of <c>race ~ *</c> stands for.</summary>
    public ProxyRanking Proxies()
    {
        Wildcard.RequireFits(call);
        OnOpening?.Invoke();
        MeasureCall expanded = Wildcard.Expand(call, SourceColumns.Of(call, plan, context.Cancellation));
        Request request = Wildcard.HoldingTogether(expanded).Audit(ProxyMechanism.Function);
        using MeasuredSource source = Open(expanded, request);
        return new(expanded, source.Release<ScoredResult>(request), request.Cost.Delta, source.Budget)
        {
            HasNewLedger = HasNewLedger,
        };
    }

    private static MeasureOptions WithoutMeasures(MeasureOptions options) =>
        options with { Measures = null, Method = null, K = null, ChunkSize = null, Timeout = null };

    /// <summary>The measures and, if the finding needs it, sampled tvd for a quarter of their epsilon.</summary>
    private Request[] WithChance(MeasureCall measures)
    {
        // Rates are set against chance by their own counts. For people and survey weights, tvd cannot be.
        if (call.ComparesGroups || measures.Options is not { Sampling: not true, Id: null, MaxWeight: null })
        {
            return [measures.Audit()];
        }

        double share = Budgeting.Share(measures.Epsilon, 4);
        MeasureCall rest = measures with { Epsilon = Budgeting.Remainder(measures.Epsilon, share, 1) };
        MeasureOptions sampled = WithoutMeasures(measures.Options) with { Measures = ["tvd"], Sampling = true };
        MeasureCall chance = measures with { Epsilon = share, Options = sampled };
        return [rest.Audit(), chance.Audit()];
    }

    private CheckResult Judge(MeasureCall gate, double threshold, string name) => gate.AsAsked(() =>
    {
        Request request = gate.Gate(threshold);
        using MeasuredSource source = Open(gate, request);
        return source.Judge(name, request) with { HasNewLedger = HasNewLedger };
    });

    private Audit Explained(MeasureCall ofMeasures, Request[] groups)
    {
        Request[] requests = SharingDelta([.. WithChance(ofMeasures), .. groups]);
        double delta = requests.Any(request => request.Cost.Delta > 0) ? call.Delta : 0;

        // Only the groups' requests have these options.
        bool isLikeMeasures = call.Options is { Adverse: null, MaxValue: null, Reference: null, Unknown: null };
        using MeasuredSource source = Open(call, requests[0], isLikeMeasures ? [] : groups);

        // None of them is run unless all of them fit.
        Budgeting.RequireRoom(source.Budget, call.Epsilon, delta);
        IReadOnlyList<MeasureResult>[] released = [.. requests[..^groups.Length].Select(source.Release<MeasureResult>)];
        ILookup<Criterion, TRow>? Groups<TRow>() => groups.Length == 0 ? null : requests[^groups.Length..]
            .SelectMany(source.Release<TRow>, (request, row) => (Criterion: request.Mechanism.Criteria[0], Row: row))
            .ToLookup(each => each.Criterion, each => each.Row);

        ILookup<Criterion, GroupRateResult>? rates = call.ComparesGroups ? Groups<GroupRateResult>() : null;
        ILookup<Criterion, CellResult>? cells = rates is null ? Groups<CellResult>() : null;
        return Collect(source, released[0], delta) with
        {
            Rates = rates,
            Cells = cells,
            AgainstChance = [.. released[^1].Where(row => row.Chance is not null)],
        };
    }

    private MeasuredSource Open(MeasureCall opened, Request request, params Request[] examinedInstead)
    {
        // An audit's findings rest on more than its rows hold.
        if (request.Key is not null && request.Function == AuditFunction.Audit.Name)
        {
            throw ReleaseParameters.Once.Invalid(
                "an audit cannot be rebuilt from stored rows",
                "Use it with a gate, a policy or unfairness_audit in SQL");
        }

        OnOpening?.Invoke();

        // The call names all that it will spend, so that can be a guarded run's cap.
        BudgetLedger? own = plan.IsGuarded
            ? BudgetLedger.InMemory(Math.Min(call.Epsilon, double.MaxValue), call.Delta)
            : null;
        CountPlan[] plans = [request.Plan, .. examinedInstead.Select(each => each.Plan)];
        var source = new MeasuredSource(opened, plans, plan, ledger ?? own, context);
        try
        {
            foreach (Request examined in examinedInstead.DefaultIfEmpty(request))
            {
                source.Examine(opened, examined);
            }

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

        // An amount's bins are for the measures.
        bool IsAmount(string column) =>
            given.MaxValue is not null && criterion.Outcome.Contains(column, Names.Comparer);

        MeasureOptions options = WithoutMeasures(given) with
        {
            Bins = given.Bins?.Where(bins => given.GroupsBy(criterion, bins.Key) && !IsAmount(bins.Key)).ToDictionary(),
            Labels = given.Labels?.Where(labels => given.GroupsBy(criterion, labels.Key)).ToDictionary(),
        };

        // Every released cell, since the outcome rates need them all.
        MeasureOptions ofCells =
            options with { K = int.MaxValue, Confidence = null, Sampling = null, MinPeople = null };
        return !call.ComparesGroups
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
        new(call, measures, delta, source.Budget)
        {
            HasPrivateSize = source.HasPrivateSize,
            HasNewLedger = HasNewLedger,
        };
}

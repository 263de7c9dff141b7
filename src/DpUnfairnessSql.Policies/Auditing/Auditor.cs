using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Mechanisms.Cells;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Mechanisms.Snapshots;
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
    public Audit MeasuresAndChance() => call.Epsilon == 0 ? Measures() : Explained(call, groups: [], search: null);

    /// <summary>Also releases each criterion's group rates or, if no outcome is favorable, its cells.</summary>
    /// <param name="worst">How many of the worst-treated groups to name, if they are to be searched for.</param>
    public Audit MeasuresAndGroups(long? worst = null)
    {
        if (call.Epsilon == 0)
        {
            Request measures = MeasuresOf(call).Audit();
            using MeasuredSource source = Open(call, measures);
            return Derived(call, worst, source, source.Release<object>);
        }

        if (WhyNoSnapshot() is null)
        {
            return FromOneSnapshot(worst);
        }

        // A search takes a third of epsilon, and the groups take half of the rest.
        double ofSearch = worst is null ? 0 : Budgeting.Share(call.Epsilon, 3);
        double rest = Budgeting.Remainder(call.Epsilon, ofSearch, 1);
        int criteria = call.Criteria.Distinct().Count();
        double share = Budgeting.Share(rest, 2 * criteria);
        MeasureCall ofMeasures = MeasuresOf(call) with { Epsilon = Budgeting.Remainder(rest, share, criteria) };
        Request? search = worst is long most ? WorstSearch.Of(call, most, ofSearch) : null;
        return Explained(ofMeasures, GroupsOf(call with { Epsilon = share }), search);
    }

    /// <summary>Spends everything on the search for the worst-treated groups.</summary>
    public IReadOnlyList<GroupRateResult> WorstGroups(long most)
    {
        Request search = WorstSearch.Of(call, most, call.Epsilon);
        using MeasuredSource source = Open(call, search);
        return source.Release<GroupRateResult>(search);
    }

    /// <summary>Null if <see cref="MeasuresAndGroups"/> would take one snapshot. It reads no row.</summary>
    public string? WhyNoSnapshot() => new SharedSnapshot(call).WhyNot(MeasuresOf(call).Audit());

    /// <summary>Ranks the columns that the <c>*</c> of <c>race ~ *</c> stands for.</summary>
    public ProxyRanking Proxies()
    {
        Wildcard.RequireFits(call);
        if (call.Epsilon == 0)
        {
            throw CallParameters.Epsilon.Invalid("0 reads a snapshot, and ranking proxies needs the rows themselves");
        }

        OnOpening?.Invoke();
        MeasureCall expanded = Wildcard.Expand(call, SourceColumns.Of(call, plan, context.Cancellation));
        Request request = Wildcard.HoldingTogether(expanded).Audit(ProxyMechanism.Function);
        using MeasuredSource source = Open(expanded, request);
        return new(expanded, source.Release<ScoredResult>(request), request.Cost.Delta, source.Budget)
        {
            HasNewLedger = HasNewLedger,
        };
    }

    private static MeasureCall MeasuresOf(MeasureCall whole) => whole with
    {
        Options = whole.Options with { MinPeople = null, MaxValue = null, Reference = null, Unknown = null },
    };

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

    private Audit FromOneSnapshot(long? worst)
    {
        var shared = new SharedSnapshot(call);
        Request take = shared.Request;

        // Whatever is wrong with a question must show before the charge.
        Request[] groups = GroupsOf(call);
        _ = worst is long most ? WorstSearch.Of(call, most, call.Epsilon) : null;
        using MeasuredSource source = Open(call, MeasuresOf(call).Audit(), ExaminedOf(groups), alsoCounted: take);
        WholeSnapshot taken = source.Release<WholeSnapshot>(take).Single();
        Snapshot snapshot = shared.Labelled(taken.Snapshot);
        Audit audit = Derived(
            shared.Questions, worst, source, asked => SnapshotQuestion.Answer(asked, snapshot, context.Cancellation));

        // The rows were paid for together, so each shows an even share.
        double share = Budgeting.Share(call.Epsilon, audit.Measures.Count);
        MeasureResult Paid(MeasureResult row) =>
            row with { Epsilon = share, RowCount = taken.PublicSize ?? row.RowCount };
        return audit with { Measures = [.. audit.Measures.Select(Paid)], Snapshot = snapshot };
    }

    /// <summary>Puts an audit's questions to a snapshot, which has no cells to show and no test of chance.</summary>
    private Audit Derived(
        MeasureCall asked, long? worst, MeasuredSource source, Func<Request, IEnumerable<object>> answer)
    {
        MeasureResult[] measures = [.. answer(MeasuresOf(asked).Audit()).Cast<MeasureResult>()];
        return Collect(source, measures, delta: 0) with
        {
            Rates = asked.ComparesGroups
                ? ByCriterion(GroupsOf(asked), request => answer(request).Cast<GroupRateResult>())
                : null,
            Worst = worst is long most ? [.. answer(WorstSearch.Of(asked, most, 0)).Cast<GroupRateResult>()] : null,
        };
    }

    private static ILookup<Criterion, TRow> ByCriterion<TRow>(Request[] groups, Func<Request, IEnumerable<TRow>> run) =>
        groups
            .SelectMany(run, (request, row) => (Criterion: request.Mechanism.Criteria[0], Row: row))
            .ToLookup(each => each.Criterion, each => each.Row);

    // Only the groups' requests have these options.
    private Request[] ExaminedOf(Request[] groups) =>
        call.Options is { Adverse: null, MaxValue: null, Reference: null, Unknown: null } ? [] : groups;

    private Audit Explained(MeasureCall ofMeasures, Request[] groups, Request? search)
    {
        Request[] measures = WithChance(ofMeasures);
        Request[] requests = SharingDelta([.. measures, .. groups, .. search is null ? [] : new[] { search }]);
        double delta = requests.Any(request => request.Cost.Delta > 0) ? call.Delta : 0;
        using MeasuredSource source = Open(call, requests[0], ExaminedOf(groups), alsoCounted: search);

        // None of them is run unless all of them fit.
        Budgeting.RequireRoom(source.Budget, call.Epsilon, delta);

        // The search goes first, since only it can be refused for the labels that it finds.
        IReadOnlyList<GroupRateResult>? worst = search is null ? null : source.Release<GroupRateResult>(requests[^1]);
        IReadOnlyList<MeasureResult>[] released =
            [.. requests[..measures.Length].Select(source.Release<MeasureResult>)];
        ILookup<Criterion, TRow>? Groups<TRow>() => groups.Length == 0
            ? null
            : ByCriterion(requests[measures.Length..][..groups.Length], source.Release<TRow>);

        ILookup<Criterion, GroupRateResult>? rates = call.ComparesGroups ? Groups<GroupRateResult>() : null;
        ILookup<Criterion, CellResult>? cells = rates is null ? Groups<CellResult>() : null;
        return Collect(source, released[0], delta) with
        {
            Rates = rates,
            Cells = cells,
            Worst = worst,
            AgainstChance = [.. released[^1].Where(row => row.Chance is not null)],
        };
    }

    private MeasuredSource Open(
        MeasureCall opened, Request request, Request[]? examinedInstead = null, Request? alsoCounted = null)
    {
        examinedInstead ??= [];

        // An audit's findings rest on more than its rows hold.
        if (request.Key is not null && request.Function != GateFunctions.Gate.Name)
        {
            throw Request.Once.Invalid(
                "an audit cannot be rebuilt from stored rows",
                "Use it with a gate, a policy or unfairness_audit in SQL");
        }

        OnOpening?.Invoke();

        BudgetLedger? own = plan.IsGuarded ? call.OwnBudget() : null;
        static CountPlan PlanOf(Request each) => each.Plan;
        CountPlan[] plans = [request.Plan, .. examinedInstead.Append(alsoCounted).OfType<Request>().Select(PlanOf)];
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

    /// <summary>A request for each criterion, each for the call's epsilon.</summary>
    private static Request[] GroupsOf(MeasureCall asked) =>
        [.. asked.Criteria.Distinct().Select(criterion => GroupsOf(asked, criterion))];

    private static Request GroupsOf(MeasureCall asked, Criterion criterion)
    {
        MeasureOptions given = asked.Options;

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
        return !asked.ComparesGroups
            ? TypedCall.Of(CellFunction.Cells, asked.Source, criterion, asked.Epsilon, ofCells).Request
            : TypedCall.Of(RateFunction.GroupRates, asked.Source, criterion, asked.Epsilon, options).Request;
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
            HasPrivateSize = source.HasPrivateSize || call.Epsilon == 0,
            HasNewLedger = HasNewLedger,
        };
}

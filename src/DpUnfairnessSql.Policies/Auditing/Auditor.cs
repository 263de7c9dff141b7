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

    /// <summary>The rule that an audit of groups also judges each criterion's error rates by.</summary>
    public FairnessRule? ErrorRule { get; set; }

    private bool HasNewLedger => ledger is { IsNew: true };

    // The truth's labels and bins are for the error rates alone.
    private MeasureCall WithoutTruth => ErrorRule?.Truth is string truth
        ? call with { Options = call.Options.RecodingOnly(column => !Names.Comparer.Equals(column, truth)) }
        : call;

    public CheckResult Gate(double threshold) => Judge(call, threshold, $"{call.Criteria[0]}");

    public CheckResult Gate(FairnessRule rule) => Judge(call.Under(rule), rule.Threshold, rule.Title(call.Criteria[0]));

    public Audit Measures()
    {
        Request request = call.Audit();
        using MeasuredSource source = Open(call, request);
        return Collect(source, source.Release<MeasureResult>(request), request.Cost.Delta);
    }

    /// <summary>Also releases what a finding needs, to tell a difference from chance.</summary>
    public Audit MeasuresAndChance() => call.Epsilon == 0 ? Measures() : Explained(call, ofGroups: null, search: null);

    /// <summary>Also releases each criterion's group rates or, if no outcome is favorable, its cells.</summary>
    /// <param name="worst">How many of the worst-treated groups to name, if they are to be searched for.</param>
    public Audit MeasuresAndGroups(long? worst = null)
    {
        if (call.Epsilon == 0)
        {
            MeasureCall[] errors = GroupRequests.OfErrors(call, ErrorRule);
            using MeasuredSource source = Open(call, MeasuresOf(WithoutTruth).Audit());
            return Derived(WithoutTruth, worst, source, source.Release<object>) with
            {
                ErrorRates = [.. errors.Select(gate => Judged(source, gate, GateOf(gate)))],
            };
        }

        if (WhyNoSnapshot() is null)
        {
            return FromOneSnapshot(worst);
        }

        // A search takes a third of epsilon, and the groups, with any error rates, take half of the rest.
        double ofSearch = worst is null ? 0 : Budgeting.Share(call.Epsilon, 3);
        double rest = Budgeting.Remainder(call.Epsilon, ofSearch, 1);
        int tables = call.Criteria.Distinct().Count() * (ErrorRule is null ? 1 : 2);
        double share = Budgeting.Share(rest, 2 * tables);
        double ofMeasures = Budgeting.Remainder(rest, share, tables);
        Request? search = worst is long most ? WorstSearch.Of(WithoutTruth, most, ofSearch) : null;
        return Explained(MeasuresOf(WithoutTruth) with { Epsilon = ofMeasures }, call with { Epsilon = share }, search);
    }

    /// <summary>Spends everything on the search for the worst-treated groups.</summary>
    public IReadOnlyList<GroupRateResult> WorstGroups(long most)
    {
        Request search = WorstSearch.Of(call, most, call.Epsilon);
        using MeasuredSource source = Open(call, search);
        return source.Release<GroupRateResult>(search);
    }

    /// <summary>Null if <see cref="MeasuresAndGroups"/> would take one snapshot. It reads no row.</summary>
    public string? WhyNoSnapshot() => ErrorRule is not null
        ? "it judges error rates"
        : new SharedSnapshot(call).WhyNot(MeasuresOf(call).Audit());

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

    private static Request GateOf(MeasureCall gate) => gate.AsAsked(() => gate.Gate(gate.Rule!.Threshold));

    private static AskedCheck Judged(MeasuredSource source, MeasureCall gate, Request request) =>
        new(gate, gate.AsAsked(() => source.Judge($"{gate.Criteria[0]}", request)));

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
        MeasureOptions sampled = measures.Options.WithoutMeasures() with { Measures = ["tvd"], Sampling = true };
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
        Request[] groups = GroupRequests.Of(call);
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
                ? ByCriterion(GroupRequests.Of(asked), request => answer(request).Cast<GroupRateResult>())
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

    /// <param name="ofMeasures">The call for the measures, with their epsilon.</param>
    /// <param name="ofGroups">The same for each table of groups, if there are to be any.</param>
    /// <param name="search">The search for the worst groups, if there is one.</param>
    private Audit Explained(MeasureCall ofMeasures, MeasureCall? ofGroups, Request? search)
    {
        Request[] measures = WithChance(ofMeasures);
        Request[] groups = ofGroups is null ? [] : GroupRequests.Of(ofGroups);
        MeasureCall[] errors = ofGroups is null ? [] : GroupRequests.OfErrors(ofGroups, ErrorRule);
        Request[] gates = [.. errors.Select(GateOf)];
        Request[] all = [.. measures, .. groups, .. gates, .. search is null ? [] : new[] { search }];
        int usesOfDelta = all.Count(request => request.Cost.Delta > 0);
        double delta = usesOfDelta > 0 ? call.Delta : 0;
        Request Paying(Request request) => WithDelta(request, Budgeting.Share(call.Delta, Math.Max(1, usesOfDelta)));

        Request[] examined = [.. ExaminedOf(groups).DefaultIfEmpty(measures[0]), .. gates];
        MeasureCall blamed = errors.FirstOrDefault(call);
        using MeasuredSource source = blamed.AsAsked(() => Open(call, measures[0], examined, alsoCounted: search));

        // None of them is run unless all of them fit.
        Budgeting.RequireRoom(source.Budget, call.Epsilon, delta);
        foreach (Request request in all)
        {
            _ = blamed.AsAsked(() => source.Rehearsed(Paying(request)));
        }

        IReadOnlyList<TRow> Release<TRow>(Request request) => source.Release<TRow>(Paying(request));

        // The search goes first, since only it can be refused for the labels that it finds.
        IReadOnlyList<GroupRateResult>? worst = search is null ? null : Release<GroupRateResult>(search);
        IReadOnlyList<MeasureResult>[] released = [.. measures.Select(Release<MeasureResult>)];
        ILookup<Criterion, TRow>? Groups<TRow>() => groups.Length == 0 ? null : ByCriterion(groups, Release<TRow>);

        ILookup<Criterion, GroupRateResult>? rates = call.ComparesGroups ? Groups<GroupRateResult>() : null;
        ILookup<Criterion, CellResult>? cells = rates is null ? Groups<CellResult>() : null;
        AskedCheck[] errorRates = [.. errors.Zip(gates, (gate, request) => Judged(source, gate, Paying(request)))];
        return Collect(source, released[0], delta) with
        {
            Rates = rates,
            Cells = cells,
            ErrorRates = errorRates,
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
        CountPlan[] plans = [.. examinedInstead.Prepend(request).Append(alsoCounted).OfType<Request>().Select(PlanOf)];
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

    private static Request WithDelta(Request request, double share) => request with
    {
        Cost = request.Cost with { Delta = request.Cost.Delta > 0 ? share : 0 },
        Arguments = request.Arguments.With(ReleaseParameters.Delta, share.ToText()),
    };

    private Audit Collect(MeasuredSource source, IReadOnlyList<MeasureResult> measures, double delta) =>
        new(call, measures, delta, source.Budget)
        {
            HasPrivateSize = source.HasPrivateSize || call.Epsilon == 0,
            HasNewLedger = HasNewLedger,
        };
}

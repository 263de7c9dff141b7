using System.Text.Json.Nodes;
using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Native;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Functions;

/// <summary>The managed functions behind the macros, and their budget. They belong to one database instance.</summary>
internal abstract class FunctionSet(UnfairnessOptions options)
{
    /// <summary>Qualified, because SQL can shadow a bare name with a macro.</summary>
    public const string IdSql = "SELECT system.main.dpfair_instance()";

    private IBudget _budget = options.Ledger?.Budget ?? new MemoryBudget();
    private ParsedCall? _lastParsed;

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public BudgetLedger? Ledger { get; private set; } = options.Ledger;

    protected UnfairnessOptions Options { get; private set; } = options;

    protected ReleasePath ReleasePath => new(_budget) { Safeguards = SafeguardsFor(_budget), OnWarning = Options.Warn };

    public static bool AreRegistered(nint connection) => Interop.TryExecute(connection, IdSql) is null;

    public static string Script(string name)
    {
        Stream resource = typeof(FunctionSet).Assembly.GetManifestResourceStream(name)!;
        using var reader = new StreamReader(resource);
        return reader.ReadToEnd();
    }

    /// <summary>A later registration may add a ledger where there was none, but never swap one.</summary>
    public void Adopt(UnfairnessOptions later)
    {
        if (Ledger is not null && later.Ledger is not null && !Ledger.IsSameAs(later.Ledger))
        {
            throw UnfairnessException.InArgument(
                "ledger", "this database already has a privacy budget, and a second registration cannot replace it");
        }

        Ledger ??= later.Ledger;
        _budget = Ledger?.Budget ?? _budget;
        Options = later;
    }

    /// <summary>Runs a request that is parsed already, and gives its rows as they were released.</summary>
    public abstract IReadOnlyList<IResultRow> Run(
        DuckDBConnection connection, Request request, CancellationToken cancellation);

    public bool HasStored(Request request) => KeeperFor(request.Within(Options.MaxCells)).HasStored;

    /// <summary>Throws what a run of this request would refuse without reading a row. It charges nothing.</summary>
    /// <remarks>An owner's table needs none, since it can be examined.</remarks>
    public virtual void Rehearse(Request request, CancellationToken cancellation)
    {
    }

    public StoredResult ToStore(Request request, IReadOnlyList<IResultRow> rows) =>
        KeeperFor(request.Within(Options.MaxCells)).ToStore(rows);

    public void Register(nint connection)
    {
        RegisterOwn(connection);
        ScalarFunction[] shared =
        [
            new("dpfair_plan", [new(TypeId.Any)], SqlType.Text, Plan),
            Listing(ListingFunction.Budget, () => [_budget.Status()]),
            Listing(ListingFunction.Ledger, VisibleCharges),
            Listing(ListingFunction.Results, VisibleResults),

            // Last, since its presence says that all are registered.
            new("dpfair_instance", [], SqlType.Text, (_, _) => Id),
        ];
        foreach (ScalarFunction function in shared)
        {
            function.Register(connection);
        }
    }

    protected static ScalarFunction Listing(ListingFunction function, Func<IReadOnlyList<IResultRow>> rows) =>
        new(function.Scalar, [], SqlType.RowsOf(function.Shape), (_, _) => rows()) { IsVolatile = true };

    public static UnfairnessException CalledDirectly(string function) =>
        new(ProblemCode.InvalidArgument, $"{function} is for the unfairness macros to call");

    protected static string SelectList(Request request)
    {
        IEnumerable<string> SpreadLabels(string labels) => request.Mechanism.Criteria[0].Columns.Select(
            (name, place) => $"json_extract_string({labels}, '$[{place}]') AS {Names.Quote(name)}");
        IEnumerable<string> ItemsOf(ResultColumn column, string value) =>
            column == SnapshotRow.LabelsColumn ? SpreadLabels(value) : [value];
        return Sql.List(request.Columns.SelectMany(column => ItemsOf(column, $"released.{Names.Quote(column.Name)}")));
    }

    /// <summary>A macro's arguments come twice, to be planned and to be run, and are parsed once.</summary>
    protected Request Parse(string json)
    {
        if (_lastParsed is { } last && last.Json == json && last.Request.Plan.MaxCells == Options.MaxCells)
        {
            return last.Request;
        }

        Request request = SqlFunctions.Parse(Arguments.FromJson(json), MaxSatRepair.FullCatalog, Options.MaxCells);
        _lastParsed = new(json, request);
        return request;
    }

    /// <summary>The request's plan, with its matches and labels spelt as the source's values are.</summary>
    protected CountPlan PlanForSource(Request request) => Options.ValueForText is { } respell
        ? request.Plan.WithValues((column, text) => respell(request.Source.Text, column, text))
        : request.Plan;

    /// <summary>The keeper of a call as it was asked, before any curator's terms.</summary>
    protected abstract ResultKeeper KeeperFor(Request asked);

    /// <param name="request">The call.</param>
    /// <param name="asker">Who asks, and on what terms. Nobody is given a result that was stored on others.</param>
    protected ResultKeeper KeeperFor(Request request, string asker)
    {
        string Terms() => $"{asker}\n{request.Plan.MaxCells}\n{Options.OriginOf?.Invoke(request.Source)}";

        return new(_budget.Results, request, Terms);
    }

    protected abstract IReadOnlyList<StoredResult> VisibleResults();

    protected abstract Safeguards SafeguardsFor(IBudget budget);

    protected abstract void RegisterOwn(nint connection);

    /// <summary>Writes the query that a macro stands for. It reads and charges nothing.</summary>
    protected abstract string PlanSql(Request request, string json);

    protected virtual IReadOnlyList<LedgerEntry> VisibleCharges() => _budget.Charges();

    private string Plan(Vector[] values, long row) => CallScope.Serve(CallScope.CurrentId, _ =>
    {
        JsonObject named = ArgumentReader.Read(values[0], row) as JsonObject ?? throw CalledDirectly("dpfair_plan");
        string json = named.ToJsonString();
        return PlanSql(Parse(json), json);
    });

    private sealed record ParsedCall(string Json, Request Request);
}

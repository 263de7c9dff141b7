using System.Text.Json.Nodes;
using DpUnfairnessSql.Budget;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Native;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Functions;

/// <summary>The managed functions behind the macros, and their budget. They belong to one database instance.</summary>
internal abstract class FunctionSet(UnfairnessOptions options)
{
    /// <summary>Qualified, because SQL can shadow a bare name with a macro.</summary>
    public const string IdSql = "SELECT system.main.dpfair_instance()";

    protected const string ScopeArgument = "scope";

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public BudgetLedger? Ledger { get; private set; } = options.Ledger;

    protected ReleasePath ReleasePath { get; private set; } = new(options.Ledger?.Budget ?? new MemoryBudget(), options.MaxCells);

    public static bool AreRegistered(nint connection) => Interop.TryExecute(connection, IdSql) is null;

    public static string Script(string name)
    {
        using var reader = new StreamReader(typeof(FunctionSet).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>A later registration may add a ledger where there was none, but never swap one.</summary>
    public void Adopt(UnfairnessOptions later)
    {
        if (Ledger is not null && later.Ledger is not null && !Ledger.IsSameAs(later.Ledger))
        {
            throw UnfairnessException.InArgument("ledger", "this database already has a privacy budget, and a second registration cannot replace it");
        }

        Ledger ??= later.Ledger;
        ReleasePath = new(Ledger?.Budget ?? ReleasePath.Budget, later.MaxCells);
    }

    public void Register(nint connection)
    {
        RegisterOwn(connection);
        new ScalarFunction("dpfair_plan", [new(TypeId.Any)], SqlType.Text, (values, row) => CallScope.Serve(CallScope.CurrentId, _ => Plan(values[0], row))).Register(connection);
        Listing("dpfair_budget", ResultShape.Budget, () => [ReleasePath.Budget.Status()]).Register(connection);
        Listing("dpfair_charges", ResultShape.Charge, VisibleCharges).Register(connection);
        new ScalarFunction("dpfair_instance", [], SqlType.Text, (_, _) => Id).Register(connection);
    }

    protected static ScalarFunction Listing(string name, ResultShape shape, Func<IReadOnlyList<IResultRow>> rows) =>
        new(name, [], SqlType.RowsOf(shape), (_, _) => rows()) { IsVolatile = true };

    protected static Request Parse(Arguments arguments) => RequestParser.Parse(arguments, MaxSatRepair.FullCatalog);

    protected abstract void RegisterOwn(nint connection);

    /// <summary>Checks a call, and writes the query that a macro stands for. It reads no rows and charges nothing.</summary>
    protected abstract string PlanSql(Arguments arguments);

    protected virtual IReadOnlyList<LedgerEntry> VisibleCharges() => ReleasePath.Budget.Charges();

    private string Plan(Vector value, long row)
    {
        JsonObject named = ArgumentReader.Read(value, row) as JsonObject ?? throw new UnfairnessException("dpfair_plan is for the unfairness macros to call");
        named[ScopeArgument] = CallScope.CurrentId;
        return PlanSql(new(named));
    }
}

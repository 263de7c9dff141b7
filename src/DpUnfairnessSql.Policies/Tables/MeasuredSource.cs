using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>A source that is open for some requests. A file is read once, however many they are.</summary>
internal sealed class MeasuredSource : IDisposable
{
    private readonly Workspace _workspace;
    private readonly RunContext _context;

    // An analyst may read a guarded run's errors, and one row can decide a warning or a stop.
    private readonly Examination? _examination;

    /// <param name="call">Names the source and, if it is guarded, who counts as one person.</param>
    /// <param name="counted">All that the requests read.</param>
    /// <param name="plan">Where the source is.</param>
    /// <param name="ledger">What to charge.</param>
    /// <param name="context">Hears the warnings.</param>
    public MeasuredSource(
        MeasureCall call, CountPlan[] counted, WorkspacePlan plan, BudgetLedger? ledger, RunContext context)
    {
        ColumnUse use = ColumnUse.ByPlans(counted) with { BinnedInPercent = plan.BinnedInPercent };
        _context = context;
        _workspace = new(plan.IsGuarded ? AsCuratorsOwn(plan, call) : plan, use, ledger, context);
        _examination = plan.IsGuarded ? null : new(_workspace, call.Source);
        HasPrivateSize = use.HasPrivateSize || _workspace.HasTableOfPrivateSize;
    }

    public bool HasPrivateSize { get; }

    public BudgetStatus Budget => _workspace.Run("Measuring", connection => connection.PrivacyBudget());

    /// <summary>Tells the owner what is amiss with a call's columns. Nothing has been charged yet.</summary>
    public void Examine(MeasureCall call, CountPlan counted)
    {
        IReadOnlyList<Problem> Find(DuckDBConnection connection) =>
            _examination?.Of(new(connection, _context.Cancellation), call, AsRead(counted)) ?? [];

        foreach (Problem warning in _workspace.Run("Checking columns", Find))
        {
            _context.Notify(warning);
        }
    }

    public IReadOnlyList<T> Release<T>(Request request)
    {
        Request asRead = request with { Plan = AsRead(request.Plan) };
        return _workspace.Run("Measuring", connection => asRead.Run<T>(connection, _context.Cancellation));
    }

    public void Dispose() => _workspace.Dispose();

    /// <summary>Whoever gives a call's options is the curator, and there is no analyst's SQL to limit.</summary>
    private static WorkspacePlan AsCuratorsOwn(WorkspacePlan plan, MeasureCall call) =>
        plan.WithPeople(call.TableName, call.Options) with { AllowsCustomMaxSat = true, MinimumCharge = 0 };

    // A file that was grouped as it was read has a row for many people.
    private CountPlan AsRead(CountPlan plan) =>
        _workspace.CountColumn is string counts ? plan with { People = new(counts) } : plan;
}

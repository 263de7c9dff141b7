using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>One call's source, open and with its columns checked. Nothing has been charged yet.</summary>
internal sealed class MeasuredSource : IDisposable
{
    private readonly Workspace _workspace;
    private readonly MeasureCall _call;
    private readonly RunContext _context;

    /// <param name="call">What is measured.</param>
    /// <param name="counted">All that the call's requests read.</param>
    /// <param name="plan">Where the source is.</param>
    /// <param name="ledger">What to charge.</param>
    /// <param name="context">Hears the warnings.</param>
    public MeasuredSource(MeasureCall call, CountPlan counted, WorkspacePlan plan, BudgetLedger? ledger, RunContext context)
    {
        _context = context;
        ColumnUse use = ColumnUse.ByPlan(counted) with { BinnedInPercent = plan.BinnedInPercent };
        _workspace = new(plan.IsGuarded ? AsCuratorsOwn(plan, call) : plan, use, ledger, context);
        _call = call with
        {
            Options = call.Options with { Weight = call.Options.Weight ?? _workspace.CountColumn },
            HasPrivateSize = counted.HasPrivateSize || _workspace.HasTableOfPrivateSize,
        };
        try
        {
            // An analyst may read a guarded run's errors, and one row can decide a warning or a stop.
            if (!plan.IsGuarded)
            {
                CheckColumns();
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public bool HasPrivateSize => _call.HasPrivateSize;

    public BudgetStatus Budget => _workspace.Run("Measuring", connection => connection.PrivacyBudget());

    public IReadOnlyList<T> Release<T>(Request request)
    {
        // A file that was grouped as it was read has a row for many people.
        CountPlan plan = _workspace.CountColumn is string counts ? request.Plan with { People = new(counts) } : request.Plan;
        return _workspace.Run("Measuring", connection => (request with { Plan = plan }).Run<T>(connection, _context.Cancellation));
    }

    public void Dispose() => _workspace.Dispose();

    /// <summary>Whoever gives a call's options is the curator, and there is no analyst's SQL to limit.</summary>
    private static WorkspacePlan AsCuratorsOwn(WorkspacePlan plan, MeasureCall call) =>
        plan.WithPeople(call.TableName, call.Options) with { AllowsCustomMaxSat = true, MinimumCharge = 0 };

    private void CheckColumns()
    {
        IReadOnlyList<string> Examine(DuckDBConnection connection)
        {
            var database = new Database(connection, _context.Cancellation);
            IReadOnlyList<string> ofColumns = new ColumnWarnings(_call, _workspace).For(database);
            return [.. ofColumns, .. RepeatedIds.Warnings(database, _call, _workspace.OnlyFile)];
        }

        foreach (string warning in _workspace.Run("Checking columns", Examine))
        {
            _context.Notify(new(ProblemCode.UnfitColumn, $"{warning} This warning is not private.") { Severity = Severity.Warning });
        }
    }
}

using DpUnfairnessSql.Cli.Auditing;
using DpUnfairnessSql.Cli.Files;
using DpUnfairnessSql.Cli.Output;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Tables;

/// <summary>One call's source, open and with its columns checked. Nothing has been charged yet.</summary>
internal sealed class MeasuredSource : IDisposable
{
    private readonly Workspace _workspace;
    private readonly MeasureCall _call;

    public MeasuredSource(
        MeasureCall call, WorkspacePlan plan, BudgetLedger? ledger, Terminal terminal, Action<string> say)
    {
        CountPlan counted = call.Options.PlanFor(call.Criteria);
        ColumnUse use = ColumnUse.ByPlan(counted) with { BinnedInPercent = plan.BinnedInPercent };
        _workspace = new(plan.IsGuarded ? AsCuratorsOwn(plan, call) : plan, use, ledger, terminal, say);
        _call = call with
        {
            Options = call.Options with { Weight = call.Options.Weight ?? _workspace.CountColumn },
            HasPrivateSize = counted.HasPrivateSize || _workspace.HasTableOfPrivateSize,
            IsGuarded = plan.IsGuarded,
        };
        try
        {
            // An analyst may read a guarded run's errors, and one row can decide a warning or a stop.
            if (!plan.IsGuarded)
            {
                CheckColumns(say, terminal.Cancellation);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public T Measure<T>(Func<DuckDBConnection, MeasureCall, T> measure) =>
        _workspace.Run("Measuring", connection => measure(connection, _call));

    public void Dispose() => _workspace.Dispose();

    /// <summary>Whoever gives a call's options is the curator, and there is no analyst's SQL to limit.</summary>
    private static WorkspacePlan AsCuratorsOwn(WorkspacePlan plan, MeasureCall call) =>
        plan.WithPeople(call.TableName, call.Options) with { AllowsCustomMaxSat = true, MinimumCharge = 0 };

    private void CheckColumns(Action<string> say, CancellationToken cancellation)
    {
        IReadOnlyList<string> Examine(DuckDBConnection connection)
        {
            var database = new Database(connection, cancellation);
            IReadOnlyList<string> ofColumns = new ColumnWarnings(_call, _workspace).For(database);
            return [.. ofColumns, .. RepeatedIds.Warnings(database, _call, _workspace.OnlyFile)];
        }

        foreach (string warning in _workspace.Run("Checking columns", Examine))
        {
            say($"warning: {warning} This warning is not private.");
        }
    }
}

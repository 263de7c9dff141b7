using DpUnfairnessSql.Files;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Typed;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Takes a snapshot of a command's source.</summary>
internal sealed class SnapshotTaker(MeasureCall call, WorkspacePlan plan, BudgetLedger? ledger, RunContext context)
{
    public TakenSnapshot Take(IReadOnlyList<string> columns)
    {
        try
        {
            return Release(columns);
        }
        catch (UnfairnessException error) when (error.Problem.Argument == SnapshotFunctions.Columns.Name)
        {
            // The command takes them one at a time, and its --columns is for a file's header.
            var asAsked = new Problem(error.Problem) { Argument = "column" };
            throw new UnfairnessException(asAsked) { DependsOnData = error.DependsOnData };
        }
    }

    private TakenSnapshot Release(IReadOnlyList<string> columns)
    {
        Request request = TypedCall.OfSnapshot(call.Source, columns, call.Epsilon, call.Options).Request;
        BudgetLedger? charged = ledger ?? (plan.IsGuarded ? call.OwnBudget() : null);
        using var source = new MeasuredSource(call, [request.Plan], plan, charged, context);
        source.Examine(call, request);
        return new(columns, source.Release<SnapshotRow>(request));
    }
}

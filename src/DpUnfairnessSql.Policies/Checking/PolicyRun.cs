using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Runs a policy's checks, and hands back nothing until all of them are paid for.</summary>
internal sealed class PolicyRun(PolicyFile policy, RunContext context)
{
    private readonly HashSet<string> _said = [];

    /// <summary>A key for every check, in place of any that the policy gives.</summary>
    public string? Once { get; init; }

    public IReadOnlyList<CheckResult> Run(BudgetLedger? ledger)
    {
        IReadOnlyList<CheckResult> results =
            policy.Monitor is PolicyMonitor monitor ? RunAs(monitor, ledger!) : RunEach(ledger);
        return [.. results.Zip(policy.Checks, (result, check) =>
            result with { WarnsIfInconclusive = check.WarnsIfInconclusive })];
    }

    private IReadOnlyList<CheckResult> RunAs(PolicyMonitor monitor, BudgetLedger ledger)
    {
        using var sources = new PolicySources(policy.Checks, ledger, context with { Notify = SayOnce });
        return monitor.Run(ledger, sources, RequestOf, context.Cancellation);
    }

    private List<CheckResult> RunEach(BudgetLedger? ledger)
    {
        // The turn lasts until the commit, so that a racing run finds these results and does not pay too.
        bool hasKeys = policy.Checks.Any(check => RequestOf(check).Key is not null);
        using IDisposable? turn = hasKeys ? ledger?.Budget.Results?.TakeTurn(context.Cancellation) : null;
        RequireRoom(ledger, policy.Checks.Where(check => RequestOf(check).Key is null));

        LedgerBatch? batch = (ledger ?? OwnBudget())?.BeginBatch();
        using var sources = new PolicySources(policy.Checks, batch?.Ledger, context with { Notify = SayOnce });
        sources.Examine(RequestOf);
        if (hasKeys)
        {
            RequireRoom(ledger, policy.Checks.Where(check => !sources.Of(check).HasStored(RequestOf(check))));
        }

        return JudgeAll(sources, batch);
    }

    private static void RequireRoom(BudgetLedger? ledger, IEnumerable<PolicyCheck> unpaid)
    {
        if (ledger is not null && RunCost.Shortfall([.. unpaid], ledger.Status()) is string shortfall)
        {
            throw new BudgetExceededException($"{shortfall}. Nothing was charged.");
        }
    }

    private Request RequestOf(PolicyCheck check) => check.Request with
    {
        Arguments = Once is null ? check.Request.Arguments : check.Request.Arguments.With(Request.Once, Once),
        Caller = new() { Name = check.Name },
    };

    /// <summary>A server needs a cap, and the policy names all that it will spend.</summary>
    private BudgetLedger? OwnBudget()
    {
        bool isExact = double.IsPositiveInfinity(policy.Epsilon);
        if (isExact && policy.Checks.FirstOrDefault(check => check.Location.Plan.IsGuarded) is PolicyCheck remote)
        {
            throw remote.Section.Require("source").Error("a run that reads a server cannot have epsilon 'inf'");
        }

        return isExact || policy.Epsilon == 0 ? null : BudgetLedger.InMemory(policy.Epsilon, policy.Delta);
    }

    private List<CheckResult> JudgeAll(PolicySources sources, LedgerBatch? batch)
    {
        List<CheckResult> outcomes = [];
        UsageException? refusal = null;
        foreach (PolicyCheck check in policy.Checks)
        {
            int? charged = batch?.Count;
            try
            {
                outcomes.Add(check.Blamed(() => sources.Of(check).Judge(check.Name, RequestOf(check))));
            }
            catch (UsageException error) when (batch?.Count > charged)
            {
                // Refused after its charge, so the rows decided it. The run is paid for before that is told.
                refusal ??= error;
            }
        }

        context.Cancellation.ThrowIfCancellationRequested();
        batch?.Commit();
        if (refusal is null)
        {
            return outcomes;
        }

        Phrase cause = $"{refusal.Problem.CausePhrase}. The whole run was charged: {RunCost.Of(policy)}";
        throw new UsageException(new Problem(refusal.Problem) { CausePhrase = cause }, refusal);
    }

    // Checks on one file would repeat its notes.
    private void SayOnce(Problem problem)
    {
        lock (_said)
        {
            if (_said.Add(problem.ToString()))
            {
                context.Notify(problem);
            }
        }
    }
}

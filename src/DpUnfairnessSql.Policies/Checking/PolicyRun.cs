using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Runs a policy's checks, and hands back nothing until all of them are paid for.</summary>
internal sealed class PolicyRun(PolicyFile policy, RunContext context)
{
    private readonly HashSet<string> _said = [];

    public IReadOnlyList<CheckResult> Run(BudgetLedger? ledger)
    {
        if (ledger is not null && RunCost.Shortfall(policy, ledger.Status()) is string shortfall)
        {
            throw new BudgetExceededException($"{shortfall}. Nothing was charged.");
        }

        LedgerBatch? batch = (ledger ?? OwnBudget())?.BeginBatch();
        using var sources = new PolicySources(policy.Checks, batch?.Ledger, context with { Notify = SayOnce });

        // Every source is opened first, so that a slip in the last check costs no measuring.
        foreach (PolicyCheck check in policy.Checks)
        {
            MeasuredSource source = sources.Of(check);
            check.Blamed(() =>
            {
                source.Examine(check.Call, check.Request);
                return source;
            });
        }

        return JudgeAll(sources, batch);
    }

    /// <summary>A server needs a cap, and the policy names all that it will spend.</summary>
    private BudgetLedger? OwnBudget()
    {
        bool isExact = double.IsPositiveInfinity(policy.Epsilon);
        if (isExact && policy.Checks.FirstOrDefault(check => check.Location.Plan.IsGuarded) is PolicyCheck remote)
        {
            throw remote.Section.Require("source").Error("a run that reads a server cannot have epsilon 'inf'");
        }

        return isExact ? null : BudgetLedger.InMemory(policy.Epsilon, policy.Delta);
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
                outcomes.Add(check.Blamed(() => Judge(check, sources.Of(check))));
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

    private static CheckResult Judge(PolicyCheck check, MeasuredSource source) =>
        CheckResult.Of(check.Name, check.Request, source.Release<GateResult>(check.Request)) with
        {
            WarnsIfInconclusive = check.WarnsIfInconclusive,
        };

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

using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Cli.Tables;

namespace DpUnfairnessSql.Cli.Policy;

/// <summary>Runs a policy's checks, and hands back nothing until all of them are paid for.</summary>
internal sealed class PolicyRun(PolicyFile policy, Terminal terminal)
{
    private readonly HashSet<string> _said = [];

    public IReadOnlyList<CheckOutcome> Run(BudgetLedger? ledger)
    {
        LedgerBatch? batch = (ledger ?? OwnBudget())?.BeginBatch();
        List<MeasuredSource> sources = [];
        try
        {
            // Every source is opened first, so that a slip in the last check costs no measuring.
            foreach (PolicyCheck check in policy.Checks)
            {
                sources.Add(check.Section.Blamed(() => Open(check, batch)));
            }

            return JudgeAll(sources, batch);
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }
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

    private MeasuredSource Open(PolicyCheck check, LedgerBatch? batch)
    {
        PolicySource.RequireExists(check.Location);
        return new(check.Call, check.Location.Plan, batch?.Ledger, terminal, SayOnce);
    }

    private List<CheckOutcome> JudgeAll(List<MeasuredSource> sources, LedgerBatch? batch)
    {
        List<CheckOutcome> outcomes = [];
        UsageException? refusal = null;
        foreach ((PolicyCheck check, MeasuredSource source) in policy.Checks.Zip(sources))
        {
            int? charged = batch?.Count;
            try
            {
                outcomes.Add(check.Section.Blamed(() => Judge(check, source)));
            }
            catch (UsageException error) when (batch?.Count > charged)
            {
                // Refused after its charge, so the rows decided it. The run is paid for before that is told.
                refusal ??= error;
            }
        }

        terminal.Cancellation.ThrowIfCancellationRequested();
        batch?.Commit();
        return refusal is null
            ? outcomes
            : throw new UsageException(
                $"{refusal.Message.TrimEnd('.')}. The whole run was charged: {RunCost.Of(policy)}", refusal);
    }

    private CheckOutcome Judge(PolicyCheck check, MeasuredSource source)
    {
        IReadOnlyList<GateResult> results =
            source.Measure((connection, call) => call.Judge(connection, check.Threshold, terminal.Cancellation));
        return new(check.Name, results, check.Options.HasSegments(), check.WarnsIfInconclusive)
        {
            Epsilon = check.Epsilon,
            Delta = check.Delta,
            HasPerson = check.Options.Person is not null,
        };
    }

    // Checks on one file would repeat its notes.
    private void SayOnce(string message)
    {
        lock (_said)
        {
            if (_said.Add(message))
            {
                terminal.Say(Section.WithKeysForFlags(message));
            }
        }
    }
}

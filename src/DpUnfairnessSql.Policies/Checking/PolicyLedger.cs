using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>The budget that a policy names.</summary>
internal sealed class PolicyLedger(Section top)
{
    private readonly string? _path = top.Find("ledger")?.FilePath();
    private readonly double? _epsilon = top.Find("budget")?.Number();
    private readonly double? _delta = top.Find("budget_delta")?.Number();

    /// <summary>Creates the ledger if it is missing and has a cap. Null if the policy sets no budget.</summary>
    public BudgetLedger? Open(RunContext context) => Open(_path, context);

    /// <summary>What <see cref="Open(RunContext)"/> would find, without creating a file.</summary>
    public BudgetLedger? Peek(RunContext context)
    {
        bool wouldBeCreated = _epsilon is not null && !Path.Exists(_path);
        if (wouldBeCreated && _path is not null)
        {
            LedgerCaps.WarnOfMissing(_path, "a run would make a NEW LEDGER", context);
        }

        return Open(wouldBeCreated ? null : _path, context);
    }

    private BudgetLedger? Open(string? path, RunContext context)
    {
        BudgetLedger? ledger = top.Blamed(() => BudgetLedger.FromSettings(path, _epsilon, _delta));
        LedgerCaps.WarnIfNew(ledger, path, context);
        LedgerCaps.WarnIfOther(ledger, _epsilon, _delta, context);
        return ledger;
    }
}

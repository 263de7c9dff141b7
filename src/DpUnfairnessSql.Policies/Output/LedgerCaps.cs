using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Output;

internal static class LedgerCaps
{
    /// <summary>Caps only create a ledger, so whoever asks for others must learn that they are not in force.</summary>
    public static void WarnIfOther(BudgetLedger? ledger, double? epsilon, double? delta, RunContext context)
    {
        if (ledger is null || (epsilon is null && delta is null))
        {
            return;
        }

        BudgetStatus kept = ledger.Status();
        bool epsilonDiffers = epsilon is not null && epsilon != kept.EpsilonTotal;
        bool deltaDiffers = delta is not null && delta != kept.DeltaTotal;
        if (epsilonDiffers || deltaDiffers)
        {
            string caps = CheckWords.Amounts(kept.EpsilonTotal, kept.DeltaTotal);
            context.Notify(new(ProblemCode.Ledger, $"the ledger exists and keeps its caps, {caps}")
            {
                Severity = Severity.Warning,
                RemedyPhrase = "A curator changes them with 'dpfair budget --set-budget' and '--set-budget-delta'.",
            });
        }
    }
}

using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Output;

internal static class LedgerCaps
{
    /// <summary>For what a run publishes. It depends on no row, and names no path.</summary>
    public const string NewLedgerWarning =
        "New ledger: none was found, so this run started with a full budget. " +
        "Unless this is the first run, earlier spending has been forgotten and the budget caps nothing.";

    /// <summary>A lost ledger refunds every run. A first run needs a new one, so this is no error.</summary>
    public static void WarnIfNew(BudgetLedger? ledger, string? path, RunContext context)
    {
        if (ledger is { IsNew: true })
        {
            WarnOfMissing(path, "a NEW LEDGER was made", context);
        }
    }

    public static void WarnOfMissing(string? path, string outcome, RunContext context) =>
        context.Notify(new(ProblemCode.Ledger, $"'{path}' did not exist, so {outcome}, with a full budget")
        {
            Severity = Severity.Warning,
            RemedyPhrase =
                "Unless this is the first run, earlier spending has been forgotten. " +
                "Keep the ledger on a disk that outlives the run, and never in a CI cache.",
        });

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

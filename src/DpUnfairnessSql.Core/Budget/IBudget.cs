using System.Numerics;

namespace DpUnfairnessSql.Budget;

/// <summary>What one call costs. A null epsilon is 'inf'.</summary>
internal sealed record Charge(
    string Function, string Source, string Criterion, ExactDecimal? Epsilon, ExactDecimal Delta)
{
    /// <summary>The call's arguments as JSON, for the curator.</summary>
    public string? Arguments { get; init; }

    public LedgerEntry At(DateTime when) => new()
    {
        When = when,
        Function = Function,
        Source = Source,
        Criterion = Criterion,
        Epsilon = Epsilon?.ToDouble() ?? double.PositiveInfinity,
        Delta = Delta.ToDouble(),
        Arguments = Arguments,
    };
}

/// <summary>What a curator should know of a charged call.</summary>
/// <param name="Refusal">Why the data made it fail. This may quote private values.</param>
/// <param name="OverrunSeconds">How long it worked, if it outlasted the slot that should hide its time.</param>
internal readonly record struct Notes(string? Refusal = null, double? OverrunSeconds = null)
{
    public Notes Over(Notes earlier) => new(Refusal ?? earlier.Refusal, OverrunSeconds ?? earlier.OverrunSeconds);
}

/// <summary>A charge that waits to be recorded.</summary>
internal sealed record PendingCharge(Charge Charge, Notes Notes = default)
{
    public LedgerEntry At(DateTime when) =>
        Charge.At(when) with { Refusal = Notes.Refusal, OverrunSeconds = Notes.OverrunSeconds };
}

internal interface IBudget
{
    /// <summary>Null where nothing outlasts the process: results would then only fill its memory.</summary>
    IResultStore? Results { get; }

    /// <summary>Records the whole charge before returning, or throws and records nothing.</summary>
    /// <returns>The charge's id.</returns>
    long Spend(Charge charge);

    /// <summary>Records every charge and result before returning, or throws and records none.</summary>
    void SpendAll(IReadOnlyList<PendingCharge> charges, IReadOnlyList<StoredResult> results);

    /// <summary>Adds to what is noted of a charge.</summary>
    void Note(long charge, Notes notes);

    /// <summary>Takes the live monitor of that name, or else pays the price and starts one with this secret.</summary>
    IMonitorClaim ClaimMonitor(MonitorTerms terms, Charge price, BigInteger secret) =>
        throw UnfairnessException.InArgument(
            "monitor",
            "needs a ledger file, which keeps its secret from one run to the next",
            $"Give {new Mention("ledger")}, outside any batch");

    /// <summary>Reads the caps and the running totals, and none of the charges.</summary>
    Balance Balance();

    BudgetStatus Status() => Balance().Status;

    IReadOnlyList<LedgerEntry> Charges();

    void SetCaps(Func<BudgetStatus, Caps> choose);

    IReadOnlyList<LedgerEntry> CapHistory();
}

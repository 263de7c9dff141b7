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

/// <summary>A charge that waits to be recorded, with what was noted of its call.</summary>
internal sealed record PendingCharge(Charge Charge, string? Refusal = null, double? OverrunSeconds = null)
{
    public LedgerEntry At(DateTime when) => Charge.At(when) with { Refusal = Refusal, OverrunSeconds = OverrunSeconds };
}

internal interface IBudget
{
    /// <summary>Records the whole charge before returning, or throws and records nothing.</summary>
    /// <returns>The charge's id.</returns>
    long Spend(Charge charge);

    /// <summary>Records every charge before returning, or throws and records none.</summary>
    void SpendAll(IReadOnlyList<PendingCharge> charges);

    /// <summary>
    /// Notes why the data made a charged call fail. The cause may quote private values.
    /// </summary>
    void RecordRefusal(long charge, string cause);

    /// <summary>Notes that an analyst's call outlasted the slot that should hide its time.</summary>
    void RecordOverrun(long charge, double seconds);

    /// <summary>Reads the caps and the running totals, and none of the charges.</summary>
    Balance Balance();

    BudgetStatus Status();

    IReadOnlyList<LedgerEntry> Charges();

    void SetCaps(Func<BudgetStatus, Caps> choose);

    IReadOnlyList<LedgerEntry> CapHistory();
}

namespace DpUnfairnessSql.Budget;

/// <summary>Holds charges in memory, on top of a real budget's balance, until they are recorded together.</summary>
internal sealed class PendingBudget(IBudget real) : IBudget
{
    private readonly Lock _lock = new();
    private readonly PendingResults? _results = real.Results is null ? null : new(real.Results);
    private MemoryBudget? _held = new(real.Balance());

    public IResultStore? Results => _results;

    public int Count => _held?.Noted().Count ?? 0;

    public long Spend(Charge charge)
    {
        long id = 0;
        WhileOpen(held => id = held.Spend(charge));
        return id;
    }

    public void SpendAll(IReadOnlyList<PendingCharge> charges, IReadOnlyList<StoredResult> results) => WhileOpen(held =>
    {
        held.SpendAll(charges, results);
        foreach (StoredResult result in results)
        {
            _results?.Add(result);
        }
    });

    public void Note(long charge, Notes notes) => WhileOpen(held => held.Note(charge, notes));

    /// <summary>The real budget tests its caps again, since others may have spent from it meanwhile.</summary>
    public void Commit() => WhileOpen(held =>
    {
        _held = null;
        try
        {
            real.SpendAll([.. held.Noted().Select(charge => charge.Noted)], _results?.TakeAll() ?? []);
        }
        catch (BudgetExceededException)
        {
            throw new BudgetExceededException(
                "privacy budget exceeded: too little remains, since the ledger changed while these calls ran. " +
                "None of them was charged");
        }
    });

    public Balance Balance() => (_held ?? real).Balance();

    public IReadOnlyList<LedgerEntry> Charges() => [.. real.Charges(), .. _held?.Charges() ?? []];

    public void SetCaps(Func<BudgetStatus, Caps> choose) =>
        throw UnfairnessException.InArgument("ledger", "a batch cannot change the caps");

    public IReadOnlyList<LedgerEntry> CapHistory() => real.CapHistory();

    private void WhileOpen(Action<MemoryBudget> work)
    {
        lock (_lock)
        {
            work(_held ?? throw UnfairnessException.InArgument("ledger", "this batch has ended", "Begin another"));
        }
    }
}

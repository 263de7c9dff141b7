namespace DpUnfairnessSql.Budget;

/// <summary>Holds charges in memory, on top of a real budget's balance, until they are recorded together.</summary>
internal sealed class PendingBudget(IBudget real) : IBudget
{
    private readonly Lock _lock = new();
    private readonly List<PendingCharge> _pending = [];
    private readonly DateTime _begun = DateTime.UtcNow;
    private Balance _balance = real.Balance();
    private bool _hasEnded;

    public int Count
    {
        get
        {
            lock (_lock)
            {
                return _pending.Count;
            }
        }
    }

    public long Spend(Charge charge)
    {
        lock (_lock)
        {
            SpendAll([new(charge)]);
            return _pending.Count - 1;
        }
    }

    public void SpendAll(IReadOnlyList<PendingCharge> charges)
    {
        lock (_lock)
        {
            RequireOpen();
            _balance = _balance.AfterAll(charges);
            _pending.AddRange(charges);
        }
    }

    public void RecordRefusal(long charge, string cause) => Note(charge, noted => noted with { Refusal = cause });

    public void RecordOverrun(long charge, double seconds) =>
        Note(charge, noted => noted with { OverrunSeconds = seconds });

    /// <summary>The real budget tests its caps again, since others may have spent from it meanwhile.</summary>
    public void Commit()
    {
        lock (_lock)
        {
            RequireOpen();
            _hasEnded = true;
            PendingCharge[] charges = [.. _pending];
            _pending.Clear();
            try
            {
                real.SpendAll(charges);
            }
            catch (BudgetExceededException)
            {
                throw new BudgetExceededException(
                    "privacy budget exceeded: too little remains, since the ledger changed while these calls ran. " +
                    "None of them was charged");
            }
        }
    }

    public Balance Balance()
    {
        lock (_lock)
        {
            return _hasEnded ? real.Balance() : _balance;
        }
    }

    public BudgetStatus Status() => Balance().Status;

    public IReadOnlyList<LedgerEntry> Charges()
    {
        lock (_lock)
        {
            return [.. real.Charges(), .. _pending.Select(pending => pending.At(_begun))];
        }
    }

    public void SetCaps(Func<BudgetStatus, Caps> choose) =>
        throw UnfairnessException.InArgument("ledger", "a batch cannot change the caps");

    public IReadOnlyList<LedgerEntry> CapHistory() => real.CapHistory();

    private void Note(long charge, Func<PendingCharge, PendingCharge> change)
    {
        lock (_lock)
        {
            RequireOpen();
            _pending[(int)charge] = change(_pending[(int)charge]);
        }
    }

    private void RequireOpen()
    {
        if (_hasEnded)
        {
            throw UnfairnessException.InArgument("ledger", "this batch has ended", "Begin another");
        }
    }
}

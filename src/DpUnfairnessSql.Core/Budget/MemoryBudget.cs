namespace DpUnfairnessSql.Budget;

/// <summary>A budget that lasts as long as the process. It has no cap until one is set.</summary>
internal sealed class MemoryBudget : IBudget
{
    private readonly Lock _lock = new();
    private readonly List<(DateTime When, PendingCharge Noted)> _charges = [];
    private readonly List<LedgerEntry> _capHistory = [];

    // A pipeline repeats a few calls many times, so equal charges share one object.
    private readonly HashSet<Charge> _distinct = [];
    private Balance _balance = new(null, ExactDecimal.Zero, ExactDecimal.Zero);

    public long Spend(Charge charge)
    {
        lock (_lock)
        {
            _balance = _balance.After(charge);
            if (!_distinct.TryGetValue(charge, out Charge? shared))
            {
                shared = charge;
                _distinct.Add(shared);
            }

            _charges.Add((DateTime.UtcNow, new(shared)));
            return _charges.Count - 1;
        }
    }

    public void SpendAll(IReadOnlyList<PendingCharge> charges)
    {
        lock (_lock)
        {
            _ = _balance.AfterAll(charges);
            foreach (PendingCharge pending in charges)
            {
                Note(Spend(pending.Charge), spent => pending with { Charge = spent.Charge });
            }
        }
    }

    public void RecordRefusal(long charge, string cause) => Note(charge, noted => noted with { Refusal = cause });

    public void RecordOverrun(long charge, double seconds) =>
        Note(charge, noted => noted with { OverrunSeconds = seconds });

    public Balance Balance()
    {
        lock (_lock)
        {
            return _balance;
        }
    }

    public BudgetStatus Status() => Balance().Status;

    public IReadOnlyList<LedgerEntry> Charges()
    {
        lock (_lock)
        {
            return [.. _charges.Select(charge => charge.Noted.At(charge.When))];
        }
    }

    public void SetCaps(Func<BudgetStatus, Caps> choose)
    {
        lock (_lock)
        {
            Caps caps = choose(_balance.Status);
            _balance = _balance with { Caps = caps };
            _capHistory.Add(caps.At(DateTime.UtcNow));
        }
    }

    public IReadOnlyList<LedgerEntry> CapHistory()
    {
        lock (_lock)
        {
            return [.. _capHistory];
        }
    }

    private void Note(long charge, Func<PendingCharge, PendingCharge> change)
    {
        lock (_lock)
        {
            (DateTime when, PendingCharge noted) = _charges[(int)charge];
            _charges[(int)charge] = (when, change(noted));
        }
    }
}

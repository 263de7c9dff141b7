namespace DpUnfairnessSql.Budget;

/// <summary>A budget that lasts as long as the process.</summary>
/// <param name="start">What it starts from. Without one, it has no cap until one is set.</param>
internal sealed class MemoryBudget(Balance? start = null) : IBudget
{
    private readonly Lock _lock = new();
    private readonly List<(DateTime When, PendingCharge Noted)> _charges = [];
    private readonly List<LedgerEntry> _capHistory = [];

    // A pipeline repeats a few calls many times, so equal charges share one object.
    private readonly HashSet<Charge> _distinct = [];
    private Balance _balance = start ?? new(null, ExactDecimal.Zero, ExactDecimal.Zero);

    public IResultStore? Results => null;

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

    public void SpendAll(IReadOnlyList<PendingCharge> charges, IReadOnlyList<StoredResult> results)
    {
        lock (_lock)
        {
            _ = _balance.AfterAll(charges);
            foreach (PendingCharge pending in charges)
            {
                Note(Spend(pending.Charge), pending.Notes);
            }
        }
    }

    public Balance Balance()
    {
        lock (_lock)
        {
            return _balance;
        }
    }

    public IReadOnlyList<LedgerEntry> Charges() => [.. Noted().Select(charge => charge.Noted.At(charge.When))];

    public IReadOnlyList<(DateTime When, PendingCharge Noted)> Noted()
    {
        lock (_lock)
        {
            return [.. _charges];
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

    public void Note(long charge, Notes notes)
    {
        lock (_lock)
        {
            (DateTime when, PendingCharge noted) = _charges[(int)charge];
            _charges[(int)charge] = (when, noted with { Notes = notes.Over(noted.Notes) });
        }
    }
}

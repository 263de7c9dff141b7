using System.Collections.Concurrent;

namespace DpUnfairnessSql.Budget;

/// <summary>Holds a batch's results, on top of a real store's, until they are recorded with its charges.</summary>
internal sealed class PendingResults(IResultStore real) : IResultStore
{
    private readonly ConcurrentQueue<StoredResult> _held = [];

    public void Add(StoredResult result) => _held.Enqueue(result);

    public IReadOnlyList<StoredResult> All() => [.. real.All(), .. _held];

    public StoredResult? Find(string identity) =>
        _held.FirstOrDefault(result => result.Identity == identity) ?? real.Find(identity);

    /// <summary>A turn would have to last until the commit, which instead fails if another run took a key.</summary>
    public IDisposable? TakeTurn(CancellationToken cancellation) => null;

    public IReadOnlyList<StoredResult> TakeAll()
    {
        StoredResult[] held = [.. _held];
        _held.Clear();
        return held;
    }
}

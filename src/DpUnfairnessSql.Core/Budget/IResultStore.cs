namespace DpUnfairnessSql.Budget;

/// <summary>Keeps what was released beside what it cost.</summary>
internal interface IResultStore
{
    /// <summary>Records the result before returning, or throws.</summary>
    void Add(StoredResult result);

    /// <summary>Oldest first.</summary>
    IReadOnlyList<StoredResult> All();

    StoredResult? Find(string identity);

    /// <summary>Waits until no other run is between looking for a key and storing its result.</summary>
    IDisposable? TakeTurn(CancellationToken cancellation);
}

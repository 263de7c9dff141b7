namespace DpUnfairnessSql.Files;

/// <summary>How a run reaches whoever started it, which need not be a terminal.</summary>
internal sealed record RunContext(CancellationToken Cancellation)
{
    /// <summary>Hears notes and warnings. They may depend on the rows.</summary>
    public Action<Problem> Notify { get; init; } = _ => { };

    /// <summary>Shows that an activity is under way, until what it returns is disposed.</summary>
    public Func<string, IDisposable?> ShowProgress { get; init; } = _ => null;

    public T WithProgress<T>(string activity, Func<T> work)
    {
        using IDisposable? progress = ShowProgress(activity);
        return work();
    }
}

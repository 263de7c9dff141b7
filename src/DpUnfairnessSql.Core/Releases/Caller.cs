namespace DpUnfairnessSql.Releases;

/// <summary>What a front end adds to a request, beside its arguments.</summary>
internal sealed record Caller
{
    /// <summary>A policy check's name, to store with the result.</summary>
    public string? Name { get; init; }

    /// <summary>Hears when a result was released, if it is a stored one. It may have no row to say so.</summary>
    public Action<DateTime>? OnStored { get; init; }
}

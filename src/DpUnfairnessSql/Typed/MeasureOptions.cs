namespace DpUnfairnessSql;

/// <summary>The SQL functions' named arguments. A null takes the default, and one that does not fit the call is an error.</summary>
public sealed record MeasureOptions
{
    /// <summary>For a total or a gate: <c>tvd</c> (the default), <c>repair</c>, <c>topk</c> or <c>mi</c>.</summary>
    public string? Measure { get; init; }

    /// <summary>For an audit. The default is <c>tvd</c>, <c>repair</c> and <c>topk</c>.</summary>
    public IReadOnlyList<string>? Measures { get; init; }

    /// <summary>One of the measure's methods.</summary>
    public string? Method { get; init; }

    /// <summary>How many contributions top-k sums (500), or how many cells are returned (20).</summary>
    public long? K { get; init; }

    /// <summary>For MaxSAT: sums the cost over consecutive blocks of this many rows.</summary>
    public long? ChunkSize { get; init; }

    /// <summary>For MaxSAT: how long the solver may take. The default is a minute.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The interval's confidence. The default is 0.95.</summary>
    public double? Confidence { get; init; }

    /// <summary>For cells: the chance allowed of showing a label that one person holds. The default is 1e-9.</summary>
    public double? Delta { get; init; }

    /// <summary>Bins for numeric columns, by column name.</summary>
    public IReadOnlyDictionary<string, Bins>? Bins { get; init; }

    /// <summary>For a source that is already grouped: the column that holds each row's count.</summary>
    public string? Weight { get; init; }
}

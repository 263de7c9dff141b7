namespace DpUnfairnessSql.Policies.Output;

/// <summary>One line of a ledger's history. A monitor's free run has a verdict and no numbers.</summary>
internal sealed record StoredFigure(StoredCall Call, string Criterion, string Measure)
{
    public DateTime When => Call.Stored.When;

    public string Check => Call.Stored.Name ?? Criterion;

    /// <summary>The label as a reader sees it. Null if the call had no segments.</summary>
    public string? Segment { get; init; }

    public string? Verdict { get; init; }

    /// <summary>Whether the numbers are the measure's margin, which is fair above 0.</summary>
    public bool IsMargin { get; init; }

    public double? Value { get; init; }

    public double? Low { get; init; }

    public double? High { get; init; }

    public double? Threshold { get; init; }

    public string Quantity => IsMargin ? $"{Measure} margin" : Measure;
}

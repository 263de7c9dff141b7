using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Requests;

internal enum RequestKind
{
    /// <summary>One row for the sum over the criteria. A single measure is the sum over one.</summary>
    Total,
    Audit,
    Gate,
    Assertion,
    Cells,
}

/// <summary>One table of counts that a request needs. A chunk is one more stratum key.</summary>
internal sealed record Tally(Criterion Criterion, long? ChunkSize);

/// <summary>A checked call. Everything in it is public.</summary>
internal sealed record Request
{
    public required string Function { get; init; }

    public required RequestKind Kind { get; init; }

    public required SourceName Source { get; init; }

    public required IReadOnlyList<Criterion> Criteria { get; init; }

    public required IReadOnlyList<Measure> Measures { get; init; }

    public required Epsilon Epsilon { get; init; }

    public required double Delta { get; init; }

    public required double Confidence { get; init; }

    public required double Threshold { get; init; }

    public required long K { get; init; }

    public required long? ChunkSize { get; init; }

    public required double TimeoutSeconds { get; init; }

    public required IReadOnlyDictionary<string, Bins> Bins { get; init; }

    public required string? Weight { get; init; }

    public bool NeedsLabels => Kind == RequestKind.Cells;

    public string CriteriaText => string.Join("; ", Criteria);

    public IReadOnlyList<Tally> Tallies => NeedsLabels
        ? [new(Criteria[0], null)]
        : [.. Criteria.SelectMany(criterion => Measures.Select(measure => TallyFor(criterion, measure))).Distinct()];

    /// <summary>Each column once, with the argument that named it.</summary>
    public IReadOnlyList<(string Argument, string Column)> Columns =>
    [
        .. Criteria.SelectMany(criterion => criterion.ColumnsByRole).DistinctBy(named => named.Column, Names.Comparer),
        .. Weight is null ? [] : new[] { ("weight", Weight) },
    ];

    public Tally TallyFor(Criterion criterion, Measure measure) => new(criterion, measure.Options.HasFlag(MeasureOption.ChunkSize) ? ChunkSize : null);
}

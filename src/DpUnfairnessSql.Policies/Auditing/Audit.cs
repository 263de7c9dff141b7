using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>All that an audit prints or draws: released values and public facts only.</summary>
/// <param name="Call">What was asked.</param>
/// <param name="Measures">A row for each criterion and measure.</param>
/// <param name="Delta">What it spent beside its epsilon.</param>
/// <param name="Budget">The budget after it was charged.</param>
internal sealed record Audit(MeasureCall Call, IReadOnlyList<MeasureResult> Measures, double Delta, BudgetStatus Budget)
{
    /// <summary>Each criterion's groups, where an outcome is favorable.</summary>
    public ILookup<Criterion, GroupRateResult>? Rates { get; init; }

    /// <summary>Each criterion's cells, for a report with no favorable outcome.</summary>
    public ILookup<Criterion, CellResult>? Cells { get; init; }

    /// <summary>Each criterion's tvd with an interval that allows for chance, where the finding needs one.</summary>
    public IReadOnlyList<MeasureResult> AgainstChance { get; init; } = [];

    /// <summary>The groups that are clearly worse off than everybody else, if they were searched for.</summary>
    public IReadOnlyList<GroupRateResult>? Worst { get; init; }

    /// <summary>Each criterion's equalized odds, if a column of what really happened was named.</summary>
    public IReadOnlyList<AskedCheck> ErrorRates { get; init; } = [];

    /// <summary>The snapshot that it took and derived everything from, if it did.</summary>
    public Snapshot? Snapshot { get; init; }

    /// <summary>That snapshot as a table, to be saved.</summary>
    public TakenSnapshot? SnapshotTable =>
        Snapshot is null ? null : new([.. Snapshot.Columns.Select(column => column.Name)], SnapshotRow.AllOf(Snapshot));

    /// <summary>Whether its source is a snapshot, so that it cost nothing.</summary>
    public bool ReadsSnapshot => Call.Epsilon == 0;

    public bool HasPrivateSize { get; init; }

    public bool HasNewLedger { get; init; }

    public IReadOnlyList<Criterion> Criteria { get; } = [.. Call.Criteria.Distinct()];

    public bool HasSegments => Call.Options.HasSegments();

    /// <summary>Whether the intervals cover sampling error too.</summary>
    public bool CoversSampling => Measures.Any(row => row.Chance is not null);

    /// <summary>A snapshot that was taken without noise leaves the measures' intervals no width.</summary>
    public bool IsPrivate => ReadsSnapshot
        ? Measures.Count == 0 || Measures.Any(row => row.CiLow < row.CiHigh)
        : double.IsFinite(Call.Epsilon);

    /// <summary>Whether no figure has an interval.</summary>
    public bool IsExact => !IsPrivate && !CoversSampling;
}

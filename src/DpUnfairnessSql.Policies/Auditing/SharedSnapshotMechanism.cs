using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>A released snapshot, and the number of people in its table if that is public.</summary>
internal sealed record WholeSnapshot(Snapshot Snapshot, long? PublicSize) : IResultRow
{
    /// <summary>As a row of a snapshot it is the total, which has no labels.</summary>
    public object?[] Values() => ["[]", Snapshot.People.Sum(), Snapshot.Noise, Snapshot.Hidden];
}

/// <summary>Takes a snapshot whose outcome is split in two, and hands it over whole.</summary>
internal sealed class SharedSnapshotMechanism(Criterion criterion) : SnapshotMechanism(criterion)
{
    public static SqlFunction Function { get; } = new(SnapshotFunctions.Take.Name, SnapshotRow.Shape)
    {
        Positional = CallParameters.OfOneCriterion,
        Named = [],

        // The values of unknown get labels of their own.
        Later = [RecodingParameters.Adverse, SetApart.UnknownParameter],
        ReadMechanism = (arguments, _) =>
            new SharedSnapshotMechanism(CallParameters.ReadCriterion(arguments)) { HasNoise = true },
    };

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance) =>
        [new WholeSnapshot(Take(counts, allowance), counts.Plan.HasPrivateSize ? null : counts.Size.RowCount)];
}

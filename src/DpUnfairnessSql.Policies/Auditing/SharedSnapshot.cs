using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Typed;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>The one snapshot that may serve a whole audit. Whether it does turns on the arguments alone.</summary>
internal sealed class SharedSnapshot(MeasureCall call)
{
    private readonly Criterion[] _criteria = [.. call.Criteria.Distinct()];

    /// <summary>Takes it, for all of the audit's epsilon.</summary>
    public Request Request
    {
        get
        {
            MeasureOptions options = call.Options.OfCounting() with { Unknown = call.Options.Unknown };
            var all = new Criterion(GroupColumns, _criteria[0].Outcome);
            return TypedCall.Of(SharedSnapshotMechanism.Function, call.Source, all, call.Epsilon, options).Request;
        }
    }

    /// <summary>The same audit, put to the snapshot, which has had the filter and the recodings already.</summary>
    public MeasureCall Questions => call with
    {
        Epsilon = 0,
        Options = new()
        {
            Favorable = call.Options.Favorable is null ? null : ValueMatch.AnyOf(Split),
            Adverse = call.Options.Adverse is null ? null : ValueMatch.AnyOf(Split),
            Measures = call.Options.Measures,
            Method = call.Options.Method,
            K = call.Options.K,
            Confidence = call.Options.Confidence,
            MinPeople = call.Options.MinPeople,
            Reference = call.Options.Reference,
            Unknown = call.Options.Unknown,
        },
    };

    private string Split => call.Options.Adverse is null ? "favorable" : "adverse";

    private string[] GroupColumns =>
        [.. _criteria.SelectMany(each => each.Columns).Except(_criteria[0].Outcome, Names.Comparer)];

    /// <summary>Null if the audit should take it.</summary>
    /// <param name="measures">The audit's request for its measures.</param>
    public string? WhyNot(Request measures) => call switch
    {
        { Epsilon: 0 } => "it reads one",
        { Epsilon: double.PositiveInfinity } => "its figures are exact",
        { Options: { Favorable: null, Adverse: null } } => "it has no favorable or adverse outcome",
        _ when _criteria.Length == 1 => "it has only one criterion",
        _ when call.Options.HasSegments() => "it has segments",
        _ when measures.Mechanism.UnfitForSnapshot is string unfit => $"{unfit} needs the rows themselves",
        _ when call.Options.ChunkSize is not null => "chunks need the rows themselves",
        _ => WhyNoisier(measures.Plan),
    };

    /// <summary>Names the outcome's labels for what they are, since the counting calls any match favorable.</summary>
    public Snapshot Labelled(Snapshot taken)
    {
        SnapshotColumn outcome = taken.Columns[^1] with { Labels = [$"not {Split}", Split] };
        return taken with { Columns = [.. taken.Columns.SkipLast(1), outcome] };
    }

    private string? WhyNoisier(CountPlan plan)
    {
        if (SnapshotLabels.Undeclared(plan, GroupColumns) is [_, ..] unknown)
        {
            return $"the labels of {Names.Listed(unknown)} are not declared";
        }

        double Cells(IEnumerable<string> columns) => SnapshotLabels.DeclaredRows(plan, columns);

        double rows = Cells([.. GroupColumns, .. _criteria[0].Outcome]);
        if (rows > Snapshot.MaxRows)
        {
            return $"its labels make more than {Snapshot.MaxRows} combinations";
        }

        // Split, a count has one noise for 1/2c of epsilon, whose variance is that of (2c)² noises for all of it.
        double breakEven = Math.Pow(2 * _criteria.Length, 2);
        return Array.Find(_criteria, each => rows / Cells(each.Columns) >= breakEven) is Criterion coarse
            ? $"the rates of '{coarse}' would be noisier for it"
            : null;
    }
}

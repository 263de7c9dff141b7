using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Releases;

/// <summary>The one way from private counts to rows that may leave: charge, count, measure, add noise.</summary>
internal sealed record ReleasePath(IBudget Budget, int MaxCells)
{
    public const int DefaultMaxCells = 10_000_000;

    /// <summary>Only tests replace this.</summary>
    public Func<RandomBits> Randomness { get; init; } = () => new SecureBits();

    public static ResultShape ShapeOf(Request request) => request.Kind switch
    {
        RequestKind.Gate or RequestKind.Assertion => ResultShape.Gate,
        RequestKind.Cells => ResultShape.Cell,
        _ => ResultShape.Measure,
    };

    /// <summary>The charge comes first, so that a failure which depends on the data has been paid for.</summary>
    public IReadOnlyList<IResultRow> Release(Request request, Func<IReadOnlyList<CellList>> countTallies, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Budget.Spend(new(request.Function, request.Source.Text, request.CriteriaText, request.Epsilon.Whole, ExactDecimal.Of(request.Delta)));

        IReadOnlyList<CellList> tallies = countTallies();
        long rowCount = RowCountOf(tallies, request);
        if (request.Kind == RequestKind.Cells)
        {
            return CellRelease.Release(request, tallies[0], rowCount, Randomness(), cancellation);
        }

        var measures = new MeasureRelease(request, tallies, Randomness(), new Deadline(request.TimeoutSeconds, cancellation));
        return request.Kind switch
        {
            RequestKind.Audit => measures.EachOnItsOwn(),
            RequestKind.Gate => [new GateResult(measures.Sum(), request.Threshold)],
            RequestKind.Assertion => [RequirePass(new GateResult(measures.Sum(), request.Threshold))],
            _ => [measures.Sum()],
        };
    }

    private static GateResult RequirePass(GateResult gate) => gate.Passed
        ? gate
        : throw new GateException(
            $"assert_fair: verdict {gate.VerdictText} for {gate.Criterion}: {gate.Measure} is {gate.Value.Brief()}, in the interval " +
            $"[{gate.CiLow.Brief()}, {gate.CiHigh.Brief()}], against the threshold {gate.Threshold.Spell()} (epsilon {gate.Epsilon.Spell()}, {gate.RowCount} rows)",
            gate);

    private long RowCountOf(IReadOnlyList<CellList> tallies, Request request) => tallies.Select(tally => tally.CheckedTotal(MaxCells)).Distinct().ToArray() switch
    {
        [0] => throw CellList.EmptySource(request.Source.Text),
        [long rowCount] => rowCount,
        _ => throw UnfairnessException.InArgument("source", $"'{request.Source.Text}' changed between two reads; copy it to a table first"),
    };
}

using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>A column's released link to the protected ones.</summary>
/// <remarks>Tvd is twice the square of a distance. Chance adds to the distance, so it is taken off there.</remarks>
internal sealed record ProxyCandidate(string Column, MeasureResult Result)
{
    /// <summary>The distance, less what shuffled rows would give. Noise can make it negative.</summary>
    public double Excess => Distance(Result.Value) - Distance(Result.Chance!.Value);

    public double BeyondChance => Math.Max(0, Excess);

    public double Low => Distance(Result.CiLow);

    public double High => Distance(Result.CiHigh);

    public bool IsClear => Result.CiLow > 0;

    private static double Distance(double tvd) => Math.Sqrt(tvd / 2);
}

/// <summary>Columns in the order of their released links, strongest first, within each segment.</summary>
internal sealed class ProxyRanking(
    MeasureCall call, IEnumerable<MeasureResult> results, double delta, BudgetStatus budget)
{
    public MeasureCall Call { get; } = call;

    public double Delta { get; } = delta;

    public BudgetStatus Budget { get; } = budget;

    public bool HasNewLedger { get; init; }

    public IReadOnlyList<IGrouping<string?, ProxyCandidate>> Segments { get; } =
    [
        .. results
            .Join(call.Criteria, result => result.Criterion, criterion => $"{criterion}", CandidateOf)
            .GroupBy(candidate => candidate.Result.Segment)
            .SelectMany(segment => segment.OrderByDescending(candidate => candidate.Excess))
            .GroupBy(candidate => candidate.Result.Segment),
    ];

    private static ProxyCandidate CandidateOf(MeasureResult result, Criterion criterion) =>
        new(criterion.Outcome[0], result);
}

using DpUnfairnessSql.Policies.Tables;
using static DpUnfairnessSql.Policies.Auditing.ProxyScore;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>A column's released link to the protected ones.</summary>
internal sealed record ProxyCandidate(string Column, ScoredResult Result)
{
    /// <summary>The distance, less what shuffled rows would give. Noise can make it negative.</summary>
    public double Excess => Distance(Result.Value) - Distance(Result.Chance!.Value);

    public double BeyondChance => Math.Max(0, Excess);

    public ProxyScore Score => Result.Score;

    public bool IsClear => Result.CiLow > 0;
}

/// <summary>Columns in the order of their scores and then their links, strongest first, within each segment.</summary>
internal sealed class ProxyRanking(
    MeasureCall call, IEnumerable<ScoredResult> results, double delta, BudgetStatus budget)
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
            .SelectMany(segment => segment.OrderByDescending(candidate => (candidate.Score.Value, candidate.Excess)))
            .GroupBy(candidate => candidate.Result.Segment),
    ];

    private static ProxyCandidate CandidateOf(ScoredResult result, Criterion criterion) =>
        new(criterion.Outcome[0], result);
}

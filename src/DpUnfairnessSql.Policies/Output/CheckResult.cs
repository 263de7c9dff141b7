using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>What one of a policy's checks came to.</summary>
public sealed record CheckResult
{
    internal CheckResult(string name, IReadOnlyList<GateResult> results) => (Name, Results) = (name, results);

    /// <summary>The check's name, as its author wrote it.</summary>
    public string Name { get; internal init; }

    /// <summary>The gate's rows: one, or one for each segment that is shown.</summary>
    public IReadOnlyList<GateResult> Results { get; }

    /// <summary>A fail if any row fails, and a pass only if there are rows and all of them pass.</summary>
    public Verdict Verdict => Outcome.Verdict;

    /// <summary>Why, in words.</summary>
    public string Reason => $"{ReasonPhrase}";

    /// <summary>Whether it is inconclusive, and its policy lets a pipeline go on all the same.</summary>
    public bool OnlyWarns => WarnsIfInconclusive && Verdict == Verdict.Inconclusive;

    /// <summary>What it spent.</summary>
    public double Epsilon { get; internal init; }

    /// <summary>What it spent beside its epsilon.</summary>
    public double Delta { get; internal init; }

    /// <summary>With <c>once</c>: when an earlier run released it, in UTC. It then spent nothing now.</summary>
    public DateTime? StoredAt { get; internal init; }

    /// <summary>The rows cannot tell, since NULL is a label too.</summary>
    internal bool HasSegments { get; init; }

    internal bool WarnsIfInconclusive { get; init; }

    internal bool HasKey { get; init; }

    internal bool IsFromSnapshot { get; init; }

    /// <summary>Whether its run had to make the ledger.</summary>
    internal bool HasNewLedger { get; init; }

    /// <summary>Whether it has no noise: its epsilon is infinite, or its snapshot's was.</summary>
    internal bool IsExact => double.IsInfinity(Epsilon) || Results.Any(result => !result.HasNoise);

    internal bool IsByMargin => Results.Any(result => result.IsByMargin);

    internal Phrase ReasonPhrase => Dated(VerdictWords.Reason(Outcome));

    /// <summary>The verdict and its reason, to lead with.</summary>
    internal string Sentence => $"{Dated(VerdictWords.Sentence(Outcome))}";

    private GateOutcome Outcome => new(Results) { HasSegments = HasSegments };

    internal static CheckResult Of(string name, Request request, IReadOnlyList<GateResult> results) =>
        new(name, results)
        {
            // Only a monitor's row can tell whether its run was a free one.
            Epsilon = results is [{ IsByMargin: true } only] ? only.Epsilon : request.Cost.Epsilon.Value,
            Delta = request.Cost.Delta,
            HasSegments = request.Columns.Contains(ResultColumn.Segment),
            HasKey = request.Key is not null,
            IsFromSnapshot = request.ReadsSnapshot,
        };

    /// <summary>What the checks spent together.</summary>
    internal static (double Epsilon, double Delta) CostOf(IReadOnlyList<CheckResult> checks) =>
        (Budgeting.Total(checks.Select(check => check.Epsilon)), Budgeting.Total(checks.Select(check => check.Delta)));

    private Phrase Dated(Phrase words) =>
        StoredAt is DateTime when ? (Phrase)$"{words} {VerdictWords.Stored(when)}" : words;
}

using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate's outcome in words, for errors, the terminal, JUnit, Markdown and the report alike.</summary>
internal static class VerdictWords
{
    public const string NoSegment =
        "No segment was large enough to show. Try declared labels, more epsilon or coarser segments.";

    public const string HiddenSegments = "A segment that is not shown is not judged.";

    private const int MostNamed = 10;

    public static string Of(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Of(string? label) => label switch
    {
        null => "(missing)",
        "" => Snapshot.EmptyText,
        _ => label,
    };

    public static Phrase Stored(DateTime when) =>
        $"This is the result stored at {when:yyyy-MM-dd HH:mm:ss} UTC. Nothing was measured or charged now.";

    /// <summary>Why the gate came to its verdict.</summary>
    public static Phrase Reason(GateOutcome gate)
    {
        if (gate.Deciding.FirstOrDefault() is not GateResult first)
        {
            return NoSegment;
        }

        IEnumerable<Phrase> sentences = (gate.HasSegments, gate.Verdict) switch
        {
            (false, _) => [Reason(first)],
            (_, Verdict.Pass) => PassInAll(gate.Results),
            _ => Naming(gate, Verdict.Fail, "Fails")
                .Concat(Naming(gate, Verdict.Inconclusive, "Inconclusive"))
                .Append(In(first)),
        };
        return Phrase.Join(" ", sentences);
    }

    /// <summary>The verdict and its reason, to lead with.</summary>
    public static string Sentence(GateOutcome gate)
    {
        bool opensWithVerdict = gate is { HasSegments: true, Results.Count: > 0, Verdict: not Verdict.Pass };
        return opensWithVerdict ? $"{Reason(gate)}" : $"{gate.Verdict}: {Reason(gate)}";
    }

    /// <summary>What the whole interval must be, to pass.</summary>
    public static string Requirement(GateResult result) =>
        $"{(result.IsBetterWhenHigher ? "at least" : "at most")} {result.Threshold.ToText()}";

    public static string Figure(GateResult result, double figure) =>
        double.IsNaN(figure) ? "unknown" : figure.Beside(result.Threshold);

    public static string Interval(GateResult result) =>
        $"{Figure(result, result.CiLow)} to {Figure(result, result.CiHigh)}";

    public static string Figures(GateResult result) =>
        $"{result.Measure} is {Figure(result, result.Value)} ({Interval(result)}), and must be {Requirement(result)}.";

    private static Phrase Reason(GateResult result) => result.ReasonPhrase.Value ?? result.Reason ?? Figures(result);

    private static Phrase In(GateResult result) => $"In {GroupWords.Named(result.Segment)}: {Reason(result)}";

    private static IEnumerable<Phrase> PassInAll(IReadOnlyList<GateResult> results)
    {
        yield return $"Every segment that is shown passes, {results.Count} in all. {HiddenSegments}";

        // The segment that leaves the most out speaks for the limits of all.
        yield return In(results.MinBy(result => result.Judgement?.ShareJudged)!);
        GateResult[] partial = [.. results.Where(result => result.Judgement?.NotJudged.Count > 0)];
        if (partial.Length > 1)
        {
            yield return $"Some groups were not judged in {Segments(partial)}.";
        }
    }

    private static Phrase Segments(GateResult[] results) =>
        GroupWords.Some(results.Select(result => GroupWords.Named(result.Segment)), MostNamed);

    private static IEnumerable<Phrase> Naming(GateOutcome gate, Verdict verdict, string opening)
    {
        GateResult[] those = [.. gate.With(verdict)];
        string all = gate.Results.Count == 1 ? "1 segment" : $"{gate.Results.Count} segments";
        if (those.Length > 0)
        {
            yield return $"{opening} in {those.Length} of {all} shown: {Segments(those)}.";
        }
    }
}

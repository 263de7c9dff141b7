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
        "" => "(empty text)",
        _ => label,
    };

    /// <summary>Why the gate came to its verdict.</summary>
    public static string Reason(GateOutcome gate)
    {
        if (gate.Deciding.FirstOrDefault() is not GateResult first)
        {
            return NoSegment;
        }

        return (gate.HasSegments, gate.Verdict) switch
        {
            (false, _) => first.Reason ?? Figures(first),
            (_, Verdict.Pass) => $"Every segment that is shown passes, {gate.Results.Count} in all. {HiddenSegments}",
            _ => Naming(gate, Verdict.Fail, "Fails") + Naming(gate, Verdict.Inconclusive, "Inconclusive")
                + $"In '{Of(first.Segment)}': {first.Reason ?? Figures(first)}",
        };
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

    private static string Naming(GateOutcome gate, Verdict verdict, string opening)
    {
        string[] names = [.. gate.With(verdict).Select(result => $"'{Of(result.Segment)}'")];
        string rest = names.Length > MostNamed ? $" and {names.Length - MostNamed} more" : "";
        string shown = gate.Results.Count == 1 ? "1 segment" : $"{gate.Results.Count} segments";
        return names.Length == 0
            ? ""
            : $"{opening} in {names.Length} of {shown} shown: {string.Join(", ", names.Take(MostNamed))}{rest}. ";
    }
}

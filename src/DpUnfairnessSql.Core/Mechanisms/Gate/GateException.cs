namespace DpUnfairnessSql;

/// <summary><c>assert_fair</c> did not pass. The call was charged.</summary>
public sealed class GateException : UnfairnessException
{
    internal GateException(GateResult result, IReadOnlyList<GateResult> results)
        : base(Describe(result, results))
    {
        Result = result;
        Results = results;
    }

    /// <summary>The figures and the verdict: with <c>per</c>, of the first segment to fail or not pass.</summary>
    public GateResult Result { get; }

    /// <summary>With <c>per</c>, every shown segment's result.</summary>
    public IReadOnlyList<GateResult> Results { get; }

    internal override bool IsVerdict => true;

    private static string Describe(GateResult gate, IReadOnlyList<GateResult> results)
    {
        string verdict = $"assert_fair: verdict {gate.VerdictText} for {gate.Criterion}";
        if (results.Count == 0)
        {
            return $"{verdict}: {gate.Reason}";
        }

        bool hasSegments = results.Count > 1 || gate.Segment is not null;
        int notPassed = results.Count(result => !result.Passed);
        string segment = hasSegments
            ? $" in segment '{gate.Segment ?? "NULL"}' ({notPassed} of {results.Count} did not pass)"
            : "";
        string figures = $"{gate.Measure} is {gate.Value.Beside(gate.Threshold)}, " +
            $"in the interval [{gate.CiLow.Beside(gate.Threshold)}, {gate.CiHigh.Beside(gate.Threshold)}], " +
            $"against the threshold {gate.Threshold.ToText()} (epsilon {gate.Epsilon.ToText()}, {gate.RowCount} rows)";
        string reason = gate.Verdict == Verdict.Inconclusive ? $". {gate.Reason}" : "";
        return $"{verdict}{segment}: {figures}{reason}";
    }
}

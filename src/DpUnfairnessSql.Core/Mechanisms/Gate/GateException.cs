using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql;

/// <summary><c>assert_fair</c> did not pass. The call was charged, unless its result is a stored one.</summary>
public sealed class GateException : UnfairnessException
{
    internal GateException(GateResult result, GateOutcome outcome)
        : base(ProblemCode.NotPassed, Describe(result, outcome))
    {
        Result = result;
        Results = outcome.Results;
    }

    internal GateException(GateException first, DateTime storedAt)
        : base(ProblemCode.NotPassed, $"{first.Message.TrimEnd('.')}. {VerdictWords.Stored(storedAt)}")
    {
        Result = first.Result with { StoredAt = storedAt };
        Results = first.Results;
    }

    /// <summary>The figures and the verdict: with <c>per</c>, of the first segment to fail or not pass.</summary>
    public GateResult Result { get; }

    /// <summary>With <c>per</c>, every shown segment's result.</summary>
    public IReadOnlyList<GateResult> Results { get; }

    private static string Describe(GateResult gate, GateOutcome outcome)
    {
        IReadOnlyList<GateResult> results = outcome.Results;
        string verdict = $"assert_fair: verdict {gate.VerdictText} for {gate.Criterion}";
        if (results.Count == 0 || gate.IsByMargin)
        {
            return $"{verdict}: {gate.Reason}";
        }

        int notPassed = results.Count(result => !result.Passed);
        string segment = outcome.HasSegments
            ? $" in segment '{gate.Segment ?? "NULL"}' ({notPassed} of {results.Count} did not pass)"
            : "";
        string figures = $"{gate.Measure} is {gate.Value.Beside(gate.Threshold)}, " +
            $"in the interval [{gate.CiLow.Beside(gate.Threshold)}, {gate.CiHigh.Beside(gate.Threshold)}], " +
            $"against the threshold {gate.Threshold.ToText()} (epsilon {gate.Epsilon.ToText()}, {gate.RowCount} rows)";
        string reason = gate.Verdict == Verdict.Inconclusive ? $". {gate.Reason}" : "";
        return $"{verdict}{segment}: {figures}{reason}";
    }
}

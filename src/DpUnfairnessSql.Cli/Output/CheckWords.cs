namespace DpUnfairnessSql.Cli.Output;

/// <summary>The words for checks that every format shares.</summary>
internal static class CheckWords
{
    public static string Of(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Of(CheckOutcome check) => check.OnlyWarns ? "inconclusive (warning)" : Of(check.Verdict);

    public static string Segment(GateResult result) => Labels.Unescaped(result.Segment);

    public static bool IsBetterWhenHigher(GateResult result) => result.Measure == "impact_ratio";

    /// <summary>What the whole interval must be, to pass.</summary>
    public static string Requirement(GateResult result) =>
        $"{(IsBetterWhenHigher(result) ? "at least" : "at most")} {Printable.Exact(result.Threshold)}";

    public static string Value(GateResult result) =>
        double.IsNaN(result.Value) ? "unknown" : GateResult.Format(result.Value, result.Threshold);

    public static string Interval(GateResult result) =>
        $"{GateResult.Format(result.CiLow, result.Threshold)} to {GateResult.Format(result.CiHigh, result.Threshold)}";

    public static string Figures(GateResult result) =>
        $"{result.Measure} is {Value(result)} ({Interval(result)}), and must be {Requirement(result)}.";

    public static string Summary(IReadOnlyList<CheckOutcome> checks)
    {
        int Count(Verdict verdict) => checks.Count(check => check.Verdict == verdict);

        int warnings = checks.Count(check => check.OnlyWarns);
        string warned = warnings > 0 ? $" ({warnings} set to warn)" : "";
        return $"{checks.Count} {(checks.Count == 1 ? "check" : "checks")}: {Count(Verdict.Fail)} failed, " +
            $"{Count(Verdict.Inconclusive)} inconclusive{warned}, {Count(Verdict.Pass)} passed.";
    }

    public static string Amounts(double epsilon, double delta) =>
        $"epsilon {Printable.Rounded(epsilon)} and delta {Printable.Rounded(delta)}";

    public static string Spending(IReadOnlyList<CheckOutcome> checks)
    {
        (double epsilon, double delta) = CheckOutcome.CostOf(checks);
        return $"The run spent {Amounts(epsilon, delta)}.";
    }

    /// <summary>A warning, if any figure has no noise.</summary>
    public static IEnumerable<string> PrivacyWarnings(IReadOnlyList<CheckOutcome> checks)
    {
        bool isExact = checks.Any(check => double.IsInfinity(check.Epsilon));
        return isExact ? ["Not private: with an epsilon of inf, figures are exact and can reveal people."] : [];
    }
}

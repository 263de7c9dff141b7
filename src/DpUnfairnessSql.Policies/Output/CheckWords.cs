using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql.Policies.Output;

/// <summary>The words for checks that every format shares.</summary>
internal static class CheckWords
{
    public const string NotPrivate = "Not private: with an epsilon of inf, figures are exact and can reveal people.";

    public static string Of(CheckResult check) =>
        check.OnlyWarns ? "inconclusive (warning)" : VerdictWords.Of(check.Verdict);

    /// <summary>A row as a table's cells: segment, verdict, value, the interval's two ends and the threshold.</summary>
    public static string[] Cells(GateResult result, ShownFigure figure) =>
    [
        VerdictWords.Of(result.Segment),
        VerdictWords.Of(result.Verdict),
        .. new[] { figure.Value, figure.Low, figure.High }.Select(figure.Text),
        figure.Line.ToText(),
    ];

    public static string Heading(CheckResult check) => $"{Of(check).ToUpperInvariant()}: {check.Name}";

    public static string[] Closing(IReadOnlyList<CheckResult> checks) =>
        [.. PrivacyWarnings(checks), Spending(checks), Summary(checks)];

    public static string Summary(IReadOnlyList<CheckResult> checks)
    {
        int Count(Verdict verdict) => checks.Count(check => check.Verdict == verdict);

        int warnings = checks.Count(check => check.OnlyWarns);
        string warned = warnings > 0 ? $" ({warnings} set to warn)" : "";
        string quiet = Count(Verdict.Quiet) > 0 ? $"{Count(Verdict.Quiet)} quiet, " : "";
        return $"{checks.Count} {(checks.Count == 1 ? "check" : "checks")}: {Count(Verdict.Fail)} failed, " +
            $"{Count(Verdict.Inconclusive)} inconclusive{warned}, {quiet}{Count(Verdict.Pass)} passed.";
    }

    public static string Amounts(double epsilon, double delta) =>
        $"epsilon {epsilon.Brief()} and delta {delta.Brief()}";

    public static string Spending(IReadOnlyList<CheckResult> checks)
    {
        (double epsilon, double delta) = CheckResult.CostOf(checks);
        string read = checks.Any(check => check.IsFromSnapshot)
            ? " What it read from a snapshot is as private as that snapshot."
            : "";
        return $"The run spent {Amounts(epsilon, delta)}.{read}";
    }

    /// <summary>A warning if any figure has no noise, and one if the ledger is new.</summary>
    public static IEnumerable<string> PrivacyWarnings(IReadOnlyList<CheckResult> checks)
    {
        if (checks.Any(check => check.IsExact))
        {
            yield return NotPrivate;
        }

        if (checks.Any(check => check.HasNewLedger))
        {
            yield return LedgerCaps.NewLedgerWarning;
        }
    }
}

namespace DpUnfairnessSql.Policies.Report;

/// <summary>The order in which a reader should meet verdicts.</summary>
internal static class Urgency
{
    private static readonly Verdict[] WorstFirst = [Verdict.Fail, Verdict.Inconclusive, Verdict.Quiet, Verdict.Pass];

    public static int Of(Verdict verdict) => Array.IndexOf(WorstFirst, verdict);
}

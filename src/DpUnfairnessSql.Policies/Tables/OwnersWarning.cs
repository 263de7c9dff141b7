namespace DpUnfairnessSql.Policies.Tables;

internal static class OwnersWarning
{
    /// <summary>A warning that depends on the rows, and says so.</summary>
    public static Problem Of(ProblemCode code, string column, Phrase cause, Phrase? remedy = null)
    {
        const string NotPrivate = "This warning is not private.";
        Phrase ending = remedy is null ? NotPrivate : (Phrase)$"{remedy}. {NotPrivate}";
        return new(code, cause) { Severity = Severity.Warning, Column = column, RemedyPhrase = ending };
    }
}

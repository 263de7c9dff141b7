namespace DpUnfairnessSql.Sources;

/// <summary>
/// A failure whose message was written here, from public facts alone, so that an analyst may read it.
/// </summary>
internal sealed class SourceUnavailableException(Problem problem, Exception? cause = null)
    : UnfairnessException(problem, cause)
{
    public SourceUnavailableException(Phrase message, Exception? cause = null)
        : this(new Problem(ProblemCode.UnreadableSource, message) { Argument = "source" }, cause)
    {
    }
}

namespace DpUnfairnessSql.Files;

/// <summary>A file, a policy or an option for reading them cannot be used. No SQL function has a part in it.</summary>
internal sealed class UsageException(Problem problem, Exception? cause = null) : UnfairnessException(problem, cause)
{
    public UsageException(Phrase message, Exception? cause = null)
        : this(new Problem(ProblemCode.UnreadableSource, message), cause)
    {
    }

    public static new UsageException InArgument(string argument, Phrase cause, Phrase? remedy = null) =>
        new(new Problem(ProblemCode.InvalidArgument, cause) { Argument = argument, RemedyPhrase = remedy });
}

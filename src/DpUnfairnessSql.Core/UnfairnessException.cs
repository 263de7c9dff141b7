namespace DpUnfairnessSql;

/// <summary>A call was refused and nothing was released. The message names the cause.</summary>
public class UnfairnessException : Exception
{
    internal UnfairnessException(Problem problem, Exception? cause = null)
        : base(problem.ToString(), cause) => Problem = problem;

    internal UnfairnessException(ProblemCode code, Phrase message)
        : this(new Problem(code, message))
    {
    }

    /// <summary>The same as the message, as data.</summary>
    public Problem Problem { get; }

    /// <summary>
    /// Set when a table cannot be published because of what its rows hold. Keep that message from analysts.
    /// </summary>
    public bool DependsOnData { get; internal init; }

    internal static UnfairnessException InArgument(string argument, Phrase cause, Phrase? remedy = null) =>
        Of(ProblemCode.InvalidArgument, argument, column: null, cause, remedy);

    internal static UnfairnessException Of(
        ProblemCode code, string? argument, string? column, Phrase cause, Phrase? remedy = null) =>
        new(new Problem(code, cause) { Argument = argument, Column = column, RemedyPhrase = remedy });
}

/// <summary>The call would spend more than the privacy budget has left. It was not charged.</summary>
public sealed class BudgetExceededException : UnfairnessException
{
    internal BudgetExceededException(Phrase cause, Phrase? remedy = null)
        : base(new Problem(ProblemCode.BudgetExceeded, cause) { RemedyPhrase = remedy })
    {
    }
}

using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>A place in a policy file, for errors.</summary>
internal sealed record PolicyLine(string File, long Number)
{
    public UsageException Error(Phrase cause, Exception? inner = null) => Error(new Problem(ProblemCode.InvalidArgument, cause), inner);

    public UsageException Error(Problem problem, Exception? inner = null) =>
        new(new Problem(problem) { Place = $"{File}, line {Number}{(problem.Place is null ? "" : $": {problem.Place}")}" }, inner);
}

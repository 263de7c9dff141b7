using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>A place in a policy file, for errors.</summary>
internal sealed record PolicyLine(string File, long Number)
{
    public UsageException Error(Phrase cause, Exception? inner = null) =>
        Error(new Problem(ProblemCode.InvalidArgument, cause), inner);

    public UsageException Error(Problem problem, Exception? inner = null)
    {
        string within = problem.Place is null ? "" : $": {problem.Place}";
        return new(new Problem(problem) { Place = $"{File}, line {Number}{within}" }, inner);
    }
}

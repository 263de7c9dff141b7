namespace DpUnfairnessSql.Files;

/// <summary>Past these, a file is refused before it can take minutes or gigabytes.</summary>
internal static class FileLimits
{
    public const int MaxLineLength = 4_000_000;
    public const int MaxColumns = 5000;

    public static UsageException TooManyColumns(InputFile file, long? line = null)
    {
        string cause = $"it has more columns than the limit of {MaxColumns}";
        const string Remedy = "Keep only the columns to measure";
        UsageException fault = line is null ? file.Fault(cause, Remedy) : file.Fault(line.Value, cause, Remedy);
        return new(new Problem(fault.Problem) { Code = ProblemCode.LimitExceeded });
    }
}

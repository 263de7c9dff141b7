namespace DpUnfairnessSql.Files;

/// <summary>Past these, a file is refused before it can take minutes or gigabytes.</summary>
internal static class FileLimits
{
    public const int MaxLineLength = 4_000_000;
    public const int MaxColumns = 5000;

    public static string TooManyColumns =>
        $"it has more columns than the limit of {MaxColumns}. Keep only the columns to measure";
}

namespace DpUnfairnessSql.Testing;

/// <summary>What a test needs beyond the .NET SDK. A missing need skips the test, or fails it under CI.</summary>
/// <remarks>A skip is an exception, so ask outside Assert.All and Record, which would catch it.</remarks>
internal static class Needs
{
    public static string RepositoryRoot { get; } = FindRoot();

    public static void That(bool present, string reason)
    {
        Assert.False(!present && IsOn("CI"), reason);
        Skip.IfNot(present, reason);
    }

    public static string SharedFile(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        bool present = File.Exists(path);
        string reason = $"../shared/{relativePath} is not beside the checkout";

        // No script can install ../shared, so a CI host that lacks it may say so.
        Skip.If(!present && IsOn("DPFAIR_TEST_WITHOUT_SHARED"), reason);
        That(present, reason);
        return path;
    }

    public static string Program(params string[] names)
    {
        string path = Environment.GetEnvironmentVariable("PATH") ?? "";
        string ending = OperatingSystem.IsWindows() ? ".exe" : "";
        string found = path.Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name + ending)))
            .FirstOrDefault(File.Exists);
        That(found != null, $"{names[0]} is not on PATH");
        return found;
    }

    public static string Setting(string variable, string meaning)
    {
        string value = Environment.GetEnvironmentVariable(variable);
        That(!string.IsNullOrEmpty(value), $"{variable} is not set: it names {meaning}");
        return value;
    }

    private static bool IsOn(string variable) =>
        Environment.GetEnvironmentVariable(variable) is not (null or "" or "false" or "0");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "DpUnfairnessSql.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}

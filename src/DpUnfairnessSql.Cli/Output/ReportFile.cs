namespace DpUnfairnessSql.Cli.Output;

/// <summary>
/// Claims a place for the page before any budget is spent, and replaces an older page only with a
/// whole new one.
/// </summary>
internal sealed class ReportFile : IDisposable
{
    private readonly ClaimedFile _file;

    private ReportFile(string path)
    {
        string ending = Path.GetExtension(path);
        bool isHtml = ending.ToUpperInvariant() is ".HTML" or ".HTM";
        if (!isHtml && NamesFormat(ending))
        {
            throw Refusal(
                $"a report is a web page, so it cannot be a {ending} file. " +
                "Give a name that ends in .html, then open the page and print it, to paper or to PDF");
        }

        bool isOtherFile = File.Exists(path) && !isHtml;
        if (isOtherFile || Directory.Exists(path))
        {
            throw Refusal($"'{path}' exists and is not an .html file, so it is left alone");
        }

        Name = path;
        _file = new("--report", path);
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>Null if no page was asked for.</summary>
    public static ReportFile? Claim(string? path) => path is null ? null : new(path);

    public void Write(string html) => _file.Write(path => File.WriteAllText(path, html));

    public void Dispose() => _file.Dispose();

    // An ending such as .2025 or .v2 is only part of a name.
    private static bool NamesFormat(string ending) => ending.Length > 1 && ending[1..].All(char.IsAsciiLetter);

    private static CommandException Refusal(string cause) => CommandException.InArgument("--report", cause);
}

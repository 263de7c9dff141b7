namespace DpUnfairnessSql.Cli.Report;

/// <summary>Claims a place for the page before any budget is spent, and replaces an older page only with a whole new one.</summary>
internal sealed class ReportFile : IDisposable
{
    private readonly string _path;
    private readonly string _draft;

    public ReportFile(string path)
    {
        (_path, _draft) = (path, $"{path}.{Guid.NewGuid():N}.new");
        if (Directory.Exists(path) || (File.Exists(path) && Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM")))
        {
            throw UnfairnessException.InArgument("--report", $"'{path}' exists and is not an .html file, so it is left alone");
        }

        try
        {
            File.WriteAllText(_draft, "");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw UnfairnessException.InArgument("--report", $"cannot write '{path}': {(error is DirectoryNotFoundException ? "its folder does not exist" : error.Message)}");
        }
    }

    public void Write(string html)
    {
        File.WriteAllText(_draft, html);
        File.Move(_draft, _path, overwrite: true);
    }

    public void Dispose() => File.Delete(_draft);
}

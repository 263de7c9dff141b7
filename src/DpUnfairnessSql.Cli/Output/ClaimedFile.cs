namespace DpUnfairnessSql.Cli.Output;

/// <summary>A place that is proved writable before any budget is spent. It gets a whole file or none.</summary>
internal sealed class ClaimedFile : IDisposable
{
    private readonly string _path;
    private readonly string _draft;

    public ClaimedFile(string option, string path)
    {
        _path = path;
        _draft = Path.GetFullPath($"{path}.{Guid.NewGuid():N}.new");
        try
        {
            File.WriteAllText(_draft, "");
        }
        catch (DirectoryNotFoundException)
        {
            throw CommandException.InArgument(option, $"cannot write '{path}': its folder does not exist");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CommandException.InArgument(option, $"cannot write '{path}': {error.Message}");
        }
    }

    /// <param name="writeTo">Writes the whole file at the path that it is given.</param>
    public void Write(Action<string> writeTo)
    {
        writeTo(_draft);
        File.Move(_draft, _path, overwrite: true);
    }

    public void Dispose()
    {
        if (File.Exists(_draft))
        {
            File.Delete(_draft);
        }
    }
}

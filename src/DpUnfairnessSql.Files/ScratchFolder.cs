using System.Collections.Concurrent;

namespace DpUnfairnessSql.Files;

/// <summary>
/// A folder that only this user can read, for copies of private files. It goes when the run ends.
/// </summary>
internal sealed class ScratchFolder : IDisposable
{
    private static readonly ConcurrentDictionary<ScratchFolder, bool> Live = new();

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("dpfair-");
    private int _paths;

    public ScratchFolder() => Live[this] = true;

    /// <summary>Standard input can be read only once, but two tables may name it.</summary>
    public string? StandardInputCopy { get; set; }

    public static void DeleteAll()
    {
        foreach (ScratchFolder folder in Live.Keys)
        {
            folder.Dispose();
        }
    }

    public string NewPath() => Path.Combine(_folder.FullName, $"{_paths++}");

    public void Dispose()
    {
        if (Live.TryRemove(this, out _))
        {
            _folder.Delete(recursive: true);
        }
    }
}

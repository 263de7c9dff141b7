using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>The file that a snapshot is saved to.</summary>
internal sealed class SnapshotOutput : IDisposable
{
    private readonly ClaimedFile _file;
    private readonly bool _isParquet;

    /// <summary>Claims the path, before any budget is spent.</summary>
    public SnapshotOutput(string option, string path)
    {
        _isParquet = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PARQUET" => true,
            ".CSV" => false,
            _ => throw CommandException.InArgument(option, "give a name that ends in .csv or .parquet"),
        };

        // It may be the source, or a snapshot that was paid for.
        if (Path.Exists(path))
        {
            throw CommandException.InArgument(option, $"'{path}' exists, so it is left alone. Give another name");
        }

        Name = path;
        _file = new(option, path);
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public void Write(TakenSnapshot snapshot) => _file.Write(path => snapshot.Save(path, _isParquet));

    public void Dispose() => _file.Dispose();
}

using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Makes a path that SQL gives as a source the same table as <c>--table</c> would.</summary>
/// <param name="offer">Reads a file as a table.</param>
/// <param name="isTable">Whether the database has a table or view of this name.</param>
internal sealed class SourceFiles(Action<NamedTable> offer, Func<string, bool> isTable)
{
    private readonly Dictionary<string, (string Table, DateTime Written)> _offered = [];
    private int _count;

    /// <summary>A path that a query met before it was prepared, since the SQL computed it.</summary>
    public string? Unprepared { get; private set; }

    /// <summary>Says that this source names a table, even if a file has the same name.</summary>
    public void KeepAsTable(string source) => _offered[source] = (source, WrittenAt(source));

    public void Prepare(string source)
    {
        Unprepared = null;
        if (!NeedsReading(source))
        {
            return;
        }

        string path = PathOf(source);
        if (isTable(path))
        {
            KeepAsTable(source);
            return;
        }

        string table = $"file {++_count}: {Path.GetFileName(path)}";
        offer(new(table, path));
        _offered[source] = (SqlText.SourceOf(table), WrittenAt(source));
    }

    /// <summary>Runs while a query is bound, when the connection is busy and no file can be read.</summary>
    public string? TableFor(string source)
    {
        if (NeedsReading(source))
        {
            Unprepared = source;
            throw UsageException.InArgument("source", $"write the path '{source}' as a literal, or give it to --table");
        }

        return OfferedFor(source);
    }

    /// <summary>The table that stands for a source, if one does already. It does not look at the disk.</summary>
    public string? OfferedFor(string source) =>
        _offered.TryGetValue(source, out (string Table, DateTime) offered) ? offered.Table : null;

    private static string PathOf(string source) =>
        source is ['"', .. string quoted, '"'] ? quoted.Replace("\"\"", "\"") : source;

    private static DateTime WrittenAt(string source) => File.GetLastWriteTimeUtc(PathOf(source));

    // A bare word is a table's name, even where a folder happens to have it too.
    private bool NeedsReading(string source)
    {
        string path = PathOf(source);
        bool isBareWord = !path.AsSpan().ContainsAny(@"./\");
        bool isPattern = path.Contains('*') && !path.Contains("://");
        if (isBareWord || !(isPattern || Path.Exists(path)))
        {
            return false;
        }

        // An earlier statement may have written it anew.
        return !_offered.TryGetValue(source, out (string, DateTime Written) offered)
            || offered.Written != WrittenAt(source);
    }
}

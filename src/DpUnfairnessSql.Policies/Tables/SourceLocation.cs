using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Where a command's SOURCE is.</summary>
/// <param name="Plan">The plan that opens this source and no other file or server.</param>
/// <param name="TableName">Its table's name.</param>
/// <param name="Source">That name as the functions take it.</param>
internal sealed record SourceLocation(WorkspacePlan Plan, string TableName, string Source)
{
    /// <summary>Tries the named tables, a file, the database or the sample, then a folder.</summary>
    public static SourceLocation Find(string source, WorkspacePlan plan)
    {
        bool IsSource(string name) => SqlText.NameComparer.Equals(name, source);

        NamedTable[] files = [.. plan.Files.Where(table => IsSource(table.Name))];
        NamedTable[] remotes = [.. plan.Remotes.Where(table => IsSource(table.Name))];
        WorkspacePlan narrowed = plan with { Files = files, Remotes = remotes };
        if (files.Length > 0 || remotes.Length > 0)
        {
            return new(narrowed, source, SqlText.SourceOf(source));
        }

        if (source == InputFile.StandardInput || File.Exists(source))
        {
            return AtPath(source, narrowed);
        }

        bool isSample = plan.OffersSample && IsSource(WorkspacePlan.SampleName);
        if (isSample || plan.Database is not null)
        {
            return new(narrowed, source, source);
        }

        if (FileSet.Matches(source))
        {
            return AtPath(source, narrowed);
        }

        throw UsageException.InArgument("source", $"there is no file or table '{source}'");
    }

    /// <summary>An epsilon of 0 reads a snapshot whole, and a guarded source gives only noisy counts.</summary>
    public void RequireReadableAt(double epsilon)
    {
        if (epsilon == 0 && Plan.IsGuarded)
        {
            string remedy = Plan.Remotes.Count > 0
                ? "Export the snapshot from the server to a CSV or Parquet file, and name that file"
                : "A snapshot has no rows to guard, so read it unguarded";
            throw UsageException.InArgument("epsilon", $"0 reads a snapshot, but '{TableName}' is guarded", remedy);
        }
    }

    private static SourceLocation AtPath(string path, WorkspacePlan plan)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        var file = new NamedTable(path == InputFile.StandardInput ? "stdin" : name, path);
        return new(plan with { Files = [file] }, file.Name, SqlText.SourceOf(file.Name));
    }
}

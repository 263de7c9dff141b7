using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>A source's columns, or when guarded its published ones. The schema is public, so this is free.</summary>
internal static class SourceColumns
{
    public static IReadOnlyList<string> Of(MeasureCall call, WorkspacePlan plan, CancellationToken cancellation)
    {
        if (plan.Files.Any(file => IsStream(file.Location)))
        {
            throw UsageException.InArgument(
                "source", "* reads its source twice, first for the columns, and a pipe cannot. Save it to a file");
        }

        // The run that follows gives the same notes about the file.
        var silent = new RunContext(cancellation);
        bool hasPrivateSize = call.Options is { PrivateSize: true } or { Filter.Count: > 0 } or { Per.Count: > 0 };
        BudgetLedger neverCharged = BudgetLedger.InMemory(1, 0);
        var use = ColumnUse.ForSchema(hasPrivateSize, plan.FileSettings.ColumnNames);
        using var workspace = new Workspace(plan, use, neverCharged, silent);
        return workspace.Run("Listing columns", connection =>
            plan.IsGuarded ? Published(connection, call.TableName) : Described(new(connection, cancellation), call));
    }

    public static bool IsStream(string path)
    {
        if (path == InputFile.StandardInput || !File.Exists(path))
        {
            return path == InputFile.StandardInput;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return !file.CanSeek;
    }

    private static string[] Published(DuckDBConnection connection, string table)
    {
        ILookup<string, string> columns =
            connection.PublishedTables().ToLookup(column => column.TableName, column => column.ColumnName);
        string[] tables = [.. columns.Select(published => published.Key)];
        return [.. columns[Names.Resolve(table, tables, "source", "table", "that is published")]];
    }

    private static string[] Described(Database database, MeasureCall call) =>
        [.. database.Columns(SqlText.Table(call.Source)).Select(column => column.Name)];
}

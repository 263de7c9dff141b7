using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli;

/// <summary>Turns a guarded run's options into the tables that it publishes.</summary>
internal static class Publisher
{
    public static IEnumerable<PublishedTable> Tables(WorkspacePlan plan, DuckDBConnection owner)
    {
        // A later entry hides an earlier one of the same name, as a TEMP view hides a table.
        var sources = new Dictionary<string, TableSource>(Names.Comparer);
        foreach (object?[] row in new Database(owner, CancellationToken.None).Rows(
            "SELECT table_catalog, table_schema, table_name FROM information_schema.tables WHERE table_catalog IN (current_database(), 'temp') ORDER BY table_catalog = 'temp', 2, 3"))
        {
            sources[row[1] is "main" ? $"{row[2]}" : $"{row[1]}.{row[2]}"] = TableSource.DuckDb(owner, string.Join('.', row.Select(part => Names.Quote($"{part}"))));
        }

        foreach ((string name, string url) in plan.Remotes)
        {
            sources[name] = ServerTable.FromUrl(url);
        }

        string Known(string table, string option) => Names.Resolve(table, [.. sources.Keys], option, "table", "to publish");
        ILookup<string, string> weights = plan.Weights.ToLookup(weight => Known(weight.Table, "--weight"), weight => weight.Column);
        IEnumerable<(string Table, string[]? Columns)> chosen = plan.Published.Count > 0 ? plan.Published : sources.Keys.Select(table => (table, (string[]?)null));
        return chosen.Select(choice => (Name: Known(choice.Table, "--publish"), choice.Columns))
            .Select(table => new PublishedTable(table.Name, sources[table.Name]) { Columns = table.Columns, Weight = weights[table.Name].LastOrDefault() });
    }
}

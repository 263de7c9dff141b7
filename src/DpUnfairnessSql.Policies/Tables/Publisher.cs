using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Turns a guarded run's options into the tables that it publishes.</summary>
internal static class Publisher
{
    // TEMP comes last, so that a file's view hides a table of the same name, as it does in SQL.
    private const string LocalTablesSql = """
        SELECT table_catalog, table_schema, table_name
        FROM information_schema.tables
        WHERE table_catalog IN (current_database(), 'temp')
        ORDER BY table_catalog = 'temp', table_schema, table_name
        """;

    public static IEnumerable<PublishedTable> Tables(WorkspacePlan plan, DuckDBConnection owner)
    {
        Dictionary<string, TableSource> sources = LocalSources(owner);
        foreach (NamedTable remote in plan.Remotes)
        {
            sources[remote.Name] = ServerTable.FromUrl(remote.Location);
        }

        string[] names = [.. sources.Keys];
        Dictionary<string, string> weights = ByTable(plan.Weights, names, "weight");
        Dictionary<string, double> maxWeights = ByTable(plan.MaxWeights, names, "max_weight");
        ILookup<string, string> persons =
            plan.Persons.ToLookup(part => Resolve(part.Key, names, "person"), part => part.Value);
        string[] privateSizes = [.. plan.PrivateSizes.Select(table => Resolve(table, names, "private_size"))];

        PublishedTable Publish(TableChoice choice)
        {
            string name = Resolve(choice.Table, names, "publish");
            return new(choice.Alias ?? name, sources[name])
            {
                Columns = choice.Columns,
                Weight = weights.GetValueOrDefault(name),
                MaxWeight = maxWeights.TryGetValue(name, out double most) ? most : null,
                PersonColumns = persons.Contains(name) ? [.. persons[name].Distinct()] : null,
                PrivateSize = privateSizes.Contains(name),
                Bins = ByColumn(plan.Bins, name, names, "bins"),
                Labels = ByColumn(plan.Labels, name, names, "labels"),
                TimeZone = plan.TimeZone,
                AllowCustomMaxSat = plan.AllowsCustomMaxSat,
                IsForItsCurator = plan.IsForItsCurator,
            };
        }

        IEnumerable<TableChoice> everything = names.Select(name => new TableChoice(name, null));
        IEnumerable<TableChoice> chosen = plan.Published.Count > 0 ? plan.Published : everything;
        return chosen.Select(Publish);
    }

    private static Dictionary<string, TableSource> LocalSources(DuckDBConnection owner)
    {
        var database = new Database(owner, CancellationToken.None);
        var sources = new Dictionary<string, TableSource>(SqlText.NameComparer);
        foreach (object?[] row in database.Rows(LocalTablesSql))
        {
            string[] path = [.. row.Cast<string>()];
            (string schema, string table) = (path[1], path[2]);
            string name = schema == "main" ? table : $"{schema}.{table}";
            string source = string.Join('.', path.Select(SqlText.Identifier));
            sources[name] = TableSource.DuckDb(owner, source);
        }

        return sources;
    }

    private static Dictionary<string, T> ByTable<T>(
        IReadOnlyDictionary<string, T> settings, string[] tables, string option) =>
        settings.ToDictionary(named => Resolve(named.Key, tables, option), named => named.Value);

    /// <summary>One table's part of the settings that are given by TABLE.COLUMN.</summary>
    private static Dictionary<string, T> ByColumn<T>(
        IReadOnlyDictionary<string, T> settings, string table, string[] tables, string option) => settings
        .Where(named => TableOf(named.Key, tables, option) == table)
        .ToDictionary(named => named.Key[(table.Length + 1)..], named => named.Value);

    /// <summary>The table of TABLE.COLUMN. Either name may hold dots itself.</summary>
    private static string TableOf(string qualified, string[] tables, string option)
    {
        bool Qualifies(string table) => qualified.StartsWith($"{table}.", StringComparison.OrdinalIgnoreCase);

        return tables.Where(Qualifies).MaxBy(table => table.Length)
            ?? throw UsageException.InArgument(option, $"'{qualified}' is not TABLE.COLUMN for any table of this run");
    }

    private static string Resolve(string table, string[] known, string option) =>
        Names.Resolve(table, known, option, "table", "to publish");
}

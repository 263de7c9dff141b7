using System.Text.RegularExpressions;
using ClickHouse.Driver;

namespace DpUnfairnessSql.Servers;

/// <summary>What one ClickHouse server says of itself and of a table. None of it depends on the rows.</summary>
internal sealed partial class ClickHouseCatalog
{
    private const int SyntaxError = 62;
    private const int UnknownSetting = 115;

    private ClickHouseSettings? _settings;

    // Newer servers can add the shards' plans. Null once the server has proved too old for any EXPLAIN.
    private string? _explain = "EXPLAIN actions = 1, distributed = 1";

    /// <summary>Whether the table, or the local one under a Distributed table, merges rows of one key.</summary>
    public static async Task<bool> CollapsesRowsAsync(Visit visit)
    {
        Task<string> EngineOf(IReadOnlyList<string> table) =>
            LastValueAsync(visit, $"SELECT engine_full FROM system.tables WHERE {Naming(table, "name")}");

        string engine = await EngineOf(visit.Table.Parts).ConfigureAwait(false);
        if (DistributedEngine().Match(engine) is { Success: true, Groups: GroupCollection local })
        {
            engine = await EngineOf([local[1].Value, local[2].Value]).ConfigureAwait(false);
        }

        return CollapsingEngine().IsMatch(engine);
    }

    public async Task<ClickHouseSettings> SettingsAsync(Visit visit)
    {
        if (_settings is null)
        {
            string names = await LastValueAsync(visit, ClickHouseSettings.LookupSql).ConfigureAwait(false);
            _settings = names.Length > 0
                ? new(names.Split(' '))
                : throw new IOException("ClickHouse listed no settings.");
        }

        return _settings;
    }

    /// <summary>The name and type of each column that the user was granted.</summary>
    public async Task<List<string[]>> GrantedColumnsAsync(Visit visit)
    {
        ClickHouseSettings settings = await SettingsAsync(visit).ConfigureAwait(false);
        string sql = $"SELECT name, type FROM system.columns WHERE {Naming(visit.Table.Parts, "table")}";
        return await ClickHouseText.RowsAsync(visit, $"{sql} {settings.Clause}").ConfigureAwait(false);
    }

    /// <summary>
    /// Looks in a query's plan. Unlike system.row_policies, that needs no grant, follows views, and shows just the
    /// policies that apply to this user.
    /// </summary>
    public async Task<bool> HasRowPolicyAsync(Visit visit, string table)
    {
        const string WithoutShards = "EXPLAIN actions = 1";
        while (_explain is string explain)
        {
            try
            {
                string sql = $"{explain} SELECT 1 FROM {table}";
                List<string[]> steps = await ClickHouseText.RowsAsync(visit, sql).ConfigureAwait(false);
                return ShowsPolicy([.. steps.Select(step => step[0])]);
            }
            catch (ClickHouseServerException error) when (error.ErrorCode == SyntaxError)
            {
                _explain = null;
            }
            catch (ClickHouseServerException error) when (error.ErrorCode == UnknownSetting && explain != WithoutShards)
            {
                _explain = WithoutShards;
            }
        }

        return false;
    }

    private static bool ShowsPolicy(string[] steps)
    {
        // Under a Merge table, a policy is a filter without a name.
        IEnumerable<string> underMerge =
            steps.SkipWhile(step => !step.EndsWith("ReadFromMerge", StringComparison.Ordinal));
        return steps.Any(step => step.Contains("Row level filter") || step.Contains("Row-level security filter"))
            || underMerge.Any(step => step.Contains("filter column:", StringComparison.OrdinalIgnoreCase));
    }

    private static string Naming(IReadOnlyList<string> table, string nameColumn)
    {
        bool isQualified = table.Count > 1 && table[0].Length > 0;
        string database = isQualified ? Literal(table[0]) : "currentDatabase()";
        return $"database = {database} AND `{nameColumn}` = {Literal(table[^1])}";
    }

    private static string Literal(string text) => $"'{text.Replace(@"\", @"\\").Replace("'", @"\'")}'";

    private static async Task<string> LastValueAsync(Visit visit, string sql)
    {
        List<string[]> rows = await ClickHouseText.RowsAsync(visit, sql).ConfigureAwait(false);
        return rows is [.., string[] last] ? ClickHouseText.Decode(last[0]) ?? "" : "";
    }

    [GeneratedRegex(@"^Distributed\([^,]+, ['`]?([^,]*?)['`]?, ['`]?([^,]+?)['`]?[,)]")]
    private static partial Regex DistributedEngine();

    [GeneratedRegex(@"^\w*(Replacing|Collapsing|Summing|Aggregating|Coalescing|Graphite)MergeTree")]
    private static partial Regex CollapsingEngine();
}

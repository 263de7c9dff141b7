using ClickHouse.Driver;
using ClickHouse.Driver.ADO;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// Finds row policies in a query's plan. Unlike system.row_policies, that needs no grant, follows views, and shows
/// just those that apply to this user.
/// </summary>
internal sealed class ClickHouseRowPolicies
{
    private const int SyntaxError = 62;
    private const int UnknownSetting = 115;

    // Newer servers can add the shards' plans. Null once the server has proved too old for any EXPLAIN.
    private string? _explain = "EXPLAIN actions = 1, distributed = 1";

    public async Task<bool> ApplyToAsync(ClickHouseConnection connection, string table, CancellationToken cancellation)
    {
        const string WithoutShards = "EXPLAIN actions = 1";
        while (_explain is string explain)
        {
            List<string> steps = [];
            try
            {
                string sql = $"{explain} SELECT 1 FROM {table}";
                await ClickHouseText.QueryAsync(connection, sql, line => steps.Add(line[0]), cancellation)
                    .ConfigureAwait(false);
                return ShowsPolicy(steps);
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

    private static bool ShowsPolicy(List<string> steps)
    {
        // Under a Merge table, a policy is a filter without a name.
        IEnumerable<string> underMerge =
            steps.SkipWhile(step => !step.EndsWith("ReadFromMerge", StringComparison.Ordinal));
        return steps.Any(step => step.Contains("Row level filter") || step.Contains("Row-level security filter"))
            || underMerge.Any(step => step.Contains("filter column:", StringComparison.OrdinalIgnoreCase));
    }
}

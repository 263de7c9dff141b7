using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Servers.Comparing;
using DpUnfairnessSql.Sources;
using Npgsql;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// Has the server read the parts of a call that only it understands. A query on no rows would not evaluate them.
/// </summary>
internal sealed class PostgreSqlTrial(Visit visit, CountPlan plan)
{
    private readonly PostgreSqlComparisons _comparisons = new(plan.Zone);

    public async Task RequireReadableAsync(TableSchema schema)
    {
        foreach ((string name, ValueMatch match) in plan.Filter)
        {
            await RequireReadableAsync(schema[name], [.. match.Texts], "filter").ConfigureAwait(false);
        }

        foreach (CountedColumn column in plan.LabelColumns)
        {
            Recoding recoding = plan.RecodingOf(column.Name);
            if (recoding.Favorable is ValueMatch match)
            {
                string argument = recoding.MatchArgument;
                await RequireReadableAsync(schema[column.Name], [.. match.Texts], argument).ConfigureAwait(false);
            }
            else if (recoding is { Labels: not null, Bins: null })
            {
                string[] labels = [.. recoding.LabelValues.OfType<string>()];
                await RequireReadableAsync(schema[column.Name], labels, "labels").ConfigureAwait(false);
            }
            else if (recoding.Bins is not null && PostgreSqlComparisons.HoldsInstants(schema[column.Name]))
            {
                await RequireZoneAsync().ConfigureAwait(false);
            }
        }
    }

    private async Task RequireZoneAsync()
    {
        string sql = $"SELECT {_comparisons.OnClock("now()")}";
        if (!plan.Zone.IsUtc && !await SucceedsAsync(sql).ConfigureAwait(false))
        {
            throw Comparisons.UnknownZone("PostgreSQL", plan.Zone);
        }
    }

    private async Task RequireReadableAsync(SourceColumn column, string[] texts, string argument)
    {
        if (await CanCompareAsync(column, texts).ConfigureAwait(false))
        {
            return;
        }

        foreach (string text in texts)
        {
            if (!await CanCompareAsync(column, [text]).ConfigureAwait(false))
            {
                throw Comparisons.Misfit(column, text, argument);
            }
        }
    }

    private async Task<bool> CanCompareAsync(SourceColumn column, string[] texts)
    {
        if (_comparisons.Trial(column, texts) is not string trial)
        {
            return true;
        }

        return await SucceedsAsync($"""
            SELECT {trial}
            FROM (SELECT) AS one_row
            LEFT JOIN (SELECT {Names.Quote(column.Name)} FROM {visit.Table.Quoted} WHERE 1 = 0) AS no_rows ON true
            """).ConfigureAwait(false);
    }

    private async Task<bool> SucceedsAsync(string sql)
    {
        PostgresException? error = await PostgreSqlCatalog.ErrorOfAsync(visit, sql).ConfigureAwait(false);

        // Classes 22 and 23 are bad values. Some extensions call one a syntax error.
        return error?.SqlState switch
        {
            null => true,
            ['2', '2' or '3', ..] or PostgresErrorCodes.SyntaxError or PostgresErrorCodes.UndefinedFunction => false,
            _ => throw error,
        };
    }
}

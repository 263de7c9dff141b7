using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>
/// Summarises columns in one pass over a source. A file that was grouped as it was read is not
/// read again, since its view stands on the groups.
/// </summary>
internal sealed class ColumnSummaries(string source)
{
    private const string YearFirst = @"^\d{4}[-/]\d\d?[-/]\d\d?";
    private const string YearLast = @"^\d\d?[-/.]\d\d?[-/.]\d{4}";

    private readonly string _table = SqlText.Table(source);
    private readonly Dictionary<(string Column, string? Weight), ColumnSummary> _known = [];
    private ColumnSummary[]? _schema;

    /// <summary>An unknown column or weight is left for the measure to refuse.</summary>
    public IReadOnlyList<ColumnSummary> Of(Database database, string[] names, CountPlan plan)
    {
        _schema ??= Describe(database);
        string? weight = plan.People.Weight;
        if (weight is not null && !_schema.Any(column => Names.Comparer.Equals(column.Name, weight)))
        {
            return [];
        }

        ColumnSummary[] wanted = [.. _schema.Where(column => names.Contains(column.Name, Names.Comparer))];
        ColumnSummary[] unknown = [.. wanted.Where(column => !_known.ContainsKey((column.Name, weight)))];
        IReadOnlyList<object?[]> rows = unknown.Length > 0 ? database.Rows(SummariesSql(unknown, plan)) : [];
        foreach (ColumnSummary summary in unknown.Zip(rows, Filled))
        {
            _known[(summary.Name, weight)] = summary;
        }

        return [.. wanted.Select(column => _known[(column.Name, weight)])];
    }

    private static ColumnSummary Filled(ColumnSummary column, object?[] row) => column with
    {
        People = (double)row[1]!,
        Missing = (double)row[2]!,
        Labels = (long)row[3]!,
        LabelsWithoutPunctuation = (long)row[4]!,
        HoldsDates = row[5] is true,
        Least = row[6] as double?,
        Greatest = row[7] as double?,
        HasYearLast = row[8] is true,
        FirstDay = DayOf(row[9]),
        LastDay = DayOf(row[10]),
    };

    // Through text, since DuckDB has days that .NET lacks.
    private static DateOnly? DayOf(object? text) =>
        DateOnly.TryParseExact(text as string, "yyyy-MM-dd", out DateOnly day) ? day : null;

    private static string KeySql(ColumnSummary column, int position) =>
        $"{SqlText.Identifier(column.Name)} AS key_{position}";

    // GROUP BY follows a column's collation, as the measures do.
    private static string SummarySql(ColumnSummary column, int position, string zone)
    {
        string stem = column.Type == "VARCHAR" ? "rtrim(label, '.,;:!')" : "label";
        string number = column.IsNumeric ? "CAST(stem AS DOUBLE)" : "NULL";
        string time = column.Type == "TIMESTAMP WITH TIME ZONE" ? $"timezone({SqlText.Literal(zone)}, stem)" : "stem";
        string day = column.HasDateType ? $"CAST({time} AS DATE)" : "NULL";
        return $"""
            SELECT
                {position} AS position,
                coalesce(sum(people), 0),
                coalesce(sum(people) FILTER (stem IS NULL), 0),
                CAST(coalesce(sum(labels), 0) AS BIGINT),
                count(stem),
                bool_and(regexp_matches(CAST(stem AS VARCHAR), '{YearFirst}|{YearLast}')),
                min({number}),
                max({number}),
                bool_or(regexp_matches(CAST(stem AS VARCHAR), '{YearLast}')),
                CAST(min({day}) AS VARCHAR),
                CAST(max({day}) AS VARCHAR)
            FROM (
                SELECT {stem} AS stem, count(label) AS labels, sum(people) AS people
                FROM (
                    SELECT key_{position} AS label, sum(people) AS people
                    FROM __dpfair_cells
                    GROUP BY 1)
                GROUP BY 1)
            """;
    }

    private string SummariesSql(ColumnSummary[] columns, CountPlan plan)
    {
        string keys = string.Join(", ", columns.Select(KeySql));
        IEnumerable<string> each = columns.Select((column, position) => SummarySql(column, position, plan.TimeZone));
        string summaries = string.Join("\nUNION ALL\n", each);
        string people = plan.People.Weight is string weight ? SqlText.Identifier(weight) : "1";
        return $"""
            WITH __dpfair_cells AS MATERIALIZED (
                SELECT
                    * EXCLUDE (weight),
                    sum(if(weight >= 0, weight, 'NaN'::DOUBLE)) AS people
                FROM (SELECT {keys}, TRY_CAST({people} AS DOUBLE) AS weight FROM {_table})
                WHERE weight IS DISTINCT FROM 0
                GROUP BY ALL)
            FROM ({summaries})
            ORDER BY position
            """;
    }

    private ColumnSummary[] Describe(Database database)
    {
        try
        {
            return [.. database.Columns(_table).Select(column => new ColumnSummary(column.Name, column.Type))];
        }
        catch (DuckDBException error)
        {
            var problem = new Problem(ProblemCode.UnreadableSource, $"'{source}' does not exist or cannot be read");
            throw new UsageException(new Problem(problem) { Argument = "source" }, error);
        }
    }
}

using System.Data.Common;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Servers.Comparing;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// A server with window functions. It numbers the labels itself, so they follow its own equality and collations,
/// and only numbers cross the wire unless labels were asked for.
/// </summary>
internal abstract class WindowDialect(string product, Func<string, string> quote) : Dialect(product, quote)
{
    public abstract string CountAll { get; }

    /// <summary>The number of the bin past all others.</summary>
    protected abstract string Infinity { get; }

    public override async Task<TableSchema> DescribeAsync(Visit visit) =>
        new(await ColumnsAsync(visit, "*").ConfigureAwait(false));

    public override async Task<IReadOnlyList<CellList>> CountAsync(Visit visit, CountPlan plan, TableSchema schema)
    {
        string marker = $"/* dpfair {Guid.NewGuid():N} */";
        using DbCommand command = visit.Command($"{marker} {CountingSql(visit.Table, plan, schema)}");
        command.CommandTimeout = 0;
        bool[] isUnnamed = [.. plan.SpelledColumns(plan.Tallies[0]).Select(name => IsUnnamed(name, plan, schema))];

        static string? Shown(string? text, bool isUnnamed) => isUnnamed && text is not null ? Label.Unnamed : text;

        string?[] Read(DbDataReader reader) => plan.JoinsSpellings
            ? [.. ReadSpelling(reader).Zip(isUnnamed, Shown)]
            : ReadSpelling(reader);

        try
        {
            using DbDataReader reader = await command.ExecuteReaderAsync(visit.Cancellation).ConfigureAwait(false);
            return await CellReader.ReadAsync(reader, plan, Read, visit.Cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException error) when (error.InnerException is TimeoutException)
        {
            await CancelAgainAsync(visit, marker).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// One statement for all tallies, so that they see one state of the table where the server offers that.
    /// </summary>
    public string CountingSql(SourceName table, CountPlan plan, TableSchema schema) =>
        new WindowCountingSql(this, plan, schema).Over(TableSql(table));

    /// <summary>The counting query, which the server checks in full although it reads no row.</summary>
    public string RehearsalSql(SourceName table, CountPlan plan, TableSchema schema) =>
        new WindowCountingSql(this, plan, schema).Over($"{TableSql(table)} WHERE 1 = 0");

    public override Task RehearseAsync(Visit visit, CountPlan plan, TableSchema schema) =>
        plan.NeedingNames.FirstOrDefault(name => !schema[name].HasOneSpelling) is string unnamed
            ? throw UnfairnessException.Of(ProblemCode.UnfitColumn, "labels", unnamed, CountPlan.CannotName(unnamed))
            : visit.RunAsync(RehearsalSql(visit.Table, plan, schema));

    public override async Task<long> SumWeightsAsync(Visit visit, SourceColumn? weight, People people)
    {
        using DbCommand command = visit.Command($"""
            SELECT coalesce({ValueSql.SumOfWeights("weight")}, 0)
            FROM (
                SELECT {WindowCountingSql.Summable(UnitsSql(weight, people))} AS weight
                FROM {TableSql(visit.Table)}
            ) AS weights
            """);
        command.CommandTimeout = 0;
        return (long)(await command.ExecuteScalarAsync(visit.Cancellation).ConfigureAwait(false))!;
    }

    public SourceColumn ColumnOf(string name, string type)
    {
        string withoutSize = TypeName.WithoutSize(type);
        return new(name, type, IsNumeric(withoutSize))
        {
            IsDate = IsDate(withoutSize),
            HasOneSpelling = withoutSize
                is "tinyint" or "smallint" or "int" or "integer" or "bigint" or "boolean" or "bit" or "date" or "uuid",
        };
    }

    /// <summary>Called when the driver's own cancellation got no answer. The query starts with the marker.</summary>
    protected virtual Task CancelAgainAsync(Visit visit, string marker) => Task.CompletedTask;

    protected async Task<SourceColumn[]> ColumnsAsync(Visit visit, string selectList)
    {
        using DbCommand command = visit.Command($"SELECT {selectList} FROM {TableSql(visit.Table)} WHERE 1 = 0");
        using DbDataReader reader = await command.ExecuteReaderAsync(visit.Cancellation).ConfigureAwait(false);
        IEnumerable<int> places = Enumerable.Range(0, reader.FieldCount);
        return [.. places.Select(place => ColumnOf(reader.GetName(place), reader.GetDataTypeName(place)))];
    }

    // These servers raise an error where a double overflows or underflows.
    protected override string BinSql(SourceColumn column, Bins bins) =>
        bins.Width is double width && HoldsExtremes(column)
            ? ValueSql.BinWithoutOverflow(AsDouble(column), width, Infinity)
            : base.BinSql(column, bins);

    /// <summary>Whether the type has values so large or small that dividing by a width may leave the doubles.</summary>
    protected abstract bool HoldsExtremes(SourceColumn column);

    protected abstract bool IsNumeric(string type);

    protected abstract bool IsDate(string type);

    /// <summary>A key's text, in a form that no collation merges with another.</summary>
    public abstract string ExactSpelling(string key, string type);

    public abstract string SpellingToSend(string spelling);

    protected virtual string ReadText(DbDataReader reader, int column) => reader.GetString(column);

    public abstract string FirstRows(long count, string relation);

    private static bool IsUnnamed(string column, CountPlan plan, TableSchema schema) =>
        plan.RecodingOf(column) == Recoding.None
        && !plan.Segments.Contains(column, Names.Comparer)
        && !schema[column].HasOneSpelling;

    private string?[] ReadSpelling(DbDataReader reader)
    {
        IEnumerable<int> columns = Enumerable.Range(0, reader.FieldCount).Skip(CellReader.FirstSpellingColumn);
        return [.. columns.Select(column => reader.IsDBNull(column) ? null : ReadText(reader, column))];
    }
}

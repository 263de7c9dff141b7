using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Servers.Comparing;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers;

internal enum Failure
{
    Other,
    Connection,
    Certificate,
    Login,
    NoSuchTable,
    Permission,
    ReadOnly,
    CannotGroup,
}

/// <summary>How to count on one kind of server.</summary>
internal abstract class Dialect(string product, Func<string, string> quote)
{
    public string Product { get; } = product;

    protected Func<string, string> Quote { get; } = quote;

    public string TableSql(SourceName table) => string.Join('.', table.Parts.Select(Quote));

    public abstract Task<TableSchema> DescribeAsync(Visit visit);

    /// <inheritdoc cref="TableSource.FindRowPolicy"/>
    public abstract Task<string?> FindRowPolicyAsync(Visit visit);

    public abstract Task<IReadOnlyList<CellList>> CountAsync(Visit visit, CountPlan plan, TableSchema schema);

    /// <summary>Runs a plan's query on no rows.</summary>
    public abstract Task RehearseAsync(Visit visit, CountPlan plan, TableSchema schema);

    public abstract Task<long> SumWeightsAsync(Visit visit, SourceColumn? weight, People people);

    /// <summary>What went wrong, and the server's code for it. Its message may quote a row or a password.</summary>
    public abstract (Failure Failure, string? Code) Classify(Exception error);

    /// <summary>What to group by for one of a plan's columns. For an amount, the favored share to sum.</summary>
    public string KeySql(CountPlan plan, TableSchema schema, string name)
    {
        SourceColumn column = schema[name];
        Recoding recoding = plan.RecodingOf(name);
        Comparisons comparisons = ComparisonsIn(plan.Zone);
        if (recoding.Favorable is ValueMatch favorable)
        {
            return $"CASE WHEN {comparisons.Matches(column, favorable, recoding.MatchArgument)} THEN 1 ELSE 0 END";
        }

        if (recoding.MaxValue is double cap)
        {
            return AmountSql.ShareByCases(AsAmount(column), cap);
        }

        string? bin = recoding.Bins switch
        {
            { Period: DatePeriod period } => comparisons.DateBin(column, period),
            Bins bins => BinSql(column, bins),
            null => null,
        };
        if (recoding.Labels is not null)
        {
            return comparisons.LabelKey(column, recoding.LabelValues, bin);
        }

        return bin ?? AsLabel(column);
    }

    /// <summary>How the plan's rows are weighed.</summary>
    public RowWeight WeightOf(CountPlan plan, TableSchema schema)
    {
        Comparisons comparisons = ComparisonsIn(plan.Zone);

        // A product, because AND would skip its later tests where the first ones settle it.
        IEnumerable<string> marks = plan.Filter.Select(each =>
            $"CASE WHEN {comparisons.Matches(schema[each.Key], each.Value, "filter")} THEN 1 ELSE 0 END");
        if (plan.AmountColumn is string name)
        {
            string amount = AsAmount(schema[name]);
            marks = marks.Append($"CASE WHEN {amount} IS NULL OR {IsNaN(amount)} THEN 0 ELSE 1 END");
        }

        return new()
        {
            Kept = plan.DropsRows ? string.Join(" * ", marks) : null,
            Units = plan.People.Weight is string weight ? UnitsSql(schema[weight], plan.People) : null,
            Person = plan.People.Id?.Select(part => AsLabel(schema[part])).ToArray(),
        };
    }

    protected string UnitsSql(SourceColumn? weight, People people)
    {
        if (weight is null)
        {
            return "1";
        }

        string value = AsWeight(weight);
        return ValueSql.Units(value, people, IsNaN(value));
    }

    protected virtual string AsWeight(SourceColumn column) => AsDouble(column);

    protected virtual string AsAmount(SourceColumn column) => AsDouble(column);

    protected abstract Comparisons ComparisonsIn(Zone zone);

    protected abstract string AsDouble(SourceColumn column);

    protected abstract string IsNaN(string value);

    /// <summary>The column in a form that the server can group by.</summary>
    protected abstract string AsLabel(SourceColumn column);

    protected virtual string BinSql(SourceColumn column, Bins bins)
    {
        string value = AsDouble(column);
        return ValueSql.Bin(value, bins, IsNaN(value));
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using ClickHouse.Driver;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Servers.Comparing;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// ClickHouse has no collations and, in older versions, no window functions. So labels come back with the counts, and
/// are numbered here.
/// </summary>
internal sealed partial class ClickHouseDialect() : Dialect("ClickHouse", QuoteName)
{
    private static readonly TimeSpan DescribeTimeout = TimeSpan.FromSeconds(30);

    private readonly ClickHouseCatalog _catalog = new();

    public override async Task<TableSchema> DescribeAsync(Visit visit)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(visit.Cancellation);
        patience.CancelAfter(DescribeTimeout);
        Visit brief = visit with { Cancellation = patience.Token };
        List<string[]> columns;
        try
        {
            string sql = $"DESCRIBE TABLE {TableSql(visit.Table)}";
            columns = await ClickHouseText.RowsAsync(brief, sql).ConfigureAwait(false);
        }
        catch (ClickHouseServerException error) when (FailureOf(error.ErrorCode) == Failure.Permission)
        {
            // DESCRIBE needs a grant on every column.
            columns = await _catalog.GrantedColumnsAsync(brief).ConfigureAwait(false);
            if (columns.Count == 0)
            {
                throw;
            }
        }

        return new([.. columns.Select(ColumnOf)]);
    }

    public override async Task<string?> FindRowPolicyAsync(Visit visit)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(visit.Cancellation);
        patience.CancelAfter(DescribeTimeout);
        Visit brief = visit with { Cancellation = patience.Token };
        bool applies = await _catalog.HasRowPolicyAsync(brief, TableSql(visit.Table)).ConfigureAwait(false);
        return applies ? "a ClickHouse row policy applies to this user" : null;
    }

    public override async Task RehearseAsync(Visit visit, CountPlan plan, TableSchema schema)
    {
        IEnumerable<string> columns = plan.LabelColumns.Select(column => column.Name);
        ClickHouseGrouping grouping = GroupingBy(columns, plan, schema) with { ReadsRows = false };
        try
        {
            await GroupAsync(visit, grouping, _ => { }).ConfigureAwait(false);
        }
        catch (ClickHouseServerException error) when (FailureOf(error.ErrorCode) == Failure.Connection)
        {
            throw new SourceUnavailableException(
                $"the ClickHouse server cannot reach one of its shards (code {error.ErrorCode})", error);
        }
        catch (ClickHouseServerException error) when (error.Message.Contains($"load time zone {plan.Zone.Name}"))
        {
            throw Comparisons.UnknownZone(Product, plan.Zone);
        }
    }

    public override async Task<IReadOnlyList<CellList>> CountAsync(Visit visit, CountPlan plan, TableSchema schema)
    {
        List<CellList> tallies = [];
        foreach (Tally tally in plan.Tallies)
        {
            var cells = new ClickHouseCells(plan, tally);
            ClickHouseGrouping grouping = GroupingBy([.. tally.Criterion.Columns, .. plan.Segments], plan, schema);
            await GroupAsync(visit, grouping, cells.Add).ConfigureAwait(false);
            tallies.Add(cells.Cells);
        }

        return tallies;
    }

    public override async Task<long> SumWeightsAsync(Visit visit, SourceColumn? weight, People people)
    {
        long sum = 0;
        void ReadSum(string[] fields) => sum = long.Parse(fields[^1], CultureInfo.InvariantCulture);

        // Totals need a key, and this one is the same in every row.
        var grouping = new ClickHouseGrouping(["materialize(0)"], new() { Units = UnitsSql(weight, people) }, 1);
        await GroupAsync(visit, grouping, ReadSum).ConfigureAwait(false);
        return sum;
    }

    public override (Failure, string?) Classify(Exception error) => error switch
    {
        ClickHouseServerException { ErrorCode: int code } => (FailureOf(code), $"{code}"),
        HttpRequestException or IOException or OperationCanceledException => (Failure.Connection, null),
        _ => (Failure.Other, null),
    };

    protected override Comparisons ComparisonsIn(Zone zone) => new ClickHouseComparisons(Quote, zone);

    // Through its text, a Float32 0.7 becomes the double 0.7 and not 0.699999988.
    protected override string AsDouble(SourceColumn column)
    {
        bool needsText = column.Type.Contains("Float32") || column.Type.Contains("Decimal");
        string value = Quote(column.Name);
        return needsText ? $"toFloat64OrZero(toString({value}))" : $"toFloat64({value})";
    }

    // Old servers' logic mishandles NULL, which is as bad a weight as -1.
    protected override string AsWeight(SourceColumn column) => $"ifNull({AsDouble(column)}, -1)";

    protected override string AsAmount(SourceColumn column) => $"ifNull({AsDouble(column)}, nan)";

    protected override string IsNaN(string value) => $"isNaN({value})";

    protected override string BinSql(SourceColumn column, Bins bins)
    {
        string bin = base.BinSql(column, bins);
        return bins.Width is null ? bin : OneZeroAndNaN(bin, "toFloat64");
    }

    protected override string AsLabel(SourceColumn column)
    {
        string value = Quote(column.Name);
        if (column.IsNumeric && column.Type.Contains("Float"))
        {
            return OneZeroAndNaN(value, column.Type.Contains("Float32") ? "toFloat32" : "toFloat64");
        }

        // A local time can name two instants.
        return ClickHouseType.Of(column.Type).HoldsInstants ? $"toString({value}, 'UTC')" : value;
    }

    private static string QuoteName(string name) => $"`{name.Replace(@"\", @"\\").Replace("`", @"\`")}`";

    // ClickHouse groups floats by their bits. Adding zero turns -0.0 into 0.0.
    private static string OneZeroAndNaN(string value, string toFloat) =>
        $"{toFloat}(if(isNaN({value}), nan, {value} + 0))";

    private static SourceColumn ColumnOf(string[] described)
    {
        string name = ClickHouseText.Decode(described[0])!;
        string type = ClickHouseText.Decode(described[1])!;

        // An Enum's type lists its labels, which may have been taken from the rows.
        return new(name, type.Contains("Enum") ? "Enum" : type, NumericType().IsMatch(type))
        {
            IsDate = ClickHouseType.Of(type).IsDate,
        };
    }

    private static Failure FailureOf(int code) => code switch
    {
        3 or 32 or 198 or 209 or 210 or 279 or 394 => Failure.Connection,
        192 or 193 or 194 or 195 or 516 => Failure.Login,
        60 or 81 => Failure.NoSuchTable,
        291 or 497 => Failure.Permission,
        164 or 452 => Failure.ReadOnly,
        43 or 44 => Failure.CannotGroup,
        _ => Failure.Other,
    };

    [GeneratedRegex(@"^(LowCardinality\(|Nullable\()*(U?Int\d+|Float\d+|Decimal)")]
    private static partial Regex NumericType();

    private ClickHouseGrouping GroupingBy(IEnumerable<string> columns, CountPlan plan, TableSchema schema)
    {
        string[] KeysOf(IEnumerable<string> names) => [.. names.Select(name => KeySql(plan, schema, name))];

        IEnumerable<string> others = plan.LabelColumns.Select(column => column.Name).Except(columns, Names.Comparer);
        return new(KeysOf(columns), WeightOf(plan, schema), plan.MaxCells + 1L)
        {
            OtherKeys = KeysOf(others),
            People = plan.People,
            AmountPlace = columns.ToList().FindIndex(name => Names.Comparer.Equals(name, plan.AmountColumn)),
        };
    }

    /// <summary>Hands on each group's keys and people, and throws unless the answer was whole.</summary>
    private async Task GroupAsync(Visit visit, ClickHouseGrouping grouping, Action<string[]> onGroup)
    {
        ClickHouseSettings settings = await _catalog.SettingsAsync(visit).ConfigureAwait(false);
        bool needsFinal = grouping.ReadsRows
            && !settings.AppliesFinal
            && await ClickHouseCatalog.CollapsesRowsAsync(visit).ConfigureAwait(false);
        string source = needsFinal ? $"{TableSql(visit.Table)} FINAL" : TableSql(visit.Table);
        string sql = grouping.ToSql(source, settings);

        var answer = new ClickHouseAnswer(grouping.Keys.Length + 2, onGroup);
        await ClickHouseText.QueryAsync(visit, sql, answer.Add).ConfigureAwait(false);
        answer.RequireWhole(mayBeBlank: !grouping.ReadsRows || !settings.HasOffset);
    }
}

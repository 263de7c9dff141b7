using System.Data.Common;
using System.Text.RegularExpressions;
using ClickHouse.Driver;
using ClickHouse.Driver.ADO;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Servers;

/// <summary>ClickHouse has no collations and, in older versions, no window functions. So labels come back with the counts, and are numbered here.</summary>
internal sealed partial class ClickHouseDialect() : Dialect("ClickHouse")
{
    // A user's profile can tell the server to return what it has so far, or to leave out a shard.
    private const string WholeOrNothing = "skip_unavailable_shards = 0, read_overflow_mode = 'throw', group_by_overflow_mode = 'throw', " +
        "result_overflow_mode = 'throw', timeout_overflow_mode = 'throw'";

    private static readonly TimeSpan DescribeTimeout = TimeSpan.FromSeconds(30);

    public override async Task<IReadOnlyList<SourceColumn>> DescribeAsync(DbConnection connection, SourceName table, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(DescribeTimeout);
        List<SourceColumn> columns = [];
        await ClickHouseText.QueryAsync((ClickHouseConnection)connection, $"DESCRIBE TABLE {TableSql(table)}", fields =>
        {
            string type = ClickHouseText.Decode(fields[1])!;

            // An Enum's type lists its labels, which may have been taken from the rows.
            columns.Add(new(ClickHouseText.Decode(fields[0])!, type.Contains("Enum") ? "Enum" : type, NumericType().IsMatch(type)));
        }, patience.Token).ConfigureAwait(false);
        return columns;
    }

    public override async Task<IReadOnlyList<CellList>> CountAsync(DbConnection connection, SourceName table, CountOrder order, CancellationToken cancellation)
    {
        List<CellList> tallies = [];
        foreach (Tally tally in order.Request.Tallies)
        {
            var collector = new ClickHouseCells(tally.Criterion, order.Request.NeedsLabels, order.MaxCells);
            await ClickHouseText.QueryAsync((ClickHouseConnection)connection, CountingSql(table, order, tally.Criterion), collector.Add, cancellation).ConfigureAwait(false);
            tallies.Add(collector.Finish());
        }

        return tallies;
    }

    public override (Failure, string?) Classify(Exception error) => error switch
    {
        ClickHouseServerException { ErrorCode: int code } => (code switch
        {
            3 or 32 or 198 or 209 or 210 or 279 or 394 => Failure.Connection,
            192 or 193 or 194 or 195 or 516 => Failure.Login,
            60 or 81 => Failure.NoSuchTable,
            164 or 291 or 497 => Failure.Permission,
            _ => Failure.Other,
        }, $"{code}"),
        HttpRequestException or IOException or OperationCanceledException => (Failure.Connection, null),
        _ => (Failure.Other, null),
    };

    protected override string Quote(string name) => $"`{name.Replace(@"\", @"\\").Replace("`", @"\`")}`";

    // Through its text, a Float32 0.7 becomes the double 0.7 and not 0.699999988.
    protected override string AsDouble(SourceColumn column) =>
        column.Type.Contains("Float32") || column.Type.Contains("Decimal") ? $"toFloat64(toString({Quote(column.Name)}))" : $"toFloat64({Quote(column.Name)})";

    protected override string IsNaN(string value) => $"isNaN({value})";

    // ClickHouse groups floats by their bits, so -0.0 is made 0.0. A local time can name two instants.
    protected override string AsLabel(SourceColumn column) =>
        column.IsNumeric && column.Type.Contains("Float") ? $"({Quote(column.Name)} + 0)"
        : TimeType().IsMatch(column.Type) ? $"toString({Quote(column.Name)}, 'UTC')"
        : Quote(column.Name);

    [GeneratedRegex(@"^(LowCardinality\(|Nullable\()*(U?Int\d+|Float\d+|Decimal)")]
    private static partial Regex NumericType();

    [GeneratedRegex(@"^(LowCardinality\(|Nullable\()*DateTime")]
    private static partial Regex TimeType();

    /// <summary>The GROUP BY stands directly on the table: over a subquery, a Distributed table would ship its rows.</summary>
    private string CountingSql(SourceName table, CountOrder order, Criterion criterion)
    {
        string keys = string.Join(", ", criterion.Columns.Select((name, index) => $"{KeySql(order, name)} AS __dpfair_key{index}"));
        string groups = string.Join(", ", criterion.Columns.Select((_, index) => $"__dpfair_key{index}"));
        string? weight = WeightSql(order) is string value ? $"assumeNotNull({value})" : null;

        // An integer sum wraps in silence, so a float sum tells first whether it would.
        string people = weight is null ? "count()"
            : $"multiIf(min({weight}) < 0, toInt64(-1), sum({weight}) > 1e18, toInt64({ValueSql.TooManyRows}), sum(toInt64({weight})))";
        return $"SELECT {keys}, {people} FROM {TableSql(table)}{(weight is null ? "" : $" WHERE {weight} != 0")} " +
            $"GROUP BY {groups} WITH TOTALS LIMIT {order.MaxCells + 1L} SETTINGS {WholeOrNothing}";
    }
}

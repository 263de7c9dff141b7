using System.Data.Common;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Servers;

internal enum Failure
{
    Other,
    Connection,
    Login,
    NoSuchTable,
    Permission,
}

/// <summary>How to count on one kind of server.</summary>
internal abstract class Dialect(string product)
{
    public string Product { get; } = product;

    public string TableSql(SourceName table) => string.Join('.', table.Parts.Select(Quote));

    public abstract Task<IReadOnlyList<SourceColumn>> DescribeAsync(DbConnection connection, SourceName table, CancellationToken cancellation);

    public abstract Task<IReadOnlyList<CellList>> CountAsync(DbConnection connection, SourceName table, CountOrder order, CancellationToken cancellation);

    /// <summary>What went wrong, and the server's code for it. A server's message may quote a row or a password, so it is never used.</summary>
    public abstract (Failure Failure, string? Code) Classify(Exception error);

    protected abstract string Quote(string name);

    protected abstract string AsDouble(SourceColumn column);

    protected abstract string IsNaN(string value);

    /// <summary>The column in a form that the server can group by.</summary>
    protected abstract string AsLabel(SourceColumn column);

    protected string KeySql(CountOrder order, string name) => order.Request.Bins.TryGetValue(name, out Bins? bins)
        ? ValueSql.Bin(AsDouble(order.Column(name)), bins, IsNaN(AsDouble(order.Column(name))))
        : AsLabel(order.Column(name));

    protected string? WeightSql(CountOrder order) => order.Request.Weight is string name ? ValueSql.Weight(AsDouble(order.Column(name))) : null;
}

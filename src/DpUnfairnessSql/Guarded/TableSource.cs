using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Guarded;
using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql;

internal sealed record SourceColumn(string Name, string Type, bool IsNumeric);

/// <summary>A request, with what its column names stand for in the source.</summary>
internal sealed record CountOrder(Request Request, Func<string, SourceColumn> Column, int MaxCells);

/// <summary>A failure whose message was written here, from public facts alone, so that an analyst may read it.</summary>
internal sealed class SourceUnavailableException(string message, Exception? cause = null) : UnfairnessException(message, cause);

/// <summary>A private table that a guarded session can count. The DpUnfairnessSql.Servers package has the ones on servers.</summary>
public abstract class TableSource
{
    private protected TableSource()
    {
    }

    internal virtual bool HasRowOrder => false;

    /// <summary>A table, view or file that the curator's connection can read. Leave that connection open, and idle while the session counts.</summary>
    public static TableSource DuckDb(DuckDBConnection connection, string source) => new DuckDbSource(connection, new SourceName(source));

    /// <summary>Reads the schema and no rows, so it also shows, free of charge, that the source can be reached.</summary>
    internal abstract Task<IReadOnlyList<SourceColumn>> DescribeAsync(CancellationToken cancellation);

    /// <summary>Gives every tally whole, or throws.</summary>
    internal abstract Task<IReadOnlyList<CellList>> CountAsync(CountOrder order, CancellationToken cancellation);
}

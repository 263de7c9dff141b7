using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Sources;
using DuckDB.NET.Data;

namespace DpUnfairnessSql;

/// <summary>A private table that a guarded session can count.</summary>
/// <remarks>The DpUnfairnessSql.Servers package has the ones on servers.</remarks>
public abstract class TableSource
{
    private protected TableSource()
    {
    }

    internal virtual bool HasRowOrder => false;

    /// <summary>A table, view or file that the curator's connection can read.</summary>
    /// <remarks>Leave that connection open, and idle while the session counts.</remarks>
    public static TableSource DuckDb(DuckDBConnection connection, string source) =>
        new DuckDbSource(connection, new SourceName(source));

    /// <summary>
    /// Reads the schema and no rows, so it also shows, free of charge, that the source can be reached.
    /// </summary>
    internal abstract TableSchema Describe(CancellationToken cancellation);

    /// <summary>
    /// Says what keeps some rows from this reader, if anything does. It picks them by what they hold, so the number of
    /// the rest is private.
    /// </summary>
    internal virtual string? FindRowPolicy(CancellationToken cancellation) => null;

    /// <summary>
    /// Tries a plan on no rows, so that a failure which does not depend on them is found free of charge. It throws
    /// <see cref="SourceUnavailableException"/> with the cause.
    /// </summary>
    internal abstract void Rehearse(CountPlan plan, TableSchema schema, CancellationToken cancellation);

    /// <summary>
    /// The units in a column of weights, negative if one is bad. Without a column, each row weighs 1.
    /// </summary>
    internal abstract long SumWeights(SourceColumn? weight, People people, CancellationToken cancellation);

    /// <summary>Gives every tally whole, or throws. The schema says what the plan's names stand for.</summary>
    internal abstract IReadOnlyList<CellList> Count(CountPlan plan, TableSchema schema, CancellationToken cancellation);
}

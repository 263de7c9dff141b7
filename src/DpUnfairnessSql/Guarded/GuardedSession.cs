using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Guarded;
using DpUnfairnessSql.Native;
using DuckDB.NET.Data;

namespace DpUnfairnessSql;

/// <summary>
/// A locked DuckDB instance for an analyst's SQL. It has the unfairness functions over the published tables, and none
/// of their rows.
/// </summary>
public sealed class GuardedSession : IDisposable
{
    /// <summary>Reads the tables' schemas, checks their weights, and opens the analyst's instance.</summary>
    /// <exception cref="UnfairnessException">There is no ledger, or a table cannot be published as given.</exception>
    public GuardedSession(IEnumerable<PublishedTable> tables, UnfairnessOptions options)
    {
        if (options.Ledger is null)
        {
            throw UnfairnessException.InArgument(
                "ledger",
                "a guarded session needs a cap on the privacy budget, " +
                "or repeated queries would average the noise away");
        }

        Publication[] publications = [.. tables.Select(table => new Publication(table))];
        RequireDistinctNames(publications);
        WarnOfRowPolicies(publications, options.Warn);
        TablesOfPrivateSize = [.. publications.Where(table => table.HasPrivateSize).Select(table => table.Name)];
        ResponseDelay.WarmUp();

        Connection = new DuckDBConnection("Data Source=:memory:");
        Connection.Open();
        Registry.Register(Connection, options, chosen => new GuardedFunctions(publications, chosen, OnRefusal));
        nint handle = Connection.NativeConnection.DangerousGetHandle();
        Interop.Execute(handle, Signposts.Sql(publications));
        Interop.Execute(handle, FunctionSet.Script("guarded.sql"));
    }

    /// <summary>For the curator's log: the cause of a refusal that depends on the data.</summary>
    /// <remarks>It may quote private values.</remarks>
    public event EventHandler<Exception>? Refused;

    /// <summary>Runs the analyst's SQL.</summary>
    /// <remarks>Give analysts a way to send it text, not this object: code in this process is not confined.</remarks>
    public DuckDBConnection Connection { get; }

    /// <summary>
    /// The tables that were published with <see cref="PublishedTable.PrivateSize"/>, or that have a row policy.
    /// </summary>
    public IReadOnlyList<string> TablesOfPrivateSize { get; }

    /// <summary>Closes the analyst's instance. The curator's connections stay open.</summary>
    public void Dispose() => Connection.Dispose();

    private static void RequireDistinctNames(IEnumerable<Publication> publications)
    {
        var names = new HashSet<string>(Names.Comparer);
        foreach (Publication table in publications)
        {
            if (!names.Add(table.Name))
            {
                throw UnfairnessException.InArgument("table", $"'{table.Name}' is published twice");
            }
        }
    }

    private static void WarnOfRowPolicies(IEnumerable<Publication> publications, Action<Problem> warn)
    {
        foreach (Publication table in publications.Where(table => table.RowPolicy is not null))
        {
            Phrase cause = $"'{table.Name}': {table.RowPolicy}. Results cover only the rows that it lets through, " +
                $"and their number is kept private.";
            warn(new(ProblemCode.SourceReading, cause) { Severity = Severity.Warning });
        }
    }

    private void OnRefusal(Exception cause) => Refused?.Invoke(this, cause);
}

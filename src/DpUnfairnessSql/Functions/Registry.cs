using System.Data;
using DpUnfairnessSql.Native;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Functions;

/// <summary>
/// Gives each database instance one set of functions. In DuckDB the last registration would win, and its budget too.
/// </summary>
internal static class Registry
{
    private static readonly Lock Gate = new();

    // DuckDB holds each set alive for as long as its instance is open.
    private static readonly List<WeakReference<FunctionSet>> Sets = [];

    public static void Register(
        DuckDBConnection connection, UnfairnessOptions? options, Func<UnfairnessOptions, FunctionSet> create)
    {
        if (connection.State != ConnectionState.Open)
        {
            throw new InvalidOperationException("Open the connection before registering the unfairness functions.");
        }

        DuckDbApi.UseBundledLibrary();
        nint handle = connection.NativeConnection.DangerousGetHandle();
        lock (Gate)
        {
            Sets.RemoveAll(set => !set.TryGetTarget(out _));
            if (!FunctionSet.AreRegistered(handle))
            {
                FunctionSet created = create(options ?? new());
                created.Register(handle);
                Sets.Add(new(created));
            }
            else if (options is not null)
            {
                (Find(connection) ?? throw FromExtension()).Adopt(options);
            }
        }

        Interop.Execute(handle, FunctionSet.Script("macros.sql"));
        WidenDirectGrouping(connection);
    }

    /// <summary>Null if the database has no functions, or has those of the loadable extension.</summary>
    public static FunctionSet? Find(DuckDBConnection connection)
    {
        using var command = new DuckDBCommand(FunctionSet.IdSql, connection);
        object? id;
        try
        {
            id = command.ExecuteScalar();
        }
        catch (DuckDBException)
        {
            return null;
        }

        lock (Gate)
        {
            IEnumerable<FunctionSet?> alive = Sets.Select(set => set.TryGetTarget(out FunctionSet? live) ? live : null);
            return alive.FirstOrDefault(set => set?.Id.Equals(id) is true);
        }
    }

    /// <summary>
    /// DuckDB groups small integers by direct indexing only while the keys fit in 12 bits. One criterion's do, but a
    /// set's often do not, and reading the source once would then be slower than four times. At 18 bits a table of
    /// counts takes 2 MB a thread, and much wider ones are slower than separate scans. A user's own value stays.
    /// </summary>
    private static void WidenDirectGrouping(DuckDBConnection connection)
    {
        const string IsOursToSet = """
            SELECT current_setting('perfect_ht_threshold') = 12 AND NOT current_setting('lock_configuration')
            """;
        using var command = new DuckDBCommand(IsOursToSet, connection);
        if (command.ExecuteScalar() is true)
        {
            command.CommandText = "SET SESSION perfect_ht_threshold = 18";
            command.ExecuteNonQuery();
        }
    }

    private static UnfairnessException FromExtension() => UnfairnessException.InArgument(
        "options",
        "this database got its unfairness functions from the loadable extension, whose settings stay in force");
}

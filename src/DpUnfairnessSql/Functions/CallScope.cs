using System.Collections.Concurrent;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Functions;

/// <summary>
/// Carries a C# caller's cancellation into the functions, and their exceptions back out, past DuckDB, which keeps only
/// a message. DuckDB binds a query on the caller's thread, so the plan can note the scope for the threads that run it.
/// </summary>
internal sealed class CallScope
{
    private static readonly ConcurrentDictionary<string, CallScope> Running = new();

    [ThreadStatic]
    private static CallScope? _current;

    private readonly CancellationToken _cancellation;
    private UnfairnessException? _error;

    private CallScope(CancellationToken cancellation) => _cancellation = cancellation;

    public static string? CurrentId => _current?.Id;

    /// <summary>The current scope's id as SQL, for a plan to hand to the function that runs later.</summary>
    public static string CurrentIdSql => SqlText.Literal(CurrentId ?? "");

    private string Id { get; } = Guid.NewGuid().ToString("N");

    public static T Run<T>(DuckDBConnection connection, Func<T> query, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        CallScope? outer = _current;
        var scope = new CallScope(cancellation);
        Running[scope.Id] = _current = scope;

        // DuckDB forgets an interrupt that comes between two of its steps, so it is repeated until the query ends.
        var interrupts = new Timer(_ => connection.NativeConnection.Interrupt());
        CancellationTokenRegistration registration = cancellation.Register(() => interrupts.Change(0, 20));
        try
        {
            return query();
        }
        catch (Exception error) when (cancellation.IsCancellationRequested && IsInterruption(error))
        {
            throw new OperationCanceledException(cancellation);
        }
        catch (DuckDBException) when (scope._error is not null)
        {
            throw scope._error;
        }
        finally
        {
            registration.Dispose();
            interrupts.DisposeAsync().AsTask().Wait(CancellationToken.None);
            Running.TryRemove(scope.Id, out _);
            _current = outer;
        }
    }

    /// <summary>Runs part of a function for the scope with this id. Plain SQL callers have none.</summary>
    public static T Serve<T>(string? id, Func<CancellationToken, T> work)
    {
        CallScope? scope = id is null ? null : Running.GetValueOrDefault(id);
        try
        {
            return work(scope?._cancellation ?? CancellationToken.None);
        }
        catch (UnfairnessException error) when (scope is not null)
        {
            scope._error ??= error;
            throw;
        }
    }

    private static bool IsInterruption(Exception error) => error is DuckDBException or OperationCanceledException;
}

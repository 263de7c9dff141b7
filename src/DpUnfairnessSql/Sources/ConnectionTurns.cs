using System.Data.Common;
using System.Runtime.CompilerServices;

namespace DpUnfairnessSql.Sources;

/// <summary>A connection runs one query at a time, and an analyst may count several of its tables at once.</summary>
internal static class ConnectionTurns
{
    private static readonly ConditionalWeakTable<DbConnection, SemaphoreSlim> Turns = [];

    public static T Run<T>(DbConnection connection, Func<T> work, CancellationToken cancellation)
    {
        SemaphoreSlim turn = Turns.GetValue(connection, _ => new(1));
        turn.Wait(cancellation);
        try
        {
            return work();
        }
        finally
        {
            turn.Release();
        }
    }
}

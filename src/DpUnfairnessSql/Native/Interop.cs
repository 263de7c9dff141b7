using System.Runtime.InteropServices;
using System.Text;
using static DpUnfairnessSql.Native.DuckDbApi;

namespace DpUnfairnessSql.Native;

/// <summary>Passes texts and objects across the C boundary.</summary>
internal static unsafe class Interop
{
    public static void* FreeHandle => (delegate* unmanaged<nint, void>)&Free;

    public static nint Handle(object target) => GCHandle.ToIntPtr(GCHandle.Alloc(target));

    public static T Target<T>(nint handle) => (T)GCHandle.FromIntPtr(handle).Target!;

    public static byte[] CString(string text) => Encoding.UTF8.GetBytes(text.Replace('\0', ' ') + '\0');

    public static void Pass(delegate* unmanaged<nint, byte*, void> setter, nint target, string text)
    {
        fixed (byte* bytes = CString(text))
        {
            setter(target, bytes);
        }
    }

    /// <summary>Reads a text that DuckDB allocated for the caller, and frees it.</summary>
    public static string Take(nint text)
    {
        string managed = Marshal.PtrToStringUTF8(text) ?? "";
        Api.Free(text);
        return managed;
    }

    /// <summary>Runs SQL and returns its error, or null.</summary>
    public static string? TryExecute(nint connection, string sql)
    {
        QueryResult result;
        fixed (byte* bytes = CString(sql))
        {
            string? error = null;
            if (Api.Query(connection, bytes, &result) != 0)
            {
                nint message = Api.ResultError(&result);
                error = Marshal.PtrToStringUTF8(message) ?? "the query failed";
            }

            Api.DestroyResult(&result);
            return error;
        }
    }

    public static void Execute(nint connection, string sql)
    {
        if (TryExecute(connection, sql) is string error)
        {
            throw new UnfairnessException(ProblemCode.Setup, $"could not set up the unfairness functions: {error}");
        }
    }

    [UnmanagedCallersOnly]
    private static void Free(nint handle)
    {
        if (ForkGuard.IsInForkedChild)
        {
            return;
        }

        var held = GCHandle.FromIntPtr(handle);
        try
        {
            (held.Target as IDisposable)?.Dispose();
        }
        catch (Exception)
        {
            // DuckDB is tearing down, and has no way to take an error here.
        }

        held.Free();
    }
}

using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Native;

/// <summary>
/// Refuses work in a child forked after LOAD. Such a child lacks the threads that .NET's collector
/// waits for, so its first collection would hang or crash. A callback therefore asks here before it
/// allocates anything, and neither the check nor the refusal may allocate. A fork in the middle of a
/// collection can still hang the child before it gets here.
/// </summary>
internal static unsafe class ForkGuard
{
    // Environment.ProcessId is cached, so a child would see its parent's.
    private static delegate* unmanaged<int> _getProcessId;
    private static int _watchedProcessId;

    public static bool IsInForkedChild =>
        _getProcessId is not null && _getProcessId() != _watchedProcessId;

    private static ReadOnlySpan<byte> Refusal =>
        "dp_unfairness: this process was forked after the extension was loaded, "u8 +
        "and the extension cannot run in it. Start child processes with 'spawn', "u8 +
        "or fork before the first LOAD\0"u8;

    /// <summary>Takes this process for the parent. Windows has no fork, and no getpid.</summary>
    public static void WatchThisProcess()
    {
        nint program = NativeLibrary.GetMainProgramHandle();
        if (NativeLibrary.TryGetExport(program, "getpid", out nint export))
        {
            _watchedProcessId = Environment.ProcessId;
            _getProcessId = (delegate* unmanaged<int>)export;
        }
    }

    public static void Refuse(delegate* unmanaged<nint, byte*, void> setError, nint info)
    {
        fixed (byte* message = Refusal)
        {
            setError(info, message);
        }
    }
}

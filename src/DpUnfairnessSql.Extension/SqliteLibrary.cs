using System.Runtime.InteropServices;
using DpUnfairnessSql.Native;
using SQLitePCL;

namespace DpUnfairnessSql.Extension;

/// <summary>Finds SQLite for the ledger: the copy published beside the extension, or else the system's.</summary>
internal static unsafe class SqliteLibrary
{
    private static readonly Lazy<bool> Loaded = new(TryLoad);

    public static void Load()
    {
        if (!Loaded.Value)
        {
            throw UnfairnessException.InArgument("ledger", "SQLite could not be loaded. Keep the e_sqlite3 library beside the extension, or install the system's SQLite");
        }
    }

    private static bool TryLoad()
    {
        string[] names = OperatingSystem.IsWindows() ? ["e_sqlite3.dll", "winsqlite3.dll"]
            : OperatingSystem.IsMacOS() ? [Beside("libe_sqlite3.dylib"), "libsqlite3.dylib"]
            : [Beside("libe_sqlite3.so"), "libsqlite3.so.0"];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                NativeLibrary.SetDllImportResolver(typeof(SQLite3Provider_e_sqlite3).Assembly, (_, _, _) => library);
                Batteries_V2.Init();
                return true;
            }
        }

        return false;
    }

    // The runtime knows only the host program's folder, so the loader is asked which file holds our own code.
    private static string Beside(string file)
    {
        nint* info = stackalloc nint[4];
        return NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "dladdr", out nint dladdr)
            && ((delegate* unmanaged<void*, nint*, int>)dladdr)(Interop.FreeHandle, info) != 0
            && Marshal.PtrToStringUTF8(info[0]) is string extension
            ? Path.Combine(Path.GetDirectoryName(Path.GetFullPath(extension)) ?? "", file)
            : file;
    }
}

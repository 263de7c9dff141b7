using System.Reflection;
using System.Runtime.InteropServices;
using SQLitePCL;

namespace DpUnfairnessSql.Extension;

/// <summary>Finds SQLite for the ledger.</summary>
internal static class SqliteLibrary
{
    private static readonly Lazy<bool> Loaded = new(TryLoad);

    public static void Load()
    {
        if (!Loaded.Value)
        {
            throw UnfairnessException.InArgument(
                "ledger",
                "SQLite could not be loaded",
                "Keep the e_sqlite3 library beside the extension, " +
                "or install the system's SQLite");
        }
    }

    private static bool TryLoad()
    {
        nint library = Candidates().FirstOrDefault(IsSqlite);
        if (library == 0)
        {
            return false;
        }

        Assembly provider = typeof(SQLite3Provider_e_sqlite3).Assembly;
        NativeLibrary.SetDllImportResolver(provider, (_, _, _) => library);
        Batteries_V2.Init();
        return true;
    }

    private static bool IsSqlite(nint library) =>
        library != 0 && NativeLibrary.TryGetExport(library, "sqlite3_open_v2", out _);

    /// <summary>Each library is loaded only if those before it were not found.</summary>
    private static IEnumerable<nint> Candidates()
    {
        if (OperatingSystem.IsWindows())
        {
            string[] names = ["e_sqlite3.dll", "winsqlite3.dll"];
            return names.Select(LoadOrZero);
        }

        if (OperatingSystem.IsMacOS())
        {
            string[] names = [BesideExtension("libe_sqlite3.dylib"), "libsqlite3.dylib"];
            return names.Select(LoadOrZero);
        }

        return LinuxCandidates();
    }

    // A process should hold one SQLite, because closing a file through one copy drops the POSIX
    // locks that another holds on it. So the bundled copy is the last resort.
    private static IEnumerable<nint> LinuxCandidates()
    {
        const string Bundled = "libe_sqlite3.so";

        // Any other copy would bind its own calls to these symbols, and crash on the mixture.
        yield return DynamicLoader.GlobalScope;

        // A .NET host's.
        yield return DynamicLoader.FindLoaded(Bundled);

        // The one that a host such as Python has loaded, or will load later.
        yield return DynamicLoader.Load("libsqlite3.so.0");

        yield return DynamicLoader.Load(BesideExtension(Bundled));
    }

    private static nint LoadOrZero(string name) =>
        NativeLibrary.TryLoad(name, out nint library) ? library : 0;

    private static string BesideExtension(string file) => DynamicLoader.ExtensionPath() is string extension
        ? Path.GetFullPath(Path.Combine(extension, "..", file))
        : file;
}

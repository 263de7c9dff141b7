using System.Runtime.InteropServices;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Native;
using static DpUnfairnessSql.Native.DuckDbApi;

namespace DpUnfairnessSql.Extension;

/// <summary>What DuckDB calls on LOAD.</summary>
internal static unsafe class EntryPoint
{
    private const string Catalog = "dp";

    [UnmanagedCallersOnly(EntryPoint = "dp_unfairness_init_c_api")]
    private static byte Initialise(nint info, Access* access)
    {
        if (ForkGuard.IsInForkedChild)
        {
            ForkGuard.Refuse(access->SetError, info);
            return 0;
        }

        try
        {
            ForkGuard.WatchThisProcess();
            nint* functions;
            fixed (byte* version = ApiSlots.Version)
            {
                functions = access->GetApi(info, version);
            }

            // DuckDB has already recorded why it gave no API.
            if (functions is null)
            {
                return 0;
            }

            Use(name => functions[ApiSlots.ByName[name]]);
            UnfairnessOptions options = EnvironmentSettings.Read();
            nint database = *access->GetDatabase(info);
            nint connection;
            if (Api.Connect(database, &connection) != 0)
            {
                throw new UnfairnessException(ProblemCode.Setup, "could not connect to the database");
            }

            try
            {
                Install(connection, options);
            }
            finally
            {
                // A connection that stayed open would hold the database's file lock after
                // the host closed it.
                Api.Disconnect(&connection);
            }

            return 1;
        }
        catch (Exception error)
        {
            Interop.Pass(access->SetError, info, $"dp_unfairness: {error.Message}");
            return 0;
        }
    }

    private static void Install(nint connection, UnfairnessOptions options)
    {
        // Registering over functions that are there already would replace their budget.
        bool registered = FunctionSet.AreRegistered(connection);
        if (registered && options.Ledger is not null)
        {
            throw new UnfairnessException(
                ProblemCode.Setup, "this database already has the unfairness functions and their budget, " +
                "which LOAD cannot replace");
        }

        // A catalog in memory serves every connection and leaves the user's file untouched.
        string attach = $"ATTACH ':memory:' AS {Catalog} (READ_WRITE)";
        if (Interop.TryExecute(connection, attach) is string error)
        {
            throw new UnfairnessException(
                ProblemCode.Setup, $"the functions need the catalog name '{Catalog}' to be free. {error}");
        }

        if (!registered)
        {
            new OwnerFunctions(options).Register(connection);
        }

        string tempMacros = FunctionSet.Script("macros.sql");
        string catalogMacros = tempMacros.Replace("TEMP MACRO ", $"MACRO {Catalog}.main.");
        Interop.Execute(connection, catalogMacros);
    }

    /// <summary><c>duckdb_extension_access</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly struct Access
    {
        public readonly delegate* unmanaged<nint, byte*, void> SetError;
        public readonly delegate* unmanaged<nint, nint*> GetDatabase;
        public readonly delegate* unmanaged<nint, byte*, nint*> GetApi;
    }
}

using System.Runtime.InteropServices;
using System.Text.Json;
using DuckDB.NET.Data;
using Xunit.Abstractions;

namespace DpUnfairnessSql.Extension.Tests;

public sealed class ExtensionTests(ITestOutputHelper output) : IDisposable
{
    private const string Tvd = "SELECT value FROM dp.tvd_unfairness('people', 'sex', 'hired', NULL, 'inf')";
    private const string Spend = "FROM dp.tvd_unfairness('people', 'sex', 'hired', NULL, 0.4)";
    private const string Failing = "FROM dp.assert_fair('people', 'sex', 'hired', NULL, 50, 0)";

    private readonly TempFolder _folder = new();

    private static string ExtensionFile => Needs.Setting("DPFAIR_TEST_EXTENSION", "the published dp_unfairness.duckdb_extension");

    private static string Load => $"LOAD '{ExtensionFile}'";

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void Node_gets_every_independent_value()
    {
        var expected = Expected.Values();
        var results = InNode([".open :memory:", Load, Expected.LoadSql, .. expected.Select(value => $"SELECT value FROM dp.{value.Call}")]);
        Assert.All(expected.Zip(results.Skip(3)), pair => Expected.Close(pair.First.Value, pair.Second.Number, pair.First.Call));
    }

    [SkippableFact]
    public void Every_connection_has_every_function_and_loading_twice_is_harmless()
    {
        using var library = Db.Open();
        const string Macros = "SELECT function_name, parameters::VARCHAR FROM duckdb_functions() WHERE function_type = 'table_macro' AND NOT internal ORDER BY ALL";
        var results = InNode([
            ".open :memory:", Db.People, Load, Spend, Load, ".connect", Macros,
            "CREATE TEMP TABLE mine AS FROM people; SET search_path = 'memory,dp'; SELECT value FROM tvd_unfairness('mine', 'sex', 'hired', NULL, 'inf')",
            "SELECT observed::DOUBLE FROM unfairness_cells('people', 'sex', 'hired', NULL, 'inf', k := 1)",
            "SELECT count(*)::DOUBLE FROM unfairness_audit('people', ['sex ~ hired', 'job ~ age'], 1)",
            "SELECT count(*)::DOUBLE FROM privacy_ledger()"]);
        Assert.Equal(library.Rows(Macros).Select(row => $"{row[0]}{row[1]}"), results[6].Rows.Select(row => $"{row[0]}{row[1]}"));
        Expected.Close(0.02, results[7].Number);
        Assert.Equal([400, 6, 4], results[8..].Select(result => result.Number));
    }

    [SkippableFact]
    public void Errors_are_the_librarys_own_and_the_host_lives_on()
    {
        string[] calls =
        [
            "assert_fair('people', 'sex', 'hired', NULL, 'inf', 0.001)", "tvd_unfairness('people', 'sx', 'hired', NULL, 1)", "tvd_unfairness('people', 'sex', 'hired', NULL, -1)",
        ];
        var results = InNode([".open :memory:", Db.People, Load, .. calls.Select(call => $"SELECT count(*) FROM dp.{call}"), "SELECT dpfair_release_gate('{', NULL)", "SELECT dpfair_plan(1)", Tvd]);
        using var library = Db.Open();
        Assert.Equal(calls.Select(call => library.Error($"FROM {call}").Split('\n')[0]), results[3..6].Select(result => result.Error.Split('\n')[0]));
        Assert.All(results[6..8], result => Assert.NotNull(result.Error));
        Expected.Close(0.02, results[8].Number);
    }

    [SkippableFact]
    public void Z3_solves_what_enumeration_cannot()
    {
        Needs.That(MaxSat.Z3Library.IsAvailable, MaxSat.Z3Library.HowToInstall);

        // A full 40 x 40 table of counts from 2 up, less three cells: the cheapest repair fills those three.
        var results = InNode([
            ".open :memory:", Load, "CREATE TABLE t AS SELECT p, o, 2 + p + o AS n FROM range(40) a(p), range(40) b(o) WHERE p <> o OR p > 2",
            "SELECT value FROM dp.repair_unfairness('t', 'p', 'o', NULL, 'inf', method := 'maxsat_distinct', weight := 'n')"]);
        Assert.Equal(3, results[3].Number);
    }

    [SkippableFact]
    public void The_ledger_is_the_librarys_file_and_sql_cannot_replace_it()
    {
        using var library = Db.Open(options: new() { Ledger = BudgetLedger.OpenOrCreate(_folder["ledger"], 1) });
        library.Run(Spend.Replace("dp.", ""));
        var results = InNode(
            [".open :memory:", Db.People, Load, Spend, Load, Spend, Tvd, "SELECT epsilon_remaining FROM dp.privacy_budget()"], ("DPFAIR_LEDGER", _folder["ledger"]), ("DPFAIR_BUDGET", "100"));
        Assert.Null(results[3].Error);
        Assert.Contains("privacy budget exceeded", results[5].Error);
        Assert.Contains("'inf' is refused", results[6].Error);
        Assert.Equal((0.2, 0.8), (results[7].Number, library.Spent()));

        Assert.Null(InNode([".open :memory:", Db.People, Load, Spend], ("DPFAIR_LEDGER", _folder["new"]), ("DPFAIR_BUDGET", "2"))[3].Error);
        Assert.Equal(1.6, BudgetLedger.Open(_folder["new"]).Status().EpsilonRemaining);
    }

    [SkippableFact]
    public void A_corrupt_ledger_fails_the_load_and_leaves_no_uncapped_functions()
    {
        var results = InNode([".open :memory:", Db.People, Load, Spend], ("DPFAIR_LEDGER", _folder.Write("ledger", new('x', 5000))));
        Assert.Contains("is corrupt", results[2].Error);
        Assert.Contains("does not exist", results[3].Error);
    }

    [SkippableTheory]
    [InlineData("READ_ONLY")]
    [InlineData("READ_WRITE")]
    public void The_users_file_is_unchanged_and_no_lock_outlives_the_close(string mode)
    {
        string file = _folder["db.duckdb"];
        Db.Open(settings: $"Data Source={file}").Dispose();
        byte[] before = File.ReadAllBytes(file);
        var results = InNode([$".open {file} {mode}", Load, Tvd, $".probe {file}", ".close", $".probe {file}", $".open {file} {mode}", Load, Tvd, ".close"]);
        Assert.Equal((false, true), (results[3].Rows[0][0].GetBoolean(), results[5].Rows[0][0].GetBoolean()));
        Assert.All([results[2], results[8]], result => Expected.Close(0.02, result.Number));
        Assert.Equal(before, File.ReadAllBytes(file));
    }

    [SkippableFact]
    public void Ten_thousand_calls_fit_a_small_managed_heap_and_running_out_of_it_is_an_error_not_a_crash()
    {
        var results = InNode(
            [
                ".open :memory:", Db.People, Load, $".repeat 9000 {Spend}", $".repeat 1000 {Failing}", "SELECT epsilon_spent FROM dp.privacy_budget()",
                "CREATE VIEW wide AS SELECT i AS p, i % 2 AS o FROM range(1000000) rows(i); FROM dp.tvd_unfairness('wide', 'p', 'o', NULL, 1)", Tvd,
            ],
            ("DOTNET_GCHeapHardLimit", $"{8 << 20:X}"));
        Assert.Equal(53_600, results[5].Number);
        Assert.Contains("memory", results[6].Error, StringComparison.OrdinalIgnoreCase);
        Expected.Close(0.02, results[7].Number);
    }

    // The resident size swings by tens of megabytes with the host's allocators, so this asks malloc what is in use.
    // DuckDB's own use climbs to a plateau over some 20,000 queries that group and join, with or without the extension.
    // So this makes every call into the extension that a measure makes, on counts that are already there.
    [SkippableFact]
    public void Ten_thousand_calls_into_the_extension_keep_no_native_memory()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "it reads glibc's statistics");
        const string Cells = "[{tally: 0, stratum: 0, protected: 0, outcome: 0, people: 900}, {tally: 0, stratum: 0, protected: 1, outcome: 1, people: 100}]";
        static string Request(string function) => $$"""'{"function": "{{function}}", "source": "t", "protected": "p", "outcome": "o", "epsilon": "50", "threshold": "0"}'""";
        using var db = new DuckDBConnection("Data Source=:memory:;allow_unsigned_extensions=true");
        db.Open();
        db.Run(Load);
        long BytesInUseAfter(int calls)
        {
            for (int call = 0; call < calls; call++)
            {
                db.Run($$$"""
                    SELECT dpfair_plan({function: 'tvd_unfairness', source: 't', protected: ['p'], outcome: 'o', epsilon: 0.5, bins: {p: [1, 2]}}),
                        dpfair_column(['p', 'o'], ['p', 'protected', 't']), dpfair_release_measure({{{Request("tvd_unfairness")}}}, {{{Cells}}}), dpfair_budget()
                    """);
                Assert.Contains("verdict fail", db.Error($"SELECT dpfair_release_gate({Request("assert_fair")}, {Cells})"));
            }

            GC.Collect();
            GC.WaitForPendingFinalizers();
            var statistics = MallocStatistics();
            return statistics.InUse + statistics.Mapped;
        }

        long before = BytesInUseAfter(2000);
        double keptMegabytes = (BytesInUseAfter(10_000) - before) / 1e6;
        output.WriteLine($"kept {keptMegabytes:F2} MB");
        Assert.True(keptMegabytes < 5, $"kept {keptMegabytes} MB");
    }

    [SkippableFact]
    public void Loading_it_over_the_library_does_not_replace_the_librarys_cap()
    {
        using var db = Db.Open(Db.People + Load, Db.Capped(0.5), "Data Source=:memory:;allow_unsigned_extensions=true");
        db.Run(Spend);
        Assert.Contains("budget exceeded", db.Error(Spend));
    }

    [SkippableFact]
    public void Registering_the_library_over_it_keeps_its_tally_and_takes_no_other_ledger()
    {
        using var db = new DuckDBConnection("Data Source=:memory:;allow_unsigned_extensions=true");
        db.Open();
        db.Run($"{Db.People} {Load}; {Spend}");
        Assert.Throws<UnfairnessException>(() => db.RegisterUnfairnessFunctions(Db.Capped(9)));
        db.RegisterUnfairnessFunctions();
        Assert.Equal(0.4, db.Spent());
    }

    [DllImport("libc", EntryPoint = "mallinfo2")]
    private static extern MallocInfo MallocStatistics();

    private static Step[] InNode(string[] steps, params (string, string)[] environment)
    {
        string client = Path.Combine(Needs.RepositoryRoot, "tests", "DpUnfairnessSql.Extension.Tests", "client");
        string node = Needs.Program("node");
        Needs.That(Directory.Exists(Path.Combine(client, "node_modules")), $"run 'npm install' in {client}");
        var outcome = Child.Start(node, [Path.Combine(client, "run.mjs")], environment).Finish(JsonSerializer.Serialize(steps));
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        return JsonSerializer.Deserialize<Step[]>(outcome.Output, JsonSerializerOptions.Web);
    }

    private readonly record struct MallocInfo(
        long Arena, long FreeChunks, long FastChunks, long Mappings, long Mapped, long Unused, long FastFree, long InUse, long Free, long Releasable);

    private sealed record Step(JsonElement[][] Rows, string Error)
    {
        public double Number => Error is null ? Rows[0][0].GetDouble() : throw new InvalidOperationException(Error);
    }
}

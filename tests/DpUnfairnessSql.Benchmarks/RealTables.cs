using DpUnfairnessSql.Testing;
using DuckDB.NET.Data;
using static DpUnfairnessSql.Testing.Timing;

namespace DpUnfairnessSql.Benchmarks;

/// <summary><c>filter</c>, <c>per</c> and <c>person</c> against DuckDB's own WHERE and GROUP BY.</summary>
internal static class RealTables
{
    private const long Rows = 20_000_000;
    private const long People = 5_000_000;
    private const int Segments = 1_000;
    private const int MegabytesToSpill = 400;

    public static void Run(int scale)
    {
        FilterAndPer(scale, "text", prefix: "'label ' || ", kept: "'label 1'");
        FilterAndPer(scale, "integer", prefix: "", kept: "1");
    }

    private static void FilterAndPer(int scale, string kind, string prefix, string kept)
    {
        using var folder = new TempFolder();
        using var db = Connect();
        using var storage = new Storage(db);
        string columns = $"{Cell(prefix)}, {prefix}{Label(4, 4)} AS f, {prefix}{Label(Segments, 5)} AS s";
        InDuckDb.Fill(db, Rows * scale, columns);
        string shape = $"64 {kind} cells, {20 * scale}M rows";

        void Filter(string name, string source) => Comparison.Print(
            $"tvd with a filter that keeps a quarter, {name}",
            () => db.Run($"SELECT p, o, a, count(*) FROM {SqlText.Table(source)} WHERE f = {kept} GROUP BY ALL"),
            () => db.Run(Tvd(source, $"filter := {{'f': {kept}}}")),
            1.1);

        Filter(shape, "t");
        Comparison.Print(
            $"tvd per {Segments:N0} segments of {shape}",
            () => db.Run("SELECT s, p, o, a, count(*) FROM t GROUP BY ALL"),
            () => db.Run(Tvd("t", "per := 's'")),
            1.1);

        // Sorted, so that the baseline skips row groups, and a filter that is not pushed down falls behind.
        string parquet = folder["sorted.parquet"];
        db.Run($"COPY (SELECT p, o, a, f FROM t ORDER BY f) TO {SqlText.Literal(parquet)}");
        Filter($"{shape} in sorted Parquet", parquet);
    }

    public static void Person(int scale)
    {
        // The table is in a file, so that only the queries' own work can spill.
        using var folder = new TempFolder();
        string useFile = $"ATTACH {SqlText.Literal(folder["people.duckdb"])}; USE people";
        string shape = $"about {5 * scale}M people, 64 integer cells, {20 * scale}M rows";
        using (var roomy = Connect())
        {
            string columns = $"{Cell(prefix: "")}, {Label(People * scale, 4)} AS id";
            roomy.Run($"SET memory_limit = '4GB'; SET temp_directory = {SqlText.Literal(folder["roomy"])}; {useFile}");
            roomy.Run($"CREATE TABLE t AS SELECT {columns} FROM range({Rows * scale}) rows(i)");
            ComparePerson(roomy, shape);
        }

        string limit = $"{MegabytesToSpill * scale}MB";
        string spill = folder["spill"];
        using var tight = Connect();
        tight.Run($"SET memory_limit = '{limit}'; SET temp_directory = {SqlText.Literal(spill)}; {useFile}");
        CountPeople(tight);

        // DuckDB makes the folder when it first spills.
        string spilling = Directory.Exists(spill) ? "spilling" : "**not spilling**";
        ComparePerson(tight, $"{shape}, {spilling} under {limit}");
    }

    private static void ComparePerson(DuckDBConnection db, string shape) => Comparison.Print(
        $"tvd with person, {shape}",
        () => db.Run("SELECT max(n) FROM (SELECT count(*) AS n FROM t GROUP BY id, p, o, a)"),
        () => CountPeople(db),
        1.5);

    private static void CountPeople(DuckDBConnection db) => db.Run(Tvd("t", "person := 'id'"));

    private static string Cell(string prefix) =>
        $"{prefix}{Label(4, 1)} AS p, {prefix}{Label(4, 2)} AS o, {prefix}{Label(4, 3)} AS a";

    private static string Tvd(string source, string argument) =>
        $"FROM tvd_unfairness({SqlText.Literal(source)}, 'p', 'o', 'a', 1, {argument})";
}

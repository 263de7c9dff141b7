using Compatibility.Release1;
using DpUnfairnessSql;
using DuckDB.NET.Data;

namespace Compatibility.Release2;

/// <summary>Adds a table in which each of <see cref="People"/> has two like rows, a month apart.</summary>
internal static class Visits
{
    public const double Exact = double.PositiveInfinity;
    public const double Ratio = 1.0 / 3;

    private const string Script = """
        CREATE TABLE visits AS
        SELECT people.*, people.rowid AS id, seen, 0.5 AS share
        FROM people, (VALUES (DATE '2025-01-15'), (DATE '2025-02-15')) AS days(seen)
        """;

    public static DuckDBConnection Create(string path = ":memory:")
    {
        DuckDBConnection connection = People.Create(path);
        connection.Rows(Script);
        return connection;
    }

    public static DuckDBConnection WithFunctions(UnfairnessOptions options = null)
    {
        DuckDBConnection connection = Create();
        connection.RegisterUnfairnessFunctions(options ?? new());
        return connection;
    }
}

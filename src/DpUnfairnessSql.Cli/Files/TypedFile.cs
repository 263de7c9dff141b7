using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>Parquet and DuckDB files, which state their own columns and types.</summary>
internal static class TypedFile
{
    public static RawTable Parquet(Database database, InputFile file) =>
        Described(database, file, () => $"read_parquet({InputFile.PathSql(file.LocalPath)}, hive_partitioning = false)");

    public static RawTable DuckDb(Database database, string name, InputFile file) => Described(database, file, () =>
    {
        // Two tables may come from one file, and DuckDB attaches a file only once.
        string path = ValueSql.Literal(file.LocalPath);
        string catalog = database.Rows($"SELECT database_name FROM duckdb_databases() WHERE path = {path}") is [[string attached]] ? attached : $"file of {name}";
        database.Execute($"ATTACH IF NOT EXISTS {path} AS {Names.Quote(catalog)} (READ_ONLY)");
        Dictionary<string, string> tables = database
            .Rows($"SELECT table_catalog, table_schema, table_name FROM information_schema.tables WHERE table_catalog = {ValueSql.Literal(catalog)} ORDER BY ALL")
            .ToDictionary(row => row[1] is "main" ? $"{row[2]}" : $"{row[1]}.{row[2]}", row => string.Join('.', row.Select(part => Names.Quote($"{part}"))));
        string? wanted = file.Settings.Sheet ?? tables.Keys.FirstOrDefault(table => Names.Comparer.Equals(table, name));
        return tables[file.Choose([.. tables.Keys], wanted, "table")];
    });

    private static RawTable Described(Database database, InputFile file, Func<string> open)
    {
        try
        {
            string relation = open();
            IReadOnlyList<object?[]> described = database.Rows($"DESCRIBE FROM {relation}");
            IReadOnlyList<string> names = Header.Tidy(described.Select(row => $"{row[0]}"), repeated => file.Fault($"two columns are named '{repeated}', but for case or spaces"));
            return new(relation, [.. described.Select((row, index) => new RawColumn(names[index], Names.Quote($"{row[0]}"), index, row[1] is "VARCHAR"))]);
        }
        catch (DuckDBException error)
        {
            throw file.Fault($"DuckDB cannot read it: {error.Message.Split('\n')[0]}");
        }
    }
}

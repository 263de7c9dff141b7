using DpUnfairnessSql.Files.Rows;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Files.Typed;

/// <summary>Parquet and DuckDB files, which state their own columns and types.</summary>
internal static class TypedFile
{
    public static RawTable Parquet(Database database, InputFile file)
    {
        string path = InputFile.PathSql(file.LocalPath);
        return Open(database, file, () => $"read_parquet({path}, hive_partitioning = false)");
    }

    public static RawTable DuckDb(Database database, string name, InputFile file) =>
        Open(database, file, () => ChooseTable(database, name, file)) with { MayHaveCollations = true };

    public static void Detach(Database database, string name) =>
        database.Execute($"DETACH DATABASE IF EXISTS {SqlText.Identifier(CatalogOf(name))}");

    public static UsageException Unreadable(InputFile file, DuckDBException error) =>
        file.Fault($"DuckDB cannot read it: {error.Message.Split('\n')[0]}");

    private static string CatalogOf(string name) => $"file of {name}";

    private static string ChooseTable(Database database, string name, InputFile file)
    {
        string catalog = Attach(database, name, file);
        Dictionary<string, string> tables = TablesIn(database, catalog);
        string[] names = [.. tables.Keys];
        string? namesake = names.FirstOrDefault(table => SqlText.NameComparer.Equals(table, name));
        string chosen = file.Choose(names, file.Settings.Sheet ?? namesake, "table");
        return tables[chosen];
    }

    /// <summary>Returns the name of the file's catalog.</summary>
    private static string Attach(Database database, string name, InputFile file)
    {
        // Two tables may come from one file, and DuckDB attaches a file only once.
        string path = SqlText.Literal(file.LocalPath);
        IReadOnlyList<object?[]> attached =
            database.Rows($"SELECT database_name FROM duckdb_databases() WHERE path = {path}");
        string catalog = attached is [[string existing]] ? existing : CatalogOf(name);
        database.Execute($"ATTACH IF NOT EXISTS {path} AS {SqlText.Identifier(catalog)} (READ_ONLY)");
        return catalog;
    }

    /// <summary>Each table's full name in SQL, by the name that a user would give it.</summary>
    private static Dictionary<string, string> TablesIn(Database database, string catalog)
    {
        IReadOnlyList<object?[]> rows = database.Rows($"""
            SELECT table_catalog, table_schema, table_name
            FROM information_schema.tables
            WHERE table_catalog = {SqlText.Literal(catalog)}
            ORDER BY ALL
            """);
        return rows.ToDictionary(
            row => row[1] is "main" ? $"{row[2]}" : $"{row[1]}.{row[2]}",
            row => string.Join('.', row.Select(part => SqlText.Identifier($"{part}"))));
    }

    private static RawTable Open(Database database, InputFile file, Func<string> findRelation)
    {
        try
        {
            string relation = findRelation();
            return new(relation, Describe(database, file, relation));
        }
        catch (DuckDBException error)
        {
            throw Unreadable(file, error);
        }
    }

    private static List<RawColumn> Describe(Database database, InputFile file, string relation)
    {
        IReadOnlyList<(string Name, string Type)> columns = database.Columns(relation);
        IReadOnlyList<string> names = Header.TidyAndDistinct(file, columns.Select(column => column.Name));
        RawColumn Raw((string Name, string Type) column, int index) =>
            new(names[index], SqlText.Identifier(column.Name), index, IsText: column.Type == "VARCHAR");

        return [.. columns.Select(Raw)];
    }
}

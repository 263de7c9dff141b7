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
        string catalog = attached is [[string existing]] ? existing : $"file of {name}";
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
        var tables = new Dictionary<string, string>();
        foreach (object?[] row in rows)
        {
            string[] parts = [.. row.Select(part => $"{part}")];
            string schema = parts[1];
            string table = parts[2];
            string shortName = schema == "main" ? table : $"{schema}.{table}";
            string fullName = string.Join('.', parts.Select(SqlText.Identifier));
            tables.Add(shortName, fullName);
        }

        return tables;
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
            string firstLine = error.Message.Split('\n')[0];
            throw file.Fault($"DuckDB cannot read it: {firstLine}");
        }
    }

    private static List<RawColumn> Describe(Database database, InputFile file, string relation)
    {
        IReadOnlyList<object?[]> described = database.Rows($"DESCRIBE FROM {relation}");
        string[] names = [.. described.Select(row => $"{row[0]}")];
        IReadOnlyList<string> tidyNames = Header.TidyAndDistinct(
            file,
            names,
            repeated => file.Fault($"two columns are named '{repeated}', but for case or spaces"));

        List<RawColumn> columns = [];
        for (int index = 0; index < names.Length; index++)
        {
            string sql = SqlText.Identifier(names[index]);
            bool isText = described[index][1] is "VARCHAR";
            columns.Add(new(tidyNames[index], sql, index, isText));
        }

        return columns;
    }
}

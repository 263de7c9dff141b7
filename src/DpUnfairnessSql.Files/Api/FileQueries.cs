using DpUnfairnessSql.Files.Formats;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Files.Rows;
using DpUnfairnessSql.Files.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Files;

/// <summary>Reads files as <c>dpfair</c> does, so that no row changes how another is read.</summary>
public static class FileQueries
{
    private const string Staging = "__dpfair_read";

    /// <summary>Copies a file, a folder or a pattern's files into a new TEMP table.</summary>
    /// <returns>The notes and warnings. They depend on the rows, so they are not for publishing.</returns>
    /// <exception cref="UnfairnessException">The file cannot be read as given, and no table was made.</exception>
    public static IReadOnlyList<Problem> ReadFile(
        this DuckDBConnection connection,
        string table,
        string path,
        FileSettings? settings = null,
        ColumnKinds? kinds = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(connection);
        Names.Require(table, "table");
        List<Problem> problems = [];
        using var scratch = new ScratchFolder();
        var file = new InputFile(Names.Require(path, "source"), settings ?? new(), scratch, problems.Add, cancellation);
        var database = new Database(connection, cancellation);
        var tidying = new Database(connection, CancellationToken.None);
        try
        {
            RawTable raw = Decode(database, table, file);
            ColumnUse use = UseOf(kinds ?? new(), table, raw) with { HasPrivateSize = file.Settings.HasPrivateSize };
            if (SnapshotFile.IsOne(raw))
            {
                database.Execute($"CREATE TEMP TABLE {SqlText.Identifier(table)} AS {SnapshotFile.RowsSql(raw)}");
            }
            else
            {
                Materialise(database, tidying, table, new LabelledView(database, table, file, use).Create(raw));
            }

            return problems;
        }
        catch (DuckDBException error)
        {
            throw TypedFile.Unreadable(file, error);
        }
        finally
        {
            TypedFile.Detach(tidying, table);
        }
    }

    private static RawTable Decode(Database database, string table, InputFile file)
    {
        RawTable raw = FileFormat.Read(database, table, file);
        var keys = new ListedKeys(file.Settings.ColumnNames);
        if (keys.WouldShowARow(raw))
        {
            file.Warn(
                "its rows do not all have the same keys, so a list of its columns could show one row's",
                $"Before you publish it, name the keys with {FileOption.ColumnNames}");
        }

        return keys.Of(raw.ReadCarefully?.Invoke() ?? raw, file);
    }

    private static ColumnUse UseOf(ColumnKinds kinds, string table, RawTable raw)
    {
        string[] header = [.. raw.Columns.Select(column => column.Name)];
        string[] Qualified(IEnumerable<string> columns, string argument) =>
            [.. columns.Select(name => $"{table}.{Names.Resolve(name, header, argument, "column", $"in '{table}'")}")];

        return new()
        {
            Numbers = Qualified(kinds.Numbers, "numbers"),
            Dates = Qualified(kinds.Dates, "dates"),
            Ids = Qualified(kinds.Person, "person"),
        };
    }

    // The view reads a private copy of the file, which is about to be deleted.
    private static void Materialise(
        Database database, Database tidying, string table, IEnumerable<LabelledColumn> texts)
    {
        string name = SqlText.Identifier(table);

        // One row with a fraction must not decide a column's type.
        string[] widened =
        [
            .. from column in texts
               where column.Type == ColumnType.Integer
               let sql = SqlText.Identifier(column.Name)
               select $"CAST({sql} AS DOUBLE) AS {sql}",
        ];
        string columns = widened.Length == 0 ? "*" : $"* REPLACE ({string.Join(", ", widened)})";
        try
        {
            database.Execute($"CREATE TEMP TABLE {Staging} AS SELECT {columns} FROM temp.main.{name}");
        }
        finally
        {
            tidying.Execute($"DROP VIEW temp.main.{name}");
        }

        tidying.Execute($"ALTER TABLE temp.main.{Staging} RENAME TO {name}");
    }
}

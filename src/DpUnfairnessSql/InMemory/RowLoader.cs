using System.Diagnostics;
using DpUnfairnessSql.Counting;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.InMemory;

/// <summary>Copies the columns that one call reads from a program's rows into DuckDB.</summary>
internal sealed class RowLoader
{
    /// <summary>The view that has the rows, and so the source's name in errors and in the ledger.</summary>
    public const string Source = "rows";

    private const string StoredTable = "stored";

    private readonly RowSet _rows;
    private readonly (RowColumn Column, LoadedType Type)[] _loaded;

    /// <summary>Finds the columns and checks their types. It reads no row.</summary>
    public RowLoader(RowSet rows, CountPlan plan)
    {
        _rows = rows;
        _loaded = [.. plan.Columns.Select(Find).DistinctBy(found => found.Column.Name)];
    }

    public void Load(DuckDBConnection connection, CancellationToken cancellation)
    {
        CreateTable(connection);
        using DuckDBAppender appender = connection.CreateAppender(StoredTable);
        object?[] values = new object?[_loaded.Length];
        long index = 0;
        foreach (object? row in _rows.Rows)
        {
            cancellation.ThrowIfCancellationRequested();

            // The whole row is read first, so that an error cannot leave half of one in the appender.
            ReadRow(row ?? throw Refusal($"the item at index {index} is null"), index, values);
            IDuckDBAppenderRow appended = appender.CreateRow();
            foreach (object? value in values)
            {
                Append(appended, value);
            }

            appended.EndRow();
            index++;
        }
    }

    private static UnfairnessException Refusal(string cause) => UnfairnessException.InArgument(Source, cause);

    private static void Append(IDuckDBAppenderRow row, object? stored) => _ = stored switch
    {
        null => row.AppendNullValue(),
        bool flag => row.AppendValue(flag),
        long number => row.AppendValue(number),
        ulong number => row.AppendValue(number),
        float number => row.AppendValue(number),
        double number => row.AppendValue(number),
        byte[] bytes => row.AppendValue(bytes),
        _ => throw new UnreachableException(),
    };

    private (RowColumn Column, LoadedType Type) Find(CountedColumn wanted)
    {
        RowColumn found =
            Names.Find(wanted.Name, _rows.Columns, column => column.Name, wanted.Argument, "column", $"in '{Source}'");
        Type type = Nullable.GetUnderlyingType(found.Type) ?? found.Type;
        LoadedType loaded = LoadedType.Of(type) ?? throw UnfairnessException.Of(
            ProblemCode.InvalidArgument,
            wanted.Argument,
            found.Name,
            $"column '{found.Name}' has the type {type.Name}, which cannot be measured; " +
            "convert it to text, a number, a bool, an enum, a date or a Guid");
        return (found, loaded);
    }

    private void CreateTable(DuckDBConnection connection)
    {
        IEnumerable<string> definitions = _loaded.Select((loaded, place) => $"c{place} {loaded.Type.Stored}");
        IEnumerable<string> values = _loaded.Select(
            (loaded, place) => $"{loaded.Type.Read($"{StoredTable}.c{place}")} AS {Names.Quote(loaded.Column.Name)}");

        // Without a temporary folder, DuckDB fails where it would have written private rows to disk.
        string sql = $"""
            SET temp_directory = '';
            CREATE TABLE {StoredTable} ({Sql.List(definitions)});
            CREATE VIEW {Names.Quote(Source)} AS SELECT {Sql.List(values)} FROM {StoredTable};
            """;
        using var command = new DuckDBCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    private void ReadRow(object row, long index, object?[] values)
    {
        for (int place = 0; place < values.Length; place++)
        {
            (RowColumn column, LoadedType type) = _loaded[place];
            object? value = column.ValueIn(row);
            values[place] = value is null or DBNull
                ? null
                : type.Store(value) ?? throw Refusal($"at index {index}, column '{column.Name}' holds {type.Refuses}");
        }
    }
}

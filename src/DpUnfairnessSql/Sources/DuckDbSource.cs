using System.Data.Common;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Sources;

/// <summary>A table on the curator's own DuckDB connection.</summary>
internal sealed class DuckDbSource(DuckDBConnection connection, SourceName source) : TableSource
{
    private readonly DuckDbRelation _relation = DuckDbRelation.For(source);
    private TableSchema? _schema;

    internal override bool HasRowOrder => true;

    internal override TableSchema Describe(CancellationToken cancellation) =>
        _schema ??= InTurn(ReadSchema, cancellation);

    internal override IReadOnlyList<CellList> Count(CountPlan plan, TableSchema schema, CancellationToken cancellation)
    {
        string sql = new DuckDbCountingSql(plan, _relation, column => Names.Quote(schema[column.Name].Name)).Write();
        IReadOnlyList<CellList> Query()
        {
            using var command = new DuckDBCommand(sql, connection);
            using DuckDBDataReader reader = command.ExecuteReader();
            return CellReader.ReadAsync(reader, plan, ReadSpelling, cancellation).GetAwaiter().GetResult();
        }

        return InTurn(() => CallScope.Run(connection, Query, cancellation), cancellation);
    }

    internal override void Rehearse(CountPlan plan, TableSchema schema, CancellationToken cancellation)
    {
        string Read(CountedColumn column) => Names.Quote(schema[column.Name].Name);

        // One row of NULLs, in the source's types, raises each error that those types and the arguments cause.
        string nulls = $"(SELECT none.* FROM (FROM {_relation.Sql} LIMIT 0) AS none RIGHT JOIN (SELECT 1) ON true)";
        string recodeNulls = new DuckDbRowsSql(plan).Select(_relation with { Sql = nulls }, Read);
        int TryQueries()
        {
            Bind(new DuckDbCountingSql(plan, _relation, Read).Write());
            return plan.ComparesValues ? RunOnNulls(recodeNulls, plan) : 0;
        }

        InTurn(TryQueries, cancellation);
    }

    internal override long SumWeights(SourceColumn? weight, People people, CancellationToken cancellation)
    {
        if (weight is null)
        {
            return InTurn(() => Sum($"SELECT count(*) FROM {_relation.Sql}"), cancellation);
        }

        CountedColumn column = people.Columns[0];
        string stored = Names.Quote(weight.Name);
        string number = _relation.IsUntyped ? $"TRY_CAST({stored} AS DOUBLE)" : DuckDbValues.AsDouble(stored, column);
        string sql = $"""
            WITH numbers AS (SELECT {number} AS n FROM {_relation.Sql})
            SELECT coalesce({ValueSql.SumOfWeights("weight")}, 0)
            FROM (SELECT {DuckDbValues.Units("n", people)} AS weight FROM numbers)
            """;
        return InTurn(() => Sum(sql), cancellation);
    }

    // An ENUM's type lists its labels, which may have been taken from the rows.
    private SourceColumn ColumnOf(string name, string type) =>
        new(name, type.Contains("ENUM(") ? "ENUM" : type, DuckDbValues.IsNumeric(type))
        {
            IsDate = DuckDbValues.IsDate(type),
            IsBoolean = type == "BOOLEAN" && _relation.DeclaresTypes,
        };

    private static string?[] ReadSpelling(DbDataReader reader) =>
        [.. reader.GetFieldValue<List<string?>>(CellReader.FirstSpellingColumn)];

    private T InTurn<T>(Func<T> work, CancellationToken cancellation) =>
        ConnectionTurns.Run(connection, work, cancellation);

    // DESCRIBE binds a query and neither plans nor runs it, so not even a table's statistics are used.
    private int Bind(string sql)
    {
        try
        {
            using var command = new DuckDBCommand($"DESCRIBE SELECT * FROM ({sql})", connection);
            return command.ExecuteNonQuery();
        }
        catch (DuckDBException error)
        {
            throw new SourceUnavailableException(
                "the table, or one of these columns, is gone or has a type that cannot be grouped", error);
        }
    }

    private int RunOnNulls(string sql, CountPlan plan)
    {
        const string Raised = "Invalid Input Error: ";
        try
        {
            using var command = new DuckDBCommand(sql, connection);
            return command.ExecuteNonQuery();
        }
        catch (DuckDBException error)
        {
            string message = error.Message.Replace(Raised, "");
            throw CountParameters.RaisedAs(message, plan) is Problem ours
                ? new SourceUnavailableException(ours, error)
                : new SourceUnavailableException("the table cannot be read", error);
        }
    }

    private long Sum(string sql)
    {
        using var command = new DuckDBCommand(sql, connection);
        return (long)command.ExecuteScalar()!;
    }

    private TableSchema ReadSchema()
    {
        try
        {
            using var command = new DuckDBCommand($"DESCRIBE SELECT * FROM {_relation.Typed}", connection);
            using DuckDBDataReader reader = command.ExecuteReader();
            List<SourceColumn> columns = [];
            while (reader.Read())
            {
                columns.Add(ColumnOf(name: reader.GetString(0), type: reader.GetString(1)));
            }

            return new(columns);
        }
        catch (DuckDBException error)
        {
            throw new SourceUnavailableException($"'{source.Text}' does not exist or cannot be read", error);
        }
    }
}

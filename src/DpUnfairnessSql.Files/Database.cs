using DuckDB.NET.Data;

namespace DpUnfairnessSql.Files;

/// <summary>
/// Runs SQL so that Ctrl-C stops it. Not through Dapper, which reads {=x} and ?x? in users' names
/// as its own syntax.
/// </summary>
internal sealed class Database(DuckDBConnection connection, CancellationToken cancellation)
{
    /// <summary>The connection string of a database that only works out expressions.</summary>
    public const string Empty = "DataSource=:memory:;threads=1;autoinstall_known_extensions=false";

    /// <summary>DuckDB would take its zone and its calendar from the machine.</summary>
    public static DuckDBConnection Open(string connectionString)
    {
        var connection = new DuckDBConnection(connectionString);
        connection.Open();
        new Database(connection, CancellationToken.None).Execute("SET TimeZone = 'UTC'; SET Calendar = 'gregorian'");
        return connection;
    }

    public void Execute(string sql) => Run(sql, command => command.ExecuteNonQuery());

    public IReadOnlyList<object?[]> Rows(string sql) => LastResult(sql).Rows;

    /// <summary>The columns of <paramref name="table"/>, which is SQL that can follow FROM.</summary>
    public IReadOnlyList<(string Name, string Type)> Columns(string table) =>
        [.. Rows($"DESCRIBE SELECT * FROM {table}").Select(row => ($"{row[0]}", $"{row[1]}"))];

    /// <summary>Runs every statement, and keeps the last result that has columns.</summary>
    public ResultTable LastResult(string sql) => Run(sql, ReadLast);

    private static ResultTable ReadLast(DuckDBCommand command)
    {
        using DuckDBDataReader reader = command.ExecuteReader();
        var last = new ResultTable([], []);
        do
        {
            if (reader.FieldCount > 0)
            {
                last = ResultTable.Read(reader);
            }
        }
        while (reader.NextResult());
        return last;
    }

    private T Run<T>(string sql, Func<DuckDBCommand, T> run)
    {
        using var command = new DuckDBCommand(sql, connection);
        return connection.RunCancellable(() => run(command), cancellation);
    }
}

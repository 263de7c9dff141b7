using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Functions;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli;

/// <summary>Runs dpfair's own SQL so that Ctrl-C stops it. Not through Dapper, which reads {=x} and ?x? in users' names as its own syntax.</summary>
internal sealed class Database(DuckDBConnection connection, CancellationToken cancellation)
{
    public void Execute(string sql) => Run(sql, command => command.ExecuteNonQuery());

    public IReadOnlyList<object?[]> Rows(string sql) => Run(sql, command =>
    {
        using DuckDBDataReader reader = command.ExecuteReader();
        return ResultTable.Read(reader).Rows;
    });

    private T Run<T>(string sql, Func<DuckDBCommand, T> run)
    {
        using var command = new DuckDBCommand(sql, connection);
        return CallScope.Run(connection, () => run(command), cancellation);
    }
}

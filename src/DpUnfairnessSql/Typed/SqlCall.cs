using System.Data;
using Dapper;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Typed;

/// <summary>One call of a SQL function through Dapper, with every argument as a parameter.</summary>
internal sealed class SqlCall(string function, ResultShape shape)
{
    private readonly DynamicParameters _parameters = new();
    private readonly List<string> _arguments = [];
    private int _parameterCount;

    public static SqlCall On(string function, ResultShape shape, string source, Criterion criterion, double epsilon) =>
        new SqlCall(function, shape).With(source, criterion.Protected, criterion.Outcome, criterion.Admissible, epsilon);

    public static SqlCall OnSet(string function, string source, IEnumerable<Criterion> criteria, double epsilon) =>
        new SqlCall(function, ResultShape.Measure).With(source, criteria.Select(criterion => criterion.ToString()), epsilon);

    public SqlCall With(params object[] positional)
    {
        _arguments.AddRange(positional.Select(Parameter));
        return this;
    }

    public SqlCall Named(MeasureOptions? options)
    {
        (string Name, object? Value)[] named = options is null ? [] :
        [
            ("measure", options.Measure), ("measures", options.Measures), ("method", options.Method), ("k", options.K),
            ("chunk_size", options.ChunkSize), ("confidence", options.Confidence), ("delta", options.Delta), ("weight", options.Weight),
            ("timeout", options.Timeout == Timeout.InfiniteTimeSpan ? double.PositiveInfinity : options.Timeout?.TotalSeconds),
        ];
        _arguments.AddRange(named.Where(option => option.Value is not null).Select(option => $"{option.Name} := {Parameter(option.Value)}"));
        if (options?.Bins is { Count: > 0 } bins)
        {
            _arguments.Add($"bins := map({Parameter(bins.Keys)}, {Parameter(bins.Values.Select(value => value.ToString()))})");
        }

        return this;
    }

    public IReadOnlyList<T> Rows<T>(DuckDBConnection connection, CancellationToken cancellation)
    {
        // Aliases, because Dapper's setting for underscores is global and belongs to the host program.
        string columns = string.Join(", ", shape.Columns.Select(column => $"{Names.Quote(column.Name)} AS {Names.Quote(column.Name.Replace("_", ""))}"));
        string sql = $"SELECT {columns} FROM {function}({string.Join(", ", _arguments)})";
        try
        {
            return CallScope.Run(connection, () => connection.Query<T>(sql, _parameters).AsList(), cancellation);
        }
        catch (DuckDBException error)
        {
            throw new UnfairnessException(Explain(error), error);
        }
    }

    /// <summary>DuckDB has no asynchronous interface, so the query takes a pool thread and the token interrupts it.</summary>
    public Task<IReadOnlyList<T>> RowsAsync<T>(DuckDBConnection connection, CancellationToken cancellation) =>
        Task.Run(() => Rows<T>(connection, cancellation), cancellation);

    public T Row<T>(DuckDBConnection connection) => Rows<T>(connection, CancellationToken.None).Single();

    public async Task<T> RowAsync<T>(DuckDBConnection connection, CancellationToken cancellation) =>
        (await RowsAsync<T>(connection, cancellation).ConfigureAwait(false)).Single();

    private string Explain(DuckDBException error)
    {
        // What follows quotes the generated query, which the caller never wrote.
        string message = error.Message.Split("\n\nLINE ")[0];
        return message.Split(':')[0] switch
        {
            "Catalog Error" when message.Contains($"Function with name {function} ") => $"{function} is not on this connection: call RegisterUnfairnessFunctions() first",
            "Catalog Error" or "IO Error" => $"source: {message}",
            _ => message,
        };
    }

    private string Parameter(object? value)
    {
        string name = $"p{_parameterCount++}";
        if (value is not IEnumerable<string> texts)
        {
            _parameters.Add(name, value);
            return $"${name}";
        }

        // Without a type, Dapper would expand the list as it does for IN.
        _parameters.Add(name, texts.ToList(), DbType.Object);
        return $"${name}::VARCHAR[]";
    }
}

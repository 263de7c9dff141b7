using System.Data;
using System.Text.Json.Nodes;
using Dapper;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Native;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Typed;

/// <summary>Runs a request on an owner's connection, or on that of a guarded session.</summary>
internal static class RequestRunner
{
    public static IReadOnlyList<T> Run<T>(
        this Request request, DuckDBConnection connection, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return Explained(request.Function, request.Plan, () => Registry.Find(connection) is FunctionSet functions
            ? [.. functions.Run(connection, request, cancellation).Cast<T>()]
            : ThroughMacro<T>(request, connection, cancellation));
    }

    public static IReadOnlyList<T> Rows<T>(
        this ListingFunction listing, DuckDBConnection connection, CancellationToken cancellation = default) =>
        Explained(
            listing.Name,
            plan: null,
            () => Query<T>(connection, $"{listing.Name}()", listing.Shape.Columns, null, cancellation));

    /// <summary>The loadable extension has a budget of its own, which only its macros can reach.</summary>
    private static List<T> ThroughMacro<T>(Request request, DuckDBConnection connection, CancellationToken cancellation)
    {
        if (request.Shape == SnapshotRow.Shape)
        {
            throw new UnfairnessException(
                ProblemCode.Setup, $"{request.Function} needs RegisterUnfairnessFunctions() in C#, or a call in SQL");
        }

        var parameters = new DynamicParameters();
        string Bind(Argument given)
        {
            bool isNested = given.Value is JsonArray or JsonObject;
            parameters.Add($"p_{given.Name}", isNested ? given.Value!.ToJsonString() : given.Text(), DbType.String);
            return isNested ? $"{{'{ArgumentReader.JsonField}': $p_{given.Name}}}" : $"$p_{given.Name}";
        }

        SqlFunction function = SqlFunctions.Named(request.Function);
        IEnumerable<string> positional = request.Arguments.Given(function.Positional).Select(Bind);
        IEnumerable<string> named = request.Arguments.Given(function.Named)
            .Select(given => $"{Names.Quote(given.Name)} := {Bind(given)}");
        string call = $"{function.Name}({Sql.List([.. positional, .. named])})";
        return Query<T>(connection, call, request.Columns, parameters, cancellation);
    }

    private static List<T> Query<T>(
        DuckDBConnection connection,
        string call,
        IEnumerable<ResultColumn> columns,
        DynamicParameters? parameters,
        CancellationToken cancellation)
    {
        string sql = $"SELECT {Sql.List(columns.Select(AsProperty))} FROM {call}";
        return CallScope.Run(connection, () => connection.Query<T>(sql, parameters).AsList(), cancellation);
    }

    // An alias, because Dapper's setting for underscores is global and belongs to the host program.
    private static string AsProperty(ResultColumn column)
    {
        string name = Names.Quote(column.Name);
        string value = column.MayBeUnknown ? $"coalesce({name}, CAST('NaN' AS DOUBLE))" : name;
        return $"{value} AS {name.Replace("_", "")}";
    }

    /// <summary>Runs SQL that counts by a plan, and makes a problem of what DuckDB raises.</summary>
    public static IReadOnlyList<T> Explained<T>(string function, CountPlan? plan, Func<IReadOnlyList<T>> run)
    {
        try
        {
            return run();
        }
        catch (DuckDBException error)
        {
            throw new UnfairnessException(ProblemOf(error, function, plan), error);
        }
    }

    private static Problem ProblemOf(DuckDBException error, string function, CountPlan? plan)
    {
        // What follows quotes the generated query, which the caller never wrote.
        string message = error.Message.Split("\n\nLINE ")[0];
        string kind = message.Split(':')[0];
        if (kind == "Catalog Error" && message.Contains($"Function with name {function} "))
        {
            return new(
                ProblemCode.UnknownName,
                $"{function} is not on this connection: call RegisterUnfairnessFunctions() first");
        }

        // DuckDB puts its own words before the errors that the counting query raises.
        return CountParameters.RaisedAs(message[kind.Length..].TrimStart(':', ' '), plan)
            ?? new(ProblemCode.UnreadableSource, message)
            {
                Argument = kind is "Catalog Error" or "IO Error" ? "source" : null,
            };
    }
}

using System.Text.Json.Nodes;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Typed;

/// <summary>
/// Turns C# values into a request. It is parsed when first needed, so an async method's task has its error.
/// </summary>
internal sealed class TypedCall(SqlFunction function, JsonNode?[] positional, MeasureOptions? options)
{
    public Request Request => field ??= function.Parse(Arguments(), MaxSatRepair.FullCatalog);

    public static TypedCall Of(
        SqlFunction function, string source, Criterion criterion, double epsilon, MeasureOptions? options) =>
        new(function, [source, .. RolesOf(criterion), epsilon.ToText()], options);

    public static TypedCall Of(
        SqlFunction function, string source, IEnumerable<Criterion> set, double epsilon, MeasureOptions? options)
    {
        JsonArray criteria = ArgumentWriter.List(set.Select(criterion => criterion.ToString()));
        return new(function, [source, criteria, epsilon.ToText()], options);
    }

    public static TypedCall Of(
        SqlFunction gate, string source, Criterion criterion, double epsilon, double threshold, MeasureOptions? options)
    {
        MeasureOptions explaining = (options ?? new()) with { Explain = options?.Explain ?? true };
        return new(gate, [source, .. RolesOf(criterion), epsilon.ToText(), threshold.ToText()], explaining);
    }

    public static TypedCall OfSnapshot(
        string source, IEnumerable<string> columns, double epsilon, MeasureOptions? options) =>
        new(SnapshotFunctions.Take, [source, ArgumentWriter.List(columns), epsilon.ToText()], options);

    public IReadOnlyList<T> Rows<T>(DuckDBConnection connection, CancellationToken cancellation = default)
    {
        IReadOnlyList<T> rows = Request.Run<T>(connection, cancellation);
        return options?.Explain is false
            ? [.. rows.Cast<GateResult>().Select(gate => gate with { Reason = null }).Cast<T>()]
            : rows;
    }

    /// <summary>
    /// DuckDB has no asynchronous interface, so the query takes a pool thread and the token interrupts it.
    /// </summary>
    public Task<IReadOnlyList<T>> RowsAsync<T>(DuckDBConnection connection, CancellationToken cancellation) =>
        Task.Run(() => Rows<T>(connection, cancellation), cancellation);

    public T Row<T>(DuckDBConnection connection, CancellationToken cancellation = default)
    {
        if (Request.Columns.Contains(ResultColumn.Segment))
        {
            throw CountParameters.Per.Invalid(
                "gives a row for each segment, and this method returns one",
                "Call UnfairnessAudit, or a method whose name ends in PerSegment");
        }

        return Rows<T>(connection, cancellation).Single();
    }

    public Task<T> RowAsync<T>(DuckDBConnection connection, CancellationToken cancellation) =>
        Task.Run(() => Row<T>(connection, cancellation), cancellation);

    private static IEnumerable<JsonNode> RolesOf(Criterion criterion) =>
        new[] { criterion.Protected, criterion.Outcome, criterion.Admissible }.Select(ArgumentWriter.List);

    private Arguments Arguments()
    {
        JsonObject arguments = options?.ToArguments() ?? [];
        IEnumerable<string> known = function.Named.Select(parameter => parameter.Name);
        if (arguments.Select(given => given.Key).Except(known).FirstOrDefault() is string foreign)
        {
            throw UnfairnessException.InArgument(foreign, $"does not apply to {function.Name}");
        }

        foreach ((Parameter parameter, JsonNode? value) in function.Positional.Zip(positional))
        {
            arguments[parameter.Name] = value;
        }

        return new(arguments);
    }
}

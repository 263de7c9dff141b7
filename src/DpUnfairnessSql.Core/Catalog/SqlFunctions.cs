using System.ComponentModel;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Mechanisms.Audit;
using DpUnfairnessSql.Mechanisms.Cells;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Mechanisms.Reweighing;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql;

/// <summary>The SQL functions that read a source.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SqlFunctions
{
    /// <summary>Their names. The first argument of each is its source.</summary>
    public static IReadOnlyList<string> Names => [.. All.Select(function => function.Name)];

    internal static IReadOnlyList<SqlFunction> All { get; } =
    [
        SumFunctions.Tvd,
        SumFunctions.Repair,
        SumFunctions.TopK,
        SumFunctions.Mi,
        SumFunctions.Total,
        AuditFunction.Audit,
        GateFunctions.Gate,
        GateFunctions.Assert,
        CellFunction.Cells,
        RateFunction.GroupRates,
        ReweighingFunction.Reweighing,
        SnapshotFunctions.Take,
        SnapshotFunctions.OfModel,
        SnapshotFunctions.Worst,
    ];

    internal static Request Parse(
        Arguments arguments, MeasureCatalog measures, int maxCells = CountPlan.DefaultMaxCells)
    {
        return Named(arguments.Function).Parse(arguments, measures).Within(maxCells);
    }

    internal static SqlFunction Named(string name) => All.FirstOrDefault(function => function.Name == name)
        ?? throw new UnfairnessException(ProblemCode.UnknownName, $"there is no function '{name}'");
}

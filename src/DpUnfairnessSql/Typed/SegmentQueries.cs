using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql;

/// <summary>
/// With <see cref="MeasureOptions.Per"/>, the functions of one row give a row for each shown segment, for one epsilon.
/// The methods of <see cref="UnfairnessQueries"/> that return a list take that option as they are.
/// </summary>
public static class SegmentQueries
{
    /// <summary><c>total_unfairness</c> for each segment. With one criterion, that is its measure.</summary>
    public static IReadOnlyList<MeasureResult> TotalUnfairnessPerSegment(
        this DuckDBConnection connection,
        string source,
        IEnumerable<Criterion> criteria,
        double epsilon,
        MeasureOptions options) =>
        TypedCall.Of(SumFunctions.Total, source, criteria, epsilon, options).Rows<MeasureResult>(connection);

    /// <inheritdoc cref="TotalUnfairnessPerSegment"/>
    public static Task<IReadOnlyList<MeasureResult>> TotalUnfairnessPerSegmentAsync(
        this DuckDBConnection connection,
        string source,
        IEnumerable<Criterion> criteria,
        double epsilon,
        MeasureOptions options,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(SumFunctions.Total, source, criteria, epsilon, options)
            .RowsAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>fairness_gate</c> for each segment. An empty list means that nothing was judged.</summary>
    public static IReadOnlyList<GateResult> FairnessGatePerSegment(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        double threshold,
        MeasureOptions options) =>
        TypedCall.Of(GateFunctions.Gate, source, criterion, epsilon, threshold, options).Rows<GateResult>(connection);

    /// <inheritdoc cref="FairnessGatePerSegment"/>
    public static Task<IReadOnlyList<GateResult>> FairnessGatePerSegmentAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        double threshold,
        MeasureOptions options,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(GateFunctions.Gate, source, criterion, epsilon, threshold, options)
            .RowsAsync<GateResult>(connection, cancellationToken);

    /// <summary><c>assert_fair</c>: throws unless some segment is shown and all that are shown pass.</summary>
    public static IReadOnlyList<GateResult> AssertFairPerSegment(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        double threshold,
        MeasureOptions options) =>
        TypedCall.Of(GateFunctions.Assert, source, criterion, epsilon, threshold, options).Rows<GateResult>(connection);

    /// <inheritdoc cref="AssertFairPerSegment"/>
    public static Task<IReadOnlyList<GateResult>> AssertFairPerSegmentAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        double threshold,
        MeasureOptions options,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(GateFunctions.Assert, source, criterion, epsilon, threshold, options)
            .RowsAsync<GateResult>(connection, cancellationToken);
}

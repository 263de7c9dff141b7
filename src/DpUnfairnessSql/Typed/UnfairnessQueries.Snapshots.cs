using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql;

public static partial class UnfairnessQueries
{
    /// <summary><c>fairness_snapshot</c>: a noisy count for every combination of these columns' labels.</summary>
    public static IReadOnlyList<SnapshotRow> FairnessSnapshot(
        this DuckDBConnection connection,
        string source,
        IEnumerable<string> columns,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.OfSnapshot(source, columns, epsilon, options).Rows<SnapshotRow>(connection);

    /// <inheritdoc cref="FairnessSnapshot"/>
    public static Task<IReadOnlyList<SnapshotRow>> FairnessSnapshotAsync(
        this DuckDBConnection connection,
        string source,
        IEnumerable<string> columns,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.OfSnapshot(source, columns, epsilon, options)
            .RowsAsync<SnapshotRow>(connection, cancellationToken);

    /// <summary><c>model_rates</c>: each group's selection rate and error rates.</summary>
    public static IReadOnlyList<GroupRateResult> ModelRates(
        this DuckDBConnection connection,
        string source,
        IEnumerable<string> protectedColumns,
        string decision,
        string truth,
        double epsilon,
        MeasureOptions options) =>
        ModelCall(source, protectedColumns, decision, truth, epsilon, options).Rows<GroupRateResult>(connection);

    /// <inheritdoc cref="ModelRates"/>
    public static Task<IReadOnlyList<GroupRateResult>> ModelRatesAsync(
        this DuckDBConnection connection,
        string source,
        IEnumerable<string> protectedColumns,
        string decision,
        string truth,
        double epsilon,
        MeasureOptions options,
        CancellationToken cancellationToken = default) =>
        ModelCall(source, protectedColumns, decision, truth, epsilon, options)
            .RowsAsync<GroupRateResult>(connection, cancellationToken);

    /// <summary><c>worst_groups</c>: the groups that are clearly treated worse than everybody else.</summary>
    public static IReadOnlyList<GroupRateResult> WorstGroups(
        this DuckDBConnection connection,
        string source,
        IEnumerable<string> protectedColumns,
        string outcome,
        double epsilon,
        MeasureOptions options) =>
        WorstCall(source, protectedColumns, outcome, epsilon, options).Rows<GroupRateResult>(connection);

    /// <inheritdoc cref="WorstGroups"/>
    public static Task<IReadOnlyList<GroupRateResult>> WorstGroupsAsync(
        this DuckDBConnection connection,
        string source,
        IEnumerable<string> protectedColumns,
        string outcome,
        double epsilon,
        MeasureOptions options,
        CancellationToken cancellationToken = default) =>
        WorstCall(source, protectedColumns, outcome, epsilon, options)
            .RowsAsync<GroupRateResult>(connection, cancellationToken);

    private static TypedCall ModelCall(
        string source,
        IEnumerable<string> groups,
        string decision,
        string truth,
        double epsilon,
        MeasureOptions options) => new(
            SnapshotFunctions.OfModel,
            [source, ArgumentWriter.List(groups), decision, truth, epsilon.ToText()],
            options);

    private static TypedCall WorstCall(
        string source, IEnumerable<string> groups, string outcome, double epsilon, MeasureOptions options) =>
        new(SnapshotFunctions.Worst, [source, ArgumentWriter.List(groups), outcome, epsilon.ToText()], options);
}

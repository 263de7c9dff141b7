using DpUnfairnessSql.Mechanisms.Audit;
using DpUnfairnessSql.Mechanisms.Cells;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Mechanisms.Reweighing;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql;

/// <summary>
/// The SQL functions as typed methods, for a connection that has them registered or belongs to a guarded session.
/// An infinite epsilon gives the exact, non-private value. A refusal is an <see cref="UnfairnessException"/>.
/// </summary>
public static partial class UnfairnessQueries
{
    /// <summary><c>tvd_unfairness</c>: twice the squared total variation distance from independence.</summary>
    public static MeasureResult TvdUnfairness(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.Of(SumFunctions.Tvd, source, criterion, epsilon, options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="TvdUnfairness"/>
    public static Task<MeasureResult> TvdUnfairnessAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(SumFunctions.Tvd, source, criterion, epsilon, options)
            .RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>repair_unfairness</c>: the rows to add or remove to reach independence.</summary>
    public static MeasureResult RepairUnfairness(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.Of(SumFunctions.Repair, source, criterion, epsilon, options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="RepairUnfairness"/>
    public static Task<MeasureResult> RepairUnfairnessAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(SumFunctions.Repair, source, criterion, epsilon, options)
            .RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>topk_contribution</c>: the sum of the k largest deviations from independence.</summary>
    public static MeasureResult TopKContribution(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.Of(SumFunctions.TopK, source, criterion, epsilon, options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="TopKContribution"/>
    public static Task<MeasureResult> TopKContributionAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(SumFunctions.TopK, source, criterion, epsilon, options)
            .RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>mi_unfairness</c>: conditional mutual information, in nats.</summary>
    public static MeasureResult MiUnfairness(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.Of(SumFunctions.Mi, source, criterion, epsilon, options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="MiUnfairness"/>
    public static Task<MeasureResult> MiUnfairnessAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(SumFunctions.Mi, source, criterion, epsilon, options)
            .RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>total_unfairness</c>: one measure, summed over the criteria.</summary>
    public static MeasureResult TotalUnfairness(
        this DuckDBConnection connection,
        string source,
        IEnumerable<Criterion> criteria,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.Of(SumFunctions.Total, source, criteria, epsilon, options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="TotalUnfairness"/>
    public static Task<MeasureResult> TotalUnfairnessAsync(
        this DuckDBConnection connection,
        string source,
        IEnumerable<Criterion> criteria,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(SumFunctions.Total, source, criteria, epsilon, options)
            .RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>unfairness_audit</c>: a row for each criterion and measure, with epsilon split evenly.</summary>
    public static IReadOnlyList<MeasureResult> UnfairnessAudit(
        this DuckDBConnection connection,
        string source,
        IEnumerable<Criterion> criteria,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.Of(AuditFunction.Audit, source, criteria, epsilon, options).Rows<MeasureResult>(connection);

    /// <inheritdoc cref="UnfairnessAudit"/>
    public static Task<IReadOnlyList<MeasureResult>> UnfairnessAuditAsync(
        this DuckDBConnection connection,
        string source,
        IEnumerable<Criterion> criteria,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(AuditFunction.Audit, source, criteria, epsilon, options)
            .RowsAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>fairness_gate</c>: a measure, judged on its interval against a threshold.</summary>
    public static GateResult FairnessGate(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        double threshold,
        MeasureOptions? options = null) =>
        TypedCall.Of(GateFunctions.Gate, source, criterion, epsilon, threshold, options).Row<GateResult>(connection);

    /// <inheritdoc cref="FairnessGate"/>
    public static Task<GateResult> FairnessGateAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        double threshold,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(GateFunctions.Gate, source, criterion, epsilon, threshold, options)
            .RowAsync<GateResult>(connection, cancellationToken);

    /// <summary><c>assert_fair</c>: as the gate, but throws <see cref="GateException"/> unless it passes.</summary>
    public static GateResult AssertFair(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        double threshold,
        MeasureOptions? options = null) =>
        TypedCall.Of(GateFunctions.Assert, source, criterion, epsilon, threshold, options).Row<GateResult>(connection);

    /// <inheritdoc cref="AssertFair"/>
    public static Task<GateResult> AssertFairAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        double threshold,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(GateFunctions.Assert, source, criterion, epsilon, threshold, options)
            .RowAsync<GateResult>(connection, cancellationToken);

    /// <summary><c>unfairness_cells</c>: the released cells that deviate most.</summary>
    public static IReadOnlyList<CellResult> UnfairnessCells(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.Of(CellFunction.Cells, source, criterion, epsilon, options).Rows<CellResult>(connection);

    /// <inheritdoc cref="UnfairnessCells"/>
    public static Task<IReadOnlyList<CellResult>> UnfairnessCellsAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(CellFunction.Cells, source, criterion, epsilon, options)
            .RowsAsync<CellResult>(connection, cancellationToken);

    /// <summary><c>reweighing</c>: training weights under which each group has the same outcomes.</summary>
    public static IReadOnlyList<ReweighingResult> Reweighing(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null) =>
        TypedCall.Of(ReweighingFunction.Reweighing, source, criterion, epsilon, options)
            .Rows<ReweighingResult>(connection);

    /// <inheritdoc cref="Reweighing"/>
    public static Task<IReadOnlyList<ReweighingResult>> ReweighingAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions? options = null,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(ReweighingFunction.Reweighing, source, criterion, epsilon, options)
            .RowsAsync<ReweighingResult>(connection, cancellationToken);

    /// <summary><c>group_rates</c>: how often each group gets the outcome in <c>options.Favorable</c>.</summary>
    public static IReadOnlyList<GroupRateResult> GroupRates(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions options) =>
        TypedCall.Of(RateFunction.GroupRates, source, criterion, epsilon, options).Rows<GroupRateResult>(connection);

    /// <inheritdoc cref="GroupRates"/>
    public static Task<IReadOnlyList<GroupRateResult>> GroupRatesAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        MeasureOptions options,
        CancellationToken cancellationToken = default) =>
        TypedCall.Of(RateFunction.GroupRates, source, criterion, epsilon, options)
            .RowsAsync<GroupRateResult>(connection, cancellationToken);

    /// <summary><c>privacy_budget</c>: the caps, the spending and what remains.</summary>
    public static BudgetStatus PrivacyBudget(this DuckDBConnection connection) =>
        ListingFunction.Budget.Rows<BudgetStatus>(connection)[0];

    /// <inheritdoc cref="PrivacyBudget"/>
    public static Task<BudgetStatus> PrivacyBudgetAsync(
        this DuckDBConnection connection, CancellationToken cancellationToken = default) =>
        Task.Run(() => ListingFunction.Budget.Rows<BudgetStatus>(connection, cancellationToken)[0], cancellationToken);

    /// <summary><c>privacy_ledger</c>: every charge, oldest first.</summary>
    public static IReadOnlyList<LedgerEntry> PrivacyLedger(this DuckDBConnection connection) =>
        ListingFunction.Ledger.Rows<LedgerEntry>(connection);

    /// <inheritdoc cref="PrivacyLedger"/>
    public static Task<IReadOnlyList<LedgerEntry>> PrivacyLedgerAsync(
        this DuckDBConnection connection, CancellationToken cancellationToken = default) =>
        Task.Run(() => ListingFunction.Ledger.Rows<LedgerEntry>(connection, cancellationToken), cancellationToken);

    /// <summary><c>privacy_results</c>: the results that the ledger file keeps, oldest first.</summary>
    public static IReadOnlyList<StoredResult> PrivacyResults(this DuckDBConnection connection) =>
        ListingFunction.Results.Rows<StoredResult>(connection);

    /// <inheritdoc cref="PrivacyResults"/>
    public static Task<IReadOnlyList<StoredResult>> PrivacyResultsAsync(
        this DuckDBConnection connection, CancellationToken cancellationToken = default) =>
        Task.Run(() => ListingFunction.Results.Rows<StoredResult>(connection, cancellationToken), cancellationToken);

    /// <summary><c>published_tables</c>: what a guarded session offers.</summary>
    public static IReadOnlyList<PublishedColumn> PublishedTables(this DuckDBConnection connection) =>
        PublishedColumn.Listing.Rows<PublishedColumn>(connection);

    /// <inheritdoc cref="PublishedTables"/>
    public static Task<IReadOnlyList<PublishedColumn>> PublishedTablesAsync(
        this DuckDBConnection connection, CancellationToken cancellationToken = default) =>
        Task.Run(() => PublishedColumn.Listing.Rows<PublishedColumn>(connection, cancellationToken), cancellationToken);

    /// <summary><c>published_labels</c>: the labels and bins that a guarded session's curator declared.</summary>
    public static IReadOnlyList<PublishedLabel> PublishedLabels(this DuckDBConnection connection) =>
        PublishedLabel.Listing.Rows<PublishedLabel>(connection);

    /// <inheritdoc cref="PublishedLabels"/>
    public static Task<IReadOnlyList<PublishedLabel>> PublishedLabelsAsync(
        this DuckDBConnection connection, CancellationToken cancellationToken = default) =>
        Task.Run(() => PublishedLabel.Listing.Rows<PublishedLabel>(connection, cancellationToken), cancellationToken);
}

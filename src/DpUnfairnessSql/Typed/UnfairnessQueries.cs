using DpUnfairnessSql.Results;
using DpUnfairnessSql.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql;

/// <summary>
/// The SQL functions as typed methods, for a connection that has them registered or belongs to a guarded session.
/// An infinite epsilon gives the exact, non-private value. A refusal is an <see cref="UnfairnessException"/>.
/// </summary>
public static class UnfairnessQueries
{
    /// <summary><c>tvd_unfairness</c>: twice the squared total variation distance from independence.</summary>
    public static MeasureResult TvdUnfairness(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        SqlCall.On("tvd_unfairness", ResultShape.Measure, source, criterion, epsilon).Named(options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="TvdUnfairness"/>
    public static Task<MeasureResult> TvdUnfairnessAsync(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.On("tvd_unfairness", ResultShape.Measure, source, criterion, epsilon).Named(options).RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>repair_unfairness</c>: the rows to add or remove to reach independence.</summary>
    public static MeasureResult RepairUnfairness(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        SqlCall.On("repair_unfairness", ResultShape.Measure, source, criterion, epsilon).Named(options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="RepairUnfairness"/>
    public static Task<MeasureResult> RepairUnfairnessAsync(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.On("repair_unfairness", ResultShape.Measure, source, criterion, epsilon).Named(options).RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>topk_contribution</c>: the sum of the k largest deviations from independence.</summary>
    public static MeasureResult TopKContribution(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        SqlCall.On("topk_contribution", ResultShape.Measure, source, criterion, epsilon).Named(options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="TopKContribution"/>
    public static Task<MeasureResult> TopKContributionAsync(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.On("topk_contribution", ResultShape.Measure, source, criterion, epsilon).Named(options).RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>mi_unfairness</c>: conditional mutual information, in nats.</summary>
    public static MeasureResult MiUnfairness(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        SqlCall.On("mi_unfairness", ResultShape.Measure, source, criterion, epsilon).Named(options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="MiUnfairness"/>
    public static Task<MeasureResult> MiUnfairnessAsync(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.On("mi_unfairness", ResultShape.Measure, source, criterion, epsilon).Named(options).RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>total_unfairness</c>: one measure, summed over the criteria.</summary>
    public static MeasureResult TotalUnfairness(
        this DuckDBConnection connection, string source, IEnumerable<Criterion> criteria, double epsilon, MeasureOptions? options = null) =>
        SqlCall.OnSet("total_unfairness", source, criteria, epsilon).Named(options).Row<MeasureResult>(connection);

    /// <inheritdoc cref="TotalUnfairness"/>
    public static Task<MeasureResult> TotalUnfairnessAsync(
        this DuckDBConnection connection, string source, IEnumerable<Criterion> criteria, double epsilon, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.OnSet("total_unfairness", source, criteria, epsilon).Named(options).RowAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>unfairness_audit</c>: a row for each criterion and measure, with epsilon split evenly.</summary>
    public static IReadOnlyList<MeasureResult> UnfairnessAudit(
        this DuckDBConnection connection, string source, IEnumerable<Criterion> criteria, double epsilon, MeasureOptions? options = null) =>
        SqlCall.OnSet("unfairness_audit", source, criteria, epsilon).Named(options).Rows<MeasureResult>(connection, CancellationToken.None);

    /// <inheritdoc cref="UnfairnessAudit"/>
    public static Task<IReadOnlyList<MeasureResult>> UnfairnessAuditAsync(
        this DuckDBConnection connection, string source, IEnumerable<Criterion> criteria, double epsilon, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.OnSet("unfairness_audit", source, criteria, epsilon).Named(options).RowsAsync<MeasureResult>(connection, cancellationToken);

    /// <summary><c>fairness_gate</c>: a measure, judged on its interval against a threshold.</summary>
    public static GateResult FairnessGate(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, double threshold, MeasureOptions? options = null) =>
        SqlCall.On("fairness_gate", ResultShape.Gate, source, criterion, epsilon).With(threshold).Named(options).Row<GateResult>(connection);

    /// <inheritdoc cref="FairnessGate"/>
    public static Task<GateResult> FairnessGateAsync(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, double threshold, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.On("fairness_gate", ResultShape.Gate, source, criterion, epsilon).With(threshold).Named(options).RowAsync<GateResult>(connection, cancellationToken);

    /// <summary><c>assert_fair</c>: as the gate, but throws <see cref="GateException"/> unless it passes.</summary>
    public static GateResult AssertFair(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, double threshold, MeasureOptions? options = null) =>
        SqlCall.On("assert_fair", ResultShape.Gate, source, criterion, epsilon).With(threshold).Named(options).Row<GateResult>(connection);

    /// <inheritdoc cref="AssertFair"/>
    public static Task<GateResult> AssertFairAsync(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, double threshold, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.On("assert_fair", ResultShape.Gate, source, criterion, epsilon).With(threshold).Named(options).RowAsync<GateResult>(connection, cancellationToken);

    /// <summary><c>unfairness_cells</c>: the released cells that deviate most.</summary>
    public static IReadOnlyList<CellResult> UnfairnessCells(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        SqlCall.On("unfairness_cells", ResultShape.Cell, source, criterion, epsilon).Named(options).Rows<CellResult>(connection, CancellationToken.None);

    /// <inheritdoc cref="UnfairnessCells"/>
    public static Task<IReadOnlyList<CellResult>> UnfairnessCellsAsync(
        this DuckDBConnection connection, string source, Criterion criterion, double epsilon, MeasureOptions? options = null, CancellationToken cancellationToken = default) =>
        SqlCall.On("unfairness_cells", ResultShape.Cell, source, criterion, epsilon).Named(options).RowsAsync<CellResult>(connection, cancellationToken);

    /// <summary><c>privacy_budget</c>: the caps, the spending and what remains.</summary>
    public static BudgetStatus PrivacyBudget(this DuckDBConnection connection) =>
        new SqlCall("privacy_budget", ResultShape.Budget).Row<BudgetStatus>(connection);

    /// <inheritdoc cref="PrivacyBudget"/>
    public static Task<BudgetStatus> PrivacyBudgetAsync(this DuckDBConnection connection, CancellationToken cancellationToken = default) =>
        new SqlCall("privacy_budget", ResultShape.Budget).RowAsync<BudgetStatus>(connection, cancellationToken);

    /// <summary><c>privacy_ledger</c>: every charge, oldest first.</summary>
    public static IReadOnlyList<LedgerEntry> PrivacyLedger(this DuckDBConnection connection) =>
        new SqlCall("privacy_ledger", ResultShape.Charge).Rows<LedgerEntry>(connection, CancellationToken.None);

    /// <inheritdoc cref="PrivacyLedger"/>
    public static Task<IReadOnlyList<LedgerEntry>> PrivacyLedgerAsync(this DuckDBConnection connection, CancellationToken cancellationToken = default) =>
        new SqlCall("privacy_ledger", ResultShape.Charge).RowsAsync<LedgerEntry>(connection, cancellationToken);

    /// <summary><c>published_tables</c>: what a guarded session offers.</summary>
    public static IReadOnlyList<PublishedColumn> PublishedTables(this DuckDBConnection connection) =>
        new SqlCall("published_tables", PublishedColumn.Shape).Rows<PublishedColumn>(connection, CancellationToken.None);

    /// <inheritdoc cref="PublishedTables"/>
    public static Task<IReadOnlyList<PublishedColumn>> PublishedTablesAsync(this DuckDBConnection connection, CancellationToken cancellationToken = default) =>
        new SqlCall("published_tables", PublishedColumn.Shape).RowsAsync<PublishedColumn>(connection, cancellationToken);
}

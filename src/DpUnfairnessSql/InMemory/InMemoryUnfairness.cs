using System.Data;
using System.Diagnostics.CodeAnalysis;
using DpUnfairnessSql.InMemory;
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

/// <summary>Measures a program's own objects or <see cref="DataTable"/>, without a connection.</summary>
/// <remarks>
/// Each call reads the rows once, into a database in memory that it closes again. Threads can share an instance if
/// they can read its rows at the same time.
/// </remarks>
public sealed class InMemoryUnfairness
{
    private const string Source = RowLoader.Source;

    private readonly Func<RowSet> _rows;
    private readonly UnfairnessOptions? _settings;
    private readonly CancellationToken _cancellation;

    private InMemoryUnfairness(Func<RowSet> rows, UnfairnessOptions? settings, CancellationToken cancellation)
    {
        _rows = rows;
        _settings = settings;
        _cancellation = cancellation;
    }

    /// <summary>Takes each item as a row, and the public properties and fields of its type as columns.</summary>
    /// <param name="rows">Enumerated once by each call.</param>
    /// <param name="options">Without a ledger here, nothing caps or records what the calls spend.</param>
    [RequiresUnreferencedCode(RowSet.NeedsMembers)]
    public static InMemoryUnfairness Of<T>(IEnumerable<T> rows, UnfairnessOptions? options)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return new(() => RowSet.Of(rows), options, CancellationToken.None);
    }

    /// <summary>Measures items without a ledger, so nothing caps or records what the calls spend.</summary>
    [RequiresUnreferencedCode(RowSet.NeedsMembers)]
    public static InMemoryUnfairness Of<T>(IEnumerable<T> rows) => Of(rows, options: null);

    /// <summary>Takes the table's rows as they are at each call, without the deleted ones.</summary>
    /// <param name="table">It must not change during a call.</param>
    /// <param name="options">Without a ledger here, nothing caps or records what the calls spend.</param>
    public static InMemoryUnfairness Of(DataTable table, UnfairnessOptions? options)
    {
        ArgumentNullException.ThrowIfNull(table);
        return new(() => RowSet.Of(table), options, CancellationToken.None);
    }

    /// <summary>Measures a table without a ledger, so nothing caps or records what the calls spend.</summary>
    public static InMemoryUnfairness Of(DataTable table) => Of(table, options: null);

    /// <summary>Runs any of the other methods on a pool thread, where the rows are read too.</summary>
    /// <param name="measure">Calls methods of the instance that it is given, which heeds the token.</param>
    /// <param name="cancellationToken">Stops the loading, the counting and the solver.</param>
    public Task<TResult> RunAsync<TResult>(
        Func<InMemoryUnfairness, TResult> measure, CancellationToken cancellationToken = default) =>
        Task.Run(() => measure(new(_rows, _settings, cancellationToken)), cancellationToken);

    /// <inheritdoc cref="UnfairnessQueries.TvdUnfairness"/>
    public MeasureResult TvdUnfairness(Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        Row<MeasureResult>(TypedCall.Of(SumFunctions.Tvd, Source, criterion, epsilon, options));

    /// <inheritdoc cref="UnfairnessQueries.RepairUnfairness"/>
    public MeasureResult RepairUnfairness(Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        Row<MeasureResult>(TypedCall.Of(SumFunctions.Repair, Source, criterion, epsilon, options));

    /// <inheritdoc cref="UnfairnessQueries.TopKContribution"/>
    public MeasureResult TopKContribution(Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        Row<MeasureResult>(TypedCall.Of(SumFunctions.TopK, Source, criterion, epsilon, options));

    /// <inheritdoc cref="UnfairnessQueries.MiUnfairness"/>
    public MeasureResult MiUnfairness(Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        Row<MeasureResult>(TypedCall.Of(SumFunctions.Mi, Source, criterion, epsilon, options));

    /// <inheritdoc cref="UnfairnessQueries.TotalUnfairness"/>
    public MeasureResult TotalUnfairness(
        IEnumerable<Criterion> criteria, double epsilon, MeasureOptions? options = null) =>
        Row<MeasureResult>(TypedCall.Of(SumFunctions.Total, Source, criteria, epsilon, options));

    /// <inheritdoc cref="UnfairnessQueries.UnfairnessAudit"/>
    public IReadOnlyList<MeasureResult> UnfairnessAudit(
        IEnumerable<Criterion> criteria, double epsilon, MeasureOptions? options = null) =>
        Rows<MeasureResult>(TypedCall.Of(AuditFunction.Audit, Source, criteria, epsilon, options));

    /// <inheritdoc cref="UnfairnessQueries.FairnessGate"/>
    public GateResult FairnessGate(
        Criterion criterion, double epsilon, double threshold, MeasureOptions? options = null) =>
        Row<GateResult>(TypedCall.Of(GateFunctions.Gate, Source, criterion, epsilon, threshold, options));

    /// <inheritdoc cref="UnfairnessQueries.AssertFair"/>
    public GateResult AssertFair(
        Criterion criterion, double epsilon, double threshold, MeasureOptions? options = null) =>
        Row<GateResult>(TypedCall.Of(GateFunctions.Assert, Source, criterion, epsilon, threshold, options));

    /// <inheritdoc cref="UnfairnessQueries.UnfairnessCells"/>
    public IReadOnlyList<CellResult> UnfairnessCells(
        Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        Rows<CellResult>(TypedCall.Of(CellFunction.Cells, Source, criterion, epsilon, options));

    /// <inheritdoc cref="UnfairnessQueries.Reweighing"/>
    public IReadOnlyList<ReweighingResult> Reweighing(
        Criterion criterion, double epsilon, MeasureOptions? options = null) =>
        Rows<ReweighingResult>(TypedCall.Of(ReweighingFunction.Reweighing, Source, criterion, epsilon, options));

    /// <inheritdoc cref="UnfairnessQueries.GroupRates"/>
    public IReadOnlyList<GroupRateResult> GroupRates(Criterion criterion, double epsilon, MeasureOptions options) =>
        Rows<GroupRateResult>(TypedCall.Of(RateFunction.GroupRates, Source, criterion, epsilon, options));

    /// <inheritdoc cref="SegmentQueries.TotalUnfairnessPerSegment"/>
    public IReadOnlyList<MeasureResult> TotalUnfairnessPerSegment(
        IEnumerable<Criterion> criteria, double epsilon, MeasureOptions options) =>
        Rows<MeasureResult>(TypedCall.Of(SumFunctions.Total, Source, criteria, epsilon, options));

    /// <inheritdoc cref="SegmentQueries.FairnessGatePerSegment"/>
    public IReadOnlyList<GateResult> FairnessGatePerSegment(
        Criterion criterion, double epsilon, double threshold, MeasureOptions options) =>
        Rows<GateResult>(TypedCall.Of(GateFunctions.Gate, Source, criterion, epsilon, threshold, options));

    /// <inheritdoc cref="SegmentQueries.AssertFairPerSegment"/>
    public IReadOnlyList<GateResult> AssertFairPerSegment(
        Criterion criterion, double epsilon, double threshold, MeasureOptions options) =>
        Rows<GateResult>(TypedCall.Of(GateFunctions.Assert, Source, criterion, epsilon, threshold, options));

    private T Row<T>(TypedCall call) => Run(call, connection => call.Row<T>(connection, _cancellation));

    private IReadOnlyList<T> Rows<T>(TypedCall call) =>
        Run(call, connection => call.Rows<T>(connection, _cancellation));

    private T Run<T>(TypedCall call, Func<DuckDBConnection, T> query)
    {
        CountPlan plan = call.Request.Plan;
        var loader = new RowLoader(_rows(), plan);
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        connection.RegisterUnfairnessFunctions(_settings);
        loader.Load(connection, _cancellation);
        return query(connection);
    }
}

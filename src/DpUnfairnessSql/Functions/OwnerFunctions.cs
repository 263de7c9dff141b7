using System.Collections.Concurrent;
using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Native;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Functions;

/// <summary>The functions on a connection that holds the data. They count inside the caller's own query.</summary>
internal sealed class OwnerFunctions(UnfairnessOptions options) : FunctionSet(options)
{
    private readonly ConcurrentDictionary<string, TypedRun> _typedRuns = new();

    /// <summary>Gives a request's rows. Its own values follow the scope's id and the call.</summary>
    private delegate IReadOnlyList<IResultRow> Answer(
        Request request, Vector[] values, long row, CancellationToken cancellation);

    public override IReadOnlyList<IResultRow> Run(
        DuckDBConnection connection, Request request, CancellationToken cancellation)
    {
        var run = new TypedRun(request.Within(Options.MaxCells));
        string key = Guid.NewGuid().ToString("N");
        int Count()
        {
            using var command = new DuckDBCommand(ReleaseSql(run.Request, key), connection);
            return command.ExecuteNonQuery();
        }

        _typedRuns[key] = run;
        try
        {
            CallScope.Run(connection, Count, cancellation);
            return run.Rows;
        }
        finally
        {
            _typedRuns.TryRemove(key, out _);
        }
    }

    protected override Safeguards SafeguardsFor(IBudget budget) => new OwnerSafeguards(Options.Warn);

    protected override IReadOnlyList<StoredResult> VisibleResults() => Ledger?.Results() ?? [];

    protected override ResultKeeper KeeperFor(Request asked) => KeeperFor(asked, "owner");

    protected override void RegisterOwn(nint connection)
    {
        void Register(string name, ResultShape shape, Answer answer, params SqlType[] own)
        {
            SqlType[] parameters = [SqlType.Text, SqlType.Text, .. own];
            object Evaluate(Vector[] values, long row) => Serve(name, answer, values, row);
            SqlType rows = SqlType.RowsOf(shape.Dated());
            new ScalarFunction(name, parameters, rows, Evaluate) { IsVolatile = true }.Register(connection);
        }

        SourceColumns.Register(connection);
        SqlType names = SqlType.ListOf(SqlType.Text);
        SqlType labelledCells = CellVector.TypeOf(withLabels: true);
        foreach (ResultShape shape in SqlFunctions.All.Select(function => function.Shape).Distinct())
        {
            Register(ReleaseName(shape, withLabels: false), shape, Release, CellVector.TypeOf(withLabels: false));
            Register(ReleaseName(shape, withLabels: true), shape, Release, labelledCells);
            Register(ReplayName(shape), shape, Replay);
        }

        foreach (ResultShape shape in new[] { SnapshotRow.Shape, GroupRateResult.Shape })
        {
            Register(TakeName(shape), shape, Release, labelledCells, names);
        }

        foreach (ResultShape shape in new[] { MeasureResult.Shape, GateResult.Shape, GroupRateResult.Shape })
        {
            Register(ReadName(shape), shape, ReadSnapshot, names, SnapshotVector.Type);
        }
    }

    // The release is a list of rows, so DuckDB must call it, once, even when no column is used.
    protected override string PlanSql(Request request, string json) => $"""
        SELECT {SelectList(request)}
        FROM (SELECT unnest(all_released) AS released FROM ({ReleaseSql(request, json)}))
        """;

    private static string ReleaseName(Request request) => request switch
    {
        { ReadsSnapshot: true } => ReadName(request.Shape),
        { Mechanism.NeedsBooleans: true } => TakeName(request.Shape),
        _ => ReleaseName(request.Shape, request.Plan.NeedsSpellings),
    };

    private static string ReleaseName(ResultShape shape, bool withLabels) =>
        $"dpfair_release_{shape.Name}{(withLabels ? "_labelled" : "")}";

    private static string ReplayName(ResultShape shape) => $"dpfair_replay_{shape.Name}";

    private static string TakeName(ResultShape shape) => $"dpfair_take_{shape.Name}";

    private static string ReadName(ResultShape shape) => $"dpfair_read_{shape.Name}";

    /// <summary>
    /// A misspelt favorable would make all groups look alike. The rows that a filter keeps may be one person's, so its
    /// spelling is tested on the whole source, and not at all if that is itself filtered.
    /// </summary>
    private static string UnlessMisspelt(string release, Request request, CountPlan plan, DuckDbRelation relation)
    {
        if (plan.Filter.Count == 0 || plan.IsSizeDeclaredPrivate || plan.FavorableColumn is not string outcome)
        {
            return release;
        }

        string Read(CountedColumn column) => SourceColumns.OfRows(column, request.Source);
        string hasNone = DuckDbRowsSql.MatchesNoRow(plan, outcome, relation, Read);
        return $"CASE WHEN {hasNone} THEN error({SqlText.Literal(Misspelt(request.Plan).Message)}) ELSE {release} END";
    }

    /// <summary>These refusals are free: one is of a public row count, and only an owner hears of the others.</summary>
    private static void RequireSomethingToMeasure(Request request, List<Cell> cells)
    {
        CountPlan plan = request.Plan;
        if (cells.Count == 0 && !plan.HasPrivateSize)
        {
            throw CellList.EmptySource(request.Source.Text);
        }

        // Past the limit some cells are missing, and the release refuses them all.
        bool isWholeSource = plan.Filter.Count == 0 && !plan.IsSizeDeclaredPrivate && cells.Count <= plan.MaxCells;
        if (!isWholeSource || cells.Count == 0)
        {
            return;
        }

        if (plan.FavorableColumn is not null && cells.TrueForAll(cell => cell.Outcome != Recoding.FavorableKey))
        {
            throw Misspelt(plan);
        }

        request.Mechanism.RequireSomethingToCompare(plan, cells);
    }

    private static UnfairnessException Misspelt(CountPlan plan) => UnfairnessException.Of(
        ProblemCode.NoMatch,
        plan.RecodingOf(plan.FavorableColumn!).MatchArgument,
        plan.FavorableColumn,
        $"no row's '{plan.FavorableColumn}' matches {plan.RecodingOf(plan.FavorableColumn!).Favorable}",
        "Check its spelling");

    /// <param name="request">What to count and release.</param>
    /// <param name="call">Lets the release function find it again: a macro's arguments, or a typed run's key.</param>
    private string ReleaseSql(Request request, string call)
    {
        if (KeeperFor(request).HasStored)
        {
            string replay = $"{ReplayName(request.Shape)}({CallScope.CurrentIdSql}, {SqlText.Literal(call)})";
            return $"SELECT {replay} AS all_released";
        }

        DuckDbRelation relation = Options.TableForSource?.Invoke(request.Source.Text) is string table
            ? DuckDbRelation.OfTable(new(table))
            : DuckDbRelation.For(request.Source);
        SourceName source = request.Source;
        string opening = $"{ReleaseName(request)}({CallScope.CurrentIdSql}, {SqlText.Literal(call)}";
        if (request.ReadsSnapshot)
        {
            string labels = SourceColumns.OfSnapshot(source);
            string whole = SnapshotVector.Select(relation, labels, own => SourceColumns.OfSnapshot(source, own));
            return $"SELECT {opening}, names, snapshot) AS all_released FROM ({whole})";
        }

        CountPlan plan = PlanForSource(request);
        var counts = new DuckDbCountingSql(plan, relation, column => SourceColumns.OfRows(column, source))
        {
            TakesAnyInteger = true,
        };
        string release = request.Mechanism.NeedsBooleans
            ? $"{opening}, list(counted), {SourceColumns.Booleans(plan, relation, source)})"
            : $"{opening}, list(counted))";
        return $"""
            SELECT {UnlessMisspelt(release, request, plan, relation)} AS all_released
            FROM ({counts.Write()}) AS counted
            """;
    }

    private IReadOnlyList<IResultRow> Release(
        Request request, Vector[] values, long row, CancellationToken cancellation)
    {
        if (request.Mechanism.NeedsBooleans)
        {
            request = request.WithBooleans(values[3].TextsAt(row).OfType<string>());
        }

        CellList[] tallies = CellVector.Read(values[2], row, request.Plan);
        IReadOnlyList<IResultRow> Fresh()
        {
            RequireSomethingToMeasure(request, tallies[0].Cells);
            return ReleasePath.Release(request, _ => tallies, cancellation);
        }

        return KeeperFor(request).Run(Fresh, cancellation);
    }

    private IReadOnlyList<IResultRow> Replay(
        Request request, Vector[] values, long row, CancellationToken cancellation) =>
        KeeperFor(request).Run(() => throw CalledDirectly(ReplayName(request.Shape)), cancellation);

    /// <summary>Nothing is charged or stored.</summary>
    private IReadOnlyList<IResultRow> ReadSnapshot(
        Request request, Vector[] values, long row, CancellationToken cancellation)
    {
        request.Warnings.ToList().ForEach(Options.Warn);
        Snapshot snapshot = SnapshotVector.Read(values[2], values[3], row, request.Source);
        return SnapshotQuestion.Answer(request, snapshot, cancellation);
    }

    /// <summary>Finds the request that a function's first values name, and hands its rows to whoever asked.</summary>
    private IReadOnlyList<IResultRow> Serve(string calledAs, Answer answer, Vector[] values, long row) =>
        CallScope.Serve(values[0].TextAt(row), cancellation =>
        {
            string call = values[1].TextAt(row) ?? "{}";
            TypedRun? typed = _typedRuns.GetValueOrDefault(call);
            Request request = typed?.Request ?? Parse(call);
            if (calledAs != ReleaseName(request) && calledAs != ReplayName(request.Shape))
            {
                throw CalledDirectly(calledAs);
            }

            IReadOnlyList<IResultRow> rows = answer(request, values, row, cancellation);
            typed?.Rows = rows;
            return typed is null ? DatedRow.All(rows) : [];
        });

    /// <summary>A request from C#, whose rows go straight back to it.</summary>
    private sealed record TypedRun(Request Request)
    {
        public IReadOnlyList<IResultRow> Rows { get; set; } = [];
    }
}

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
        SourceColumns.Register(connection);
        foreach (ResultShape shape in SqlFunctions.All.Select(function => function.Shape).Distinct())
        {
            ReleaseFunction(shape, withLabels: false).Register(connection);
            ReleaseFunction(shape, withLabels: true).Register(connection);
            ReplayFunction(shape).Register(connection);
            ReadFunction(shape).Register(connection);
        }

        TakeFunction(SnapshotRow.Shape).Register(connection);
        TakeFunction(GroupRateResult.Shape).Register(connection);
    }

    // The release is a list of rows, so DuckDB must call it, once, even when no column is used.
    protected override string PlanSql(Request request, string json) => $"""
        SELECT {SelectList(request)}
        FROM (SELECT unnest(all_released) AS released FROM ({ReleaseSql(request, json)}))
        """;

    private static string ReleaseName(Request request) => request switch
    {
        { ReadsSnapshot: true } => ReadName(request.Shape),
        { Mechanism: SnapshotMechanism } => TakeName(request.Shape),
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
        if (cells.Count > plan.MaxCells)
        {
            return;
        }

        bool isWholeSource = cells.Count > 0 && plan.Filter.Count == 0 && !plan.IsSizeDeclaredPrivate;
        bool mustMatch = isWholeSource && plan.FavorableColumn is not null;
        if (mustMatch && cells.TrueForAll(cell => cell.Outcome != Recoding.FavorableKey))
        {
            throw Misspelt(plan);
        }

        if (isWholeSource && request.Mechanism is ModelRates model)
        {
            model.RequireSomeTruth(plan, cells);
        }

        if (request.Mechanism.NeedsVariety && !plan.HasPrivateSize && !HasVariety(cells, request.Mechanism))
        {
            throw UnfairnessException.Of(
                ProblemCode.NothingToCompare,
                argument: null,
                column: null,
                $"a gate on {plan.Criteria.First()} has nothing to compare: the rows of the table, or of each " +
                $"stratum, are all in one group or all have the same outcome",
                "Check the columns, and the spelling of any labels and favorable values");
        }
    }

    // With sampling, the interval already allows for strata that are too small to vary.
    private static bool HasVariety(List<Cell> cells, Mechanism gate)
    {
        IEnumerable<Cell> occupied = cells.Select(
            cell => cell with { Count = 1, Stratum = gate.CoversProcess ? 0 : cell.Stratum });

        // The first cells nearly always settle it.
        return MeasureGate.Variety(occupied.Take(1000)) > 0 || MeasureGate.Variety(occupied) > 0;
    }

    private static UnfairnessException Misspelt(CountPlan plan) => UnfairnessException.Of(
        ProblemCode.NoMatch,
        plan.RecodingOf(plan.FavorableColumn!).MatchArgument,
        plan.FavorableColumn,
        $"no row's '{plan.FavorableColumn}' matches {plan.RecodingOf(plan.FavorableColumn!).Favorable}",
        "Check its spelling");

    private ScalarFunction ReleaseFunction(ResultShape shape, bool withLabels)
    {
        string name = ReleaseName(shape, withLabels);
        SqlType[] parameters = [SqlType.Text, SqlType.Text, CellVector.TypeOf(withLabels)];
        return new(name, parameters, SqlType.RowsOf(shape.Dated()), (values, row) => Release(name, values, row))
        {
            IsVolatile = true,
        };
    }

    /// <summary>A release that is also told which columns are BOOLEAN.</summary>
    private ScalarFunction TakeFunction(ResultShape shape)
    {
        SqlType[] parameters =
            [SqlType.Text, SqlType.Text, CellVector.TypeOf(withLabels: true), SqlType.ListOf(SqlType.Text)];
        string name = TakeName(shape);
        return new(name, parameters, SqlType.RowsOf(shape.Dated()), (values, row) => Release(name, values, row))
        {
            IsVolatile = true,
        };
    }

    /// <summary>Answers from a snapshot. Nothing is charged or stored.</summary>
    private ScalarFunction ReadFunction(ResultShape shape)
    {
        string name = ReadName(shape);
        IReadOnlyList<IResultRow> Read(Vector[] values, long row) => Answer(values, row, (request, cancellation) =>
        {
            if (ReleaseName(request) != name)
            {
                throw CalledDirectly(name);
            }

            request.Warnings.ToList().ForEach(Options.Warn);
            Snapshot snapshot = SnapshotVector.Read(values[2], values[3], row, request.Source);
            return SnapshotQuestion.Answer(request, snapshot, cancellation);
        });
        SqlType[] parameters = [SqlType.Text, SqlType.Text, SqlType.ListOf(SqlType.Text), SnapshotVector.Type];
        return new(name, parameters, SqlType.RowsOf(shape.Dated()), Read) { IsVolatile = true };
    }

    private ScalarFunction ReplayFunction(ResultShape shape)
    {
        string name = ReplayName(shape);
        IReadOnlyList<IResultRow> Replay(Vector[] values, long row) => Answer(values, row, (request, cancellation) =>
            request.Shape == shape
                ? KeeperFor(request).Run(() => throw CalledDirectly(name), cancellation)
                : throw CalledDirectly(name));

        return new(name, [SqlType.Text, SqlType.Text], SqlType.RowsOf(shape.Dated()), Replay) { IsVolatile = true };
    }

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
        string release = request.Mechanism is SnapshotMechanism
            ? $"{opening}, list(counted), {SourceColumns.Booleans(plan, relation, source)})"
            : $"{opening}, list(counted))";
        return $"""
            SELECT {UnlessMisspelt(release, request, plan, relation)} AS all_released
            FROM ({counts.Write()}) AS counted
            """;
    }

    private IReadOnlyList<IResultRow> Release(string calledAs, Vector[] values, long row) =>
        Answer(values, row, (request, cancellation) =>
        {
            if (ReleaseName(request) != calledAs)
            {
                throw CalledDirectly(calledAs);
            }

            if (request.Mechanism is SnapshotMechanism)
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
        });

    /// <summary>Finds the request that a function's first values name, and hands its rows to whoever asked.</summary>
    private IReadOnlyList<IResultRow> Answer(
        Vector[] values, long row, Func<Request, CancellationToken, IReadOnlyList<IResultRow>> answer) =>
        CallScope.Serve(values[0].TextAt(row), cancellation =>
        {
            string call = values[1].TextAt(row) ?? "{}";
            TypedRun? typed = _typedRuns.GetValueOrDefault(call);
            IReadOnlyList<IResultRow> rows = answer(typed?.Request ?? Parse(call), cancellation);
            typed?.Rows = rows;
            return typed is null ? DatedRow.All(rows) : [];
        });

    /// <summary>A request from C#, whose rows go straight back to it.</summary>
    private sealed record TypedRun(Request Request)
    {
        public IReadOnlyList<IResultRow> Rows { get; set; } = [];
    }
}

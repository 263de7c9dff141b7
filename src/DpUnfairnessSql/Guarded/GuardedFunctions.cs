using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Native;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;
using DpUnfairnessSql.Sources;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Guarded;

/// <summary>The functions on an analyst's instance. They count elsewhere, and only releases come back.</summary>
internal sealed class GuardedFunctions(
    IReadOnlyList<Publication> publications, UnfairnessOptions options, Action<Exception> onRefusal)
    : FunctionSet(options)
{
    private const string TableFunction = "dpfair_guarded";

    // Its one text is a scope's id, if there is one, and then the arguments.
    private const char ScopeEnd = '@';

    public override IReadOnlyList<IResultRow> Run(
        DuckDBConnection connection, Request request, CancellationToken cancellation)
    {
        (Publication table, Request admitted) = Admit(request.Within(Options.MaxCells));
        return Release(table, admitted, cancellation);
    }

    public override void Rehearse(Request request, CancellationToken cancellation)
    {
        (Publication table, Request admitted) = Admit(request.Within(Options.MaxCells));
        table.Rehearse(admitted.Plan, cancellation);
    }

    protected override Safeguards SafeguardsFor(IBudget budget) => new AnalystSafeguards(budget, Options.MinimumCharge);

    protected override ResultKeeper KeeperFor(Request asked)
    {
        (Publication table, Request admitted) = Admit(asked);
        return KeeperFor(table, admitted);
    }

    protected override void RegisterOwn(nint connection)
    {
        new BackgroundTableFunction(TableFunction, Bind).Register(connection);
        PublishedColumn[] published = [.. publications.SelectMany(table => table.Listing)];
        Listing(PublishedColumn.Listing, () => published).Register(connection);
        Listing(PublishedLabel.Listing, () => [.. publications.SelectMany(table => table.Labels)]).Register(connection);
    }

    protected override string PlanSql(Request request, string json)
    {
        string call = $"{CallScope.CurrentId}{ScopeEnd}{json}";
        return $"""
            SELECT {SelectList(Admit(request).Request)}
            FROM {TableFunction}({SqlText.Literal(call)}) AS released
            WHERE NOT {BackgroundTableFunction.PendingColumn}
            """;
    }

    protected override IReadOnlyList<LedgerEntry> VisibleCharges() => [.. base.VisibleCharges().Select(Redact)];

    protected override IReadOnlyList<StoredResult> VisibleResults() => throw new UnfairnessException(
        ProblemCode.UnknownName, "privacy_results() is for the table's owner, and a guarded session does not offer it");

    private LedgerEntry Redact(LedgerEntry charge) =>
        publications.Any(table => table.Covers(charge)) ? charge : charge with { Source = null, Criterion = null };

    // An analyst can call the table function with any text, so it is checked here as well as in the plan.
    private TableCall Bind(string call)
    {
        int start = call.StartsWith('{') ? 0 : call.IndexOf(ScopeEnd) + 1;
        string scope = call[..start].TrimEnd(ScopeEnd);
        (Publication table, Request request) = Admit(Parse(call[start..]));
        IReadOnlyList<IResultRow> Run(CancellationToken cancellation) =>
            CallScope.Serve(scope, _ => DatedRow.All(Release(table, request, cancellation)));

        return new(request.Shape.Dated(), Run);
    }

    private (Publication Table, Request Request) Admit(Request asked)
    {
        Publication table = Find(asked.Source);
        if (asked.ReadsSnapshot)
        {
            throw CallParameters.Epsilon.Invalid(
                $"0 reads a snapshot, and '{table.Name}' is a published table", "Give a positive epsilon");
        }

        Arguments imposed = new Admission(table, asked).Admit(asked.Arguments);
        Request admitted = asked.Reparse(imposed).Within(Options.MaxCells);
        admitted = admitted.Mechanism.NeedsBooleans ? admitted.WithBooleans(table.Booleans) : admitted;
        CountPlan plan = PlanForSource(admitted);
        return (table, admitted with { Plan = plan, Caller = asked.Caller, SharedRun = asked.SharedRun });
    }

    private Publication Find(SourceName source)
    {
        bool mayBeQuoted = source.Parts.Count == 1 && publications.All(table => table.Name != source.Text);
        string wanted = mayBeQuoted ? source.Parts[0] : source.Text;
        return Names.Find(wanted, publications, table => table.Name, "source", "published table", "in this session");
    }

    // A result is stored after its delay. Otherwise asking for its key would show when the work was done.
    private IReadOnlyList<IResultRow> Release(Publication table, Request request, CancellationToken cancellation)
    {
        // Cancelling cuts the delay short, so such a call stores nothing.
        IReadOnlyList<IResultRow> Delayed()
        {
            try
            {
                IReadOnlyList<IResultRow> rows = ReleaseAfresh(table, request, cancellation);
                cancellation.ThrowIfCancellationRequested();
                return rows;
            }
            catch (GateException) when (cancellation.IsCancellationRequested)
            {
                throw new OperationCanceledException(cancellation);
            }
        }

        return KeeperFor(table, request).Run(Delayed, cancellation);
    }

    private ResultKeeper KeeperFor(Publication table, Request admitted) =>
        KeeperFor(admitted, $"analyst {Options.MinimumCharge?.ToText()} {table.AllowsCustomMaxSat}");

    private IReadOnlyList<IResultRow> ReleaseAfresh(Publication table, Request request, CancellationToken cancellation)
    {
        var delay = new ResponseDelay(request);
        long? charge = null;
        ReleasePath path = ReleasePath with { OnCharge = id => charge = id };
        IReadOnlyList<CellList> Count(CountPlan plan)
        {
            IReadOnlyList<CellList> tallies = table.Count(plan, cancellation);
            delay.StartAfterCounting(tallies);
            return [.. tallies.Select(tally => OccupiedCells.Of(tally, plan))];
        }

        // A failure that no row has a part in costs nothing.
        table.Rehearse(request.Plan, cancellation);
        delay.Rehearse(cancellation);
        try
        {
            return path.Release(
                request with { PublicSize = () => table.PublicSize(cancellation) }, Count, cancellation);
        }
        catch (Exception error) when (charge is not null && error is not (GateException or SourceUnavailableException))
        {
            // From the first private row on, any message may quote or depend on one. All of them become this one.
            cancellation.ThrowIfCancellationRequested();
            TellCurator(error);
            string refusal = $"{request.Function} was refused for a reason that depends on the data, " +
                "such as the cell limit or the timeout. The call was charged";
            throw new UnfairnessException(
                ProblemCode.Withheld, string.Join(". ", [refusal, .. request.Mechanism.Caveats]));
        }
        finally
        {
            if (charge is long id)
            {
                delay.Wait(seconds => RecordOverrun(path.Budget, id, seconds), cancellation);
            }
        }
    }

    // The analyst has paid for the answer, and is not to hear of the overrun.
    private void RecordOverrun(IBudget budget, long charge, double seconds)
    {
        try
        {
            budget.Note(charge, new(OverrunSeconds: seconds));
        }
        catch (UnfairnessException error)
        {
            TellCurator(error);
        }
    }

    private void TellCurator(Exception error)
    {
        try
        {
            onRefusal(error);
        }
        catch (Exception)
        {
            // A handler's own error could carry the private message to the analyst.
        }
    }
}

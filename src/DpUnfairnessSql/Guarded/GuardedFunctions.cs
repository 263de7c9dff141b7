using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Native;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Guarded;

/// <summary>The functions on an analyst's instance. They count elsewhere, and only releases come back.</summary>
internal sealed class GuardedFunctions(IReadOnlyList<Publication> publications, UnfairnessOptions options, Action<Exception> onRefusal) : FunctionSet(options)
{
    private const string TableFunction = "dpfair_guarded";

    protected override void RegisterOwn(nint connection)
    {
        new BackgroundTableFunction(TableFunction, Bind).Register(connection);
        Listing("dpfair_published", PublishedColumn.Shape, () =>
        [
            .. publications.SelectMany(table => table.Columns.Select(column => new PublishedColumn { TableName = table.Name, ColumnName = column.Name, DataType = column.Type })),
        ]).Register(connection);
    }

    protected override string PlanSql(Arguments arguments)
    {
        Admit(arguments);
        const string Pending = BackgroundTableFunction.PendingColumn;
        return $"SELECT * EXCLUDE ({Pending}) FROM {TableFunction}({ValueSql.Literal(arguments.ToJson())}) WHERE NOT {Pending}";
    }

    protected override IReadOnlyList<LedgerEntry> VisibleCharges() =>
        [.. base.VisibleCharges().Select(charge => publications.Any(table => table.Covers(charge)) ? charge : charge with { Source = null, Criterion = null })];

    // An analyst can call the table function with any text, so it is checked here as well as in the plan.
    private TableCall Bind(string json)
    {
        var arguments = Arguments.FromJson(json);
        (TableSource source, CountOrder order) = Admit(arguments);
        return new(ReleasePath.ShapeOf(order.Request), cancellation => CallScope.Serve(arguments.Text(ScopeArgument), _ => Release(source, order, cancellation)));
    }

    private (TableSource, CountOrder) Admit(Arguments arguments)
    {
        Request request = Parse(arguments);
        string given = request.Source.Parts is [string unquoted] && !publications.Any(table => table.Name == request.Source.Text) ? unquoted : request.Source.Text;
        string name = Names.Resolve(given, [.. publications.Select(table => table.Name)], "source", "published table", "in this session");
        Publication publication = publications.First(table => table.Name == name);
        return (publication.Source, publication.Admit(request, ReleasePath.MaxCells));
    }

    private IReadOnlyList<IResultRow> Release(TableSource source, CountOrder order, CancellationToken cancellation)
    {
        // A server that is down costs nothing.
        source.DescribeAsync(cancellation).GetAwaiter().GetResult();
        bool charged = false;
        try
        {
            return ReleasePath.Release(
                order.Request,
                () =>
                {
                    charged = true;
                    return source.CountAsync(order, cancellation).GetAwaiter().GetResult();
                },
                cancellation);
        }
        catch (Exception error) when (charged && error is not (GateException or SourceUnavailableException))
        {
            // From the first private row on, any message may quote or depend on one. All of them become this one.
            cancellation.ThrowIfCancellationRequested();
            TellCurator(error);
            throw new UnfairnessException(string.Join(". ", order.Request.Measures.Select(measure => measure.Caveat).OfType<string>().Distinct().Prepend(
                $"{order.Request.Function} was refused for a reason that depends on the data, such as the cell limit or the timeout. The call was charged")));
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

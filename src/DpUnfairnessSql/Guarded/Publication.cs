using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Guarded;

/// <summary>A published table, checked against its schema. An analyst's names reach the source only through it.</summary>
internal sealed class Publication
{
    // With a shorter one, an analyst could tune a refusal to answer a question about a few rows.
    private const double MinTimeoutSeconds = 1;

    private readonly SourceColumn? _weight;

    public Publication(PublishedTable table)
    {
        (Name, Source) = (Names.Require(table.Name, "table"), table.Source);
        IReadOnlyList<SourceColumn> schema = Source.DescribeAsync(CancellationToken.None).GetAwaiter().GetResult();
        _weight = table.Weight is null ? null : RequireNumeric(Find(table.Weight, schema, "weight", "column"), "weight");
        Columns = table.Columns is null
            ? [.. schema.Where(column => column != _weight)]
            : [.. table.Columns.Select(name => Find(name, schema, "columns", "column")).Distinct()];
        if (_weight is not null && Columns.Contains(_weight))
        {
            throw UnfairnessException.InArgument("weight", $"column '{_weight.Name}' counts people, so it cannot also be published");
        }
    }

    public string Name { get; }

    public TableSource Source { get; }

    public IReadOnlyList<SourceColumn> Columns { get; }

    /// <summary>Refuses what the curator has not published, from public facts alone.</summary>
    public CountOrder Admit(Request request, int maxCells)
    {
        // A weight of the analyst's choice would let one person count for many, past every sensitivity.
        if (request.Weight is not null && !Names.Comparer.Equals(request.Weight, _weight?.Name))
        {
            throw UnfairnessException.InArgument("weight", "in a guarded session only the curator says which column is a weight");
        }

        if (request.ChunkSize is not null && (_weight is not null || !Source.HasRowOrder))
        {
            throw UnfairnessException.InArgument(
                "chunk_size", $"needs a row order, and '{Name}' {(_weight is null ? "is on a server, whose rows have none" : "is already grouped")}");
        }

        var columns = new Dictionary<string, SourceColumn>(Names.Comparer);
        foreach ((string argument, string name) in request.Criteria.SelectMany(criterion => criterion.ColumnsByRole))
        {
            SourceColumn column = Find(name, Columns, argument, "published column");
            if (columns.GetValueOrDefault(name, column) != column || Names.Comparer.Equals(name, _weight?.Name))
            {
                throw UnfairnessException.InArgument(argument, $"'{name}' differs only in letter case from another column of this call");
            }

            columns[name] = request.Bins.ContainsKey(name) ? RequireNumeric(column, "bins") : column;
        }

        if (_weight is not null)
        {
            columns[_weight.Name] = _weight;
        }

        Request admitted = request with { Source = new(Name), Weight = _weight?.Name, TimeoutSeconds = Math.Max(request.TimeoutSeconds, MinTimeoutSeconds) };
        return new(admitted, name => columns[name], maxCells);
    }

    /// <summary>Whether a charge, perhaps the curator's own, names only what this table publishes.</summary>
    public bool Covers(LedgerEntry charge)
    {
        try
        {
            return Names.Comparer.Equals(charge.Source, Name) && (charge.Criterion ?? "").Split("; ")
                .SelectMany(text => Criterion.Parse(text).Columns)
                .All(name => Columns.Any(column => Names.Comparer.Equals(column.Name, name)));
        }
        catch (UnfairnessException)
        {
            return false;
        }
    }

    private static SourceColumn RequireNumeric(SourceColumn column, string argument) =>
        column.IsNumeric ? column : throw UnfairnessException.InArgument(argument, $"column '{column.Name}' is not numeric; its type is {column.Type}");

    private SourceColumn Find(string name, IReadOnlyList<SourceColumn> among, string argument, string kind)
    {
        string exact = Names.Resolve(name, [.. among.Select(column => column.Name)], argument, kind, $"in '{Name}'");
        return among.First(column => column.Name == exact);
    }
}

using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Guarded;

/// <summary>A published table, checked against its schema. An analyst reaches the source only through it.</summary>
internal sealed class Publication
{
    private readonly Dictionary<string, Recoding> _recodings = new(Names.Comparer);
    private readonly long _units;

    public Publication(PublishedTable table)
    {
        Name = Names.Require(table.Name, "table");
        Source = table.Source;
        Zone = CountParameters.TimeZone.Read(table.TimeZone);
        AllowsCustomMaxSat = table.AllowCustomMaxSat;
        IsForItsCurator = table.IsForItsCurator;
        TableSchema schema = Source.Describe(CancellationToken.None);
        Snapshot.RequireNotOne(schema.Columns.Select(column => column.Name), Name);
        RowPolicy = Source.FindRowPolicy(CancellationToken.None);
        HasPrivateSize = table.PrivateSize || RowPolicy is not null;
        double? maxWeight = CountParameters.MaxWeight.Read(table.MaxWeight?.ToText());
        JsonNode? person = CountParameters.PersonArgument(table.Person, table.PersonColumns);
        People asked = CountParameters.PeopleOf(table.Weight, maxWeight, CountParameters.Person.Read(person));
        PeopleColumns = [.. asked.Columns.Select(named => schema.Find(named.Name, named.Argument, "column", Name))];
        string[] found = [.. PeopleColumns.Select(column => column.Name)];
        People = asked.Id is null ? asked with { Weight = found.SingleOrDefault() } : asked with { Id = found };

        IEnumerable<SourceColumn> chosen = table.Columns is null
            ? schema.Columns.Except(PeopleColumns)
            : table.Columns.Select(name => schema.Find(name, "columns", "column", Name));
        Published = new([.. chosen.Distinct()]);
        foreach ((string name, Bins bins) in table.Bins ?? new Dictionary<string, Bins>())
        {
            SourceColumn column = Published.Find(name, "bins", "published column", Name);
            column.RequireFits(new CountedColumn(name, "bins").Binned(bins));
            _recodings[name] = new() { Bins = bins };
        }

        foreach ((string name, IReadOnlyList<string?> given) in table.Labels?.AsEnumerable() ?? [])
        {
            Published.Find(name, "labels", "published column", Name);
            var argument = new Argument("labels", ArgumentWriter.List(given));
            IReadOnlyList<string?> labels = RecodingParameters.ReadLabels(name, argument);
            _recodings[name] = RecodingOf(name).Declaring(name, labels);
        }

        if (PeopleColumns.FirstOrDefault(Published.Columns.Contains) is SourceColumn shown)
        {
            throw UnfairnessException.InArgument(
                asked.Columns[0].Argument, $"column '{shown.Name}' counts people, so it cannot also be published");
        }

        if (People.Weight is not null)
        {
            _units = CheckedUnits(PeopleColumns[0]);
        }
    }

    public string Name { get; }

    public TableSource Source { get; }

    public TableSchema Published { get; }

    public People People { get; }

    /// <summary>The weight, or the parts of the person's id. They are never published.</summary>
    public IReadOnlyList<SourceColumn> PeopleColumns { get; }

    public bool HasPrivateSize { get; }

    /// <summary>What kept some of the source's rows from being read when it was published.</summary>
    public string? RowPolicy { get; }

    public bool AllowsCustomMaxSat { get; }

    public bool IsForItsCurator { get; }

    public Zone Zone { get; }

    public IEnumerable<PublishedColumn> Listing => Published.Columns.Select(column =>
        new PublishedColumn { TableName = Name, ColumnName = column.Name, DataType = column.Type });

    public IEnumerable<PublishedLabel> Labels =>
        Published.Columns.SelectMany(column => PublishedLabel.Of(Name, column.Name, RecodingOf(column.Name)));

    public IEnumerable<string> Booleans =>
        Published.Columns.Where(column => column.IsBoolean).Select(column => column.Name);

    private TableSchema Readable => new([.. Published.Columns, .. PeopleColumns]);

    /// <summary>The curator's bins and labels for a column.</summary>
    public Recoding RecodingOf(string column) => _recodings.GetValueOrDefault(column, Recoding.None);

    /// <summary>Whether all the weights fit a call of private size, so that no filter can decide it.</summary>
    public bool FitsPrivateSize() => _units <= People.MostUnitsOfPrivateSize;

    /// <summary>Likewise for amounts, which divide whole counts of people into units.</summary>
    public bool FitsAmounts() => People.Units > 1 || _units <= People.MostDivided;

    /// <summary>
    /// The number of people, unless it is private. It is counted afresh, since the table may have grown.
    /// </summary>
    public long? PublicSize(CancellationToken cancellation)
    {
        if (HasPrivateSize || People.Units > 1)
        {
            return null;
        }

        SourceColumn? weight = PeopleColumns.SingleOrDefault();

        // A weight that has turned bad since publication makes the sum negative.
        long people = Source.SumWeights(weight, People, cancellation);
        return people < 0 ? null : Math.Max(1, people);
    }

    public void Rehearse(CountPlan plan, CancellationToken cancellation)
    {
        // An analyst's own private_size does not excuse a row policy that came after publishing.
        CountPlan asPublished = plan with { IsForAnalyst = true, IsSizeDeclaredPrivate = HasPrivateSize };
        Source.Rehearse(asPublished, Readable, cancellation);
    }

    public IReadOnlyList<CellList> Count(CountPlan plan, CancellationToken cancellation) =>
        Source.Count(plan, Readable, cancellation);

    /// <summary>Whether a charge, perhaps the curator's own, names only what this table publishes.</summary>
    public bool Covers(LedgerEntry charge)
    {
        if (!Names.Comparer.Equals(charge.Source, Name))
        {
            return false;
        }

        try
        {
            string[] criteria = (charge.Criterion ?? "").Split("; ");
            IEnumerable<string> columns = criteria.SelectMany(text => Criterion.Parse(text).Columns);
            return columns.All(IsPublished);
        }
        catch (UnfairnessException)
        {
            return false;
        }
    }

    private bool IsPublished(string name) => Published.Columns.Any(column => Names.Comparer.Equals(column.Name, name));

    /// <summary>Looks at every weight now, while only the curator can hear of a bad one.</summary>
    private long CheckedUnits(SourceColumn weight)
    {
        weight.RequireNumeric("weight");
        var everyone = new CellList();
        long units = Source.SumWeights(weight, People, CancellationToken.None);
        everyone.Cells.Add(new(0, 0, 0, units));
        try
        {
            everyone.CheckedTotal(maxCells: 1, People);
            bool isTooLarge = HasPrivateSize && units > People.MostUnitsOfPrivateSize;
            return isTooLarge ? throw CellList.TooManyForPrivateSize() : units;
        }
        catch (UnfairnessException error)
        {
            Phrase cause = $"{error.Problem.CausePhrase} (in '{Name}')";
            throw new UnfairnessException(new Problem(error.Problem) { CausePhrase = cause }) { DependsOnData = true };
        }
    }
}

using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Parsing;

namespace DpUnfairnessSql.Requests;

/// <summary>The named parameters that say how to count. Every function that reads a source has them.</summary>
internal static class CountParameters
{
    private const int MaxColumns = 200;

    public static Parameter<string?> Weight { get; } = new("weight", given => given.ColumnName());

    public static Parameter<double?> MaxWeight { get; } = new("max_weight", ReadMaxWeight);

    public static Parameter<IReadOnlyList<string>?> Person { get; } = new("person", ReadPerson);

    public static Parameter<bool> PrivateSize { get; } =
        new("private_size", given => given.Flag()) { Default = "false" };

    public static Parameter<IReadOnlyDictionary<string, ValueMatch>> Filter { get; } = new("filter", ReadFilter);

    public static Parameter<IReadOnlyList<string>> Per { get; } = new("per", given => given.Texts());

    public static Parameter<Zone> TimeZone { get; } =
        new(Zone.ArgumentName, given => Zone.Named(given.Text()!)) { Default = "UTC" };

    public static IReadOnlyList<Parameter> All { get; } =
    [
        RecodingParameters.BinsByColumn,
        Weight,
        RecodingParameters.Favorable,
        RecodingParameters.Labels,
        Filter,
        Per,
        Person,
        MaxWeight,
        PrivateSize,
    ];

    public static CountPlan ReadPlan(Arguments arguments, IReadOnlyList<Tally> tallies)
    {
        var plan = new CountPlan(tallies)
        {
            People = PeopleOf(arguments.Get(Weight), arguments.Get(MaxWeight), arguments.Get(Person)),
            Filter = arguments.Get(Filter),
            Segments = arguments.Get(Per),
            IsSizeDeclaredPrivate = arguments.Get(PrivateSize),
            Zone = arguments.Get(TimeZone),
        };
        RequireFewNames(Filter, [.. plan.Filter.Keys]);
        RequireFewNames(Per, plan.Segments);
        RequireOneRoleEach(plan);
        RequireUnbinnedId(plan, arguments.Get(RecodingParameters.BinsByColumn));
        RequireRowsForChunks(plan);
        return RecodingParameters.AddTo(plan, arguments);
    }

    public static People PeopleOf(string? weight, double? maxWeight, IReadOnlyList<string>? person)
    {
        if (person is not null && weight is not null)
        {
            throw Person.Invalid("cannot go with weight: with person, each person counts once");
        }

        if (maxWeight is not null && weight is null)
        {
            throw MaxWeight.Invalid("needs weight, the column that holds the survey weights");
        }

        return new(weight) { Id = person, MaxWeight = maxWeight };
    }

    /// <summary>The argument for an id that C# gives either as one column or as a list.</summary>
    public static JsonNode? PersonArgument(string? column, IReadOnlyList<string>? columns) => (column, columns) switch
    {
        (_, null) => column,
        (null, [string only]) => only,
        (null, _) => ArgumentWriter.List(columns),
        _ => throw Person.Invalid("set Person or PersonColumns, not both"),
    };

    /// <summary>Reads an error that the counting SQL raised, which DuckDB hands back as text alone.</summary>
    public static Problem? RaisedAs(string message, CountPlan? plan) => All
        .Union(RecodingParameters.Splits)
        .Where(parameter => message.StartsWith($"{parameter.Name}: ", StringComparison.Ordinal))
        .Select(parameter => new Problem(ProblemCode.UnfitColumn, message[(parameter.Name.Length + 2)..])
        {
            Argument = parameter.Name,
            Column = plan?.Columns.FirstOrDefault(column => message.Contains($"'{column.Name}'"))?.Name,
        })
        .FirstOrDefault();

    // An empty list is refused, since it would protect rows where the caller meant people.
    private static IReadOnlyList<string>? ReadPerson(Argument given)
    {
        if (given.IsNull)
        {
            return null;
        }

        IReadOnlyList<string> parts = given.SomeTexts();
        RequireFewNames(Person, parts);
        string? repeated = parts.CountBy(part => part, Names.Comparer).FirstOrDefault(part => part.Value > 1).Key;
        return repeated is null ? parts : throw Person.InvalidFor(repeated, $"column '{repeated}' is named twice");
    }

    // Within these limits, no step of weighing a row can overflow on a server.
    private static double? ReadMaxWeight(Argument given) =>
        given.IsNull ? null : given.Number(most => most is >= 1e-15 and <= 1e15, "positive, from 1e-15 to 1e15");

    private static IReadOnlyDictionary<string, ValueMatch> ReadFilter(Argument given) =>
        given.ByColumn("{'year': 2025, 'score': {'not': NULL}}", (_, match) => MatchArgument.Read(match));

    private static void RequireFewNames(Parameter parameter, IReadOnlyList<string> columns)
    {
        if (columns.Count > MaxColumns)
        {
            throw parameter.Invalid($"may have {MaxColumns} columns, not {columns.Count}");
        }

        foreach (string column in columns)
        {
            Names.Require(column, parameter.Name);
        }
    }

    // A filter may share any column, since it only drops rows. An analyst's cannot name the weight or the id,
    // which are never published.
    private static void RequireOneRoleEach(CountPlan plan)
    {
        var places = new Dictionary<string, string>(Names.Comparer);
        void Claim(string argument, string column)
        {
            if (!places.TryAdd(column, argument))
            {
                throw UnfairnessException.Of(
                    ProblemCode.InvalidArgument,
                    argument,
                    column,
                    $"column '{column}' is also in {places[column]}, and a column can have only one role");
            }
        }

        foreach (string column in plan.Criteria.SelectMany(criterion => criterion.Columns))
        {
            places[column] = "the criterion";
        }

        foreach (string column in plan.Segments)
        {
            Claim(Per.Name, column);
        }

        foreach (CountedColumn column in plan.People.Columns.Where(column => !IsPlaceInId(plan, column.Name)))
        {
            Claim(column.Argument, column.Name);
        }
    }

    // One part of an id, such as a site, may make segments or strata. The thresholds hide its rare labels as any other.
    private static bool IsPlaceInId(CountPlan plan, string column)
    {
        bool IsIn(IEnumerable<string> columns) => columns.Contains(column, Names.Comparer);

        bool isCompared = plan.Criteria.Any(criterion => IsIn(criterion.Protected) || IsIn(criterion.Outcome));
        IEnumerable<string> labelled = plan.LabelColumnsByRole.Select(named => named.Column);
        return !isCompared && plan.People.Id?.Except(labelled, Names.Comparer).Any() is true;
    }

    // A file's id is read as text, so that no other row has a part in it.
    private static void RequireUnbinnedId(CountPlan plan, IReadOnlyDictionary<string, Bins> bins)
    {
        if (plan.People.Id?.FirstOrDefault(bins.ContainsKey) is string part)
        {
            throw RecodingParameters.BinsByColumn.InvalidFor(
                part, $"column '{part}' is in person, and an id cannot be binned. Bin a copy of it");
        }
    }

    private static void RequireRowsForChunks(CountPlan plan)
    {
        if (plan.Tallies.All(tally => tally.ChunkSize is null))
        {
            return;
        }

        if (plan.People.Weight is not null)
        {
            throw UnfairnessException.InArgument(
                "chunk_size", "needs one row for each person, in order, so it cannot be used with weight");
        }

        if (plan.HasPrivateSize)
        {
            throw UnfairnessException.InArgument(
                "chunk_size",
                "cannot go with filter, per, person or private_size: one added person would shift every chunk");
        }
    }
}

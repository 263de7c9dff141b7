using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Requests;

/// <summary>Checks a call's arguments and fills in the defaults, before any row is read or anything is charged.</summary>
internal static class RequestParser
{
    public const double DefaultConfidence = 0.95;
    public const double DefaultDelta = 1e-9;
    private const double DefaultTimeoutSeconds = 60;
    private const long DefaultTopK = 500;
    private const long DefaultCellsShown = 20;

    public static Request Parse(Arguments arguments, MeasureCatalog catalog)
    {
        string function = arguments.Text("function") ?? "";
        (RequestKind kind, IReadOnlyList<string> measureNames) = Describe(function, arguments);
        var request = new Request
        {
            Function = function,
            Kind = kind,
            Source = new SourceName(arguments.Text("source")),
            Criteria = ReadCriteria(arguments, function is "total_unfairness" or "unfairness_audit"),
            Measures = catalog.Find(measureNames, arguments.Text("method"), kind == RequestKind.Audit ? "measures" : "measure"),
            Epsilon = Epsilon.Of(arguments.Number("epsilon")),
            Delta = kind == RequestKind.Cells ? Probability(arguments, "delta", DefaultDelta) : 0,
            Confidence = Probability(arguments, "confidence", DefaultConfidence),
            Threshold = kind is RequestKind.Gate or RequestKind.Assertion ? ReadThreshold(arguments) : double.NaN,
            K = arguments.Count("k") ?? (kind == RequestKind.Cells ? DefaultCellsShown : DefaultTopK),
            ChunkSize = arguments.Count("chunk_size"),
            TimeoutSeconds = ReadTimeout(arguments),
            Bins = ReadBins(arguments),
            Weight = arguments.Has("weight") ? Names.Require(arguments.Text("weight"), "weight") : null,
        };
        CheckOptionsFit(request, arguments);
        CheckColumnsFit(request);
        return request;
    }

    private static (RequestKind, IReadOnlyList<string>) Describe(string function, Arguments arguments)
    {
        string[] chosen = [arguments.Text("measure") ?? "tvd"];
        return function switch
        {
            "tvd_unfairness" => (RequestKind.Total, ["tvd"]),
            "repair_unfairness" => (RequestKind.Total, ["repair"]),
            "topk_contribution" => (RequestKind.Total, ["topk"]),
            "mi_unfairness" => (RequestKind.Total, ["mi"]),
            "total_unfairness" => (RequestKind.Total, chosen),
            "unfairness_audit" => (RequestKind.Audit, arguments.Has("measures") ? NonEmpty(arguments, "measures") : ["tvd", "repair", "topk"]),
            "fairness_gate" => (RequestKind.Gate, chosen),
            "assert_fair" => (RequestKind.Assertion, chosen),
            "unfairness_cells" => (RequestKind.Cells, []),
            _ => throw new UnfairnessException($"there is no function '{function}'"),
        };
    }

    private static IReadOnlyList<Criterion> ReadCriteria(Arguments arguments, bool isSet) => isSet
        ? [.. NonEmpty(arguments, "criteria").Select(Criterion.Parse)]
        : [new Criterion(arguments.Texts("protected"), arguments.Texts("outcome"), arguments.Texts("admissible"))];

    private static IReadOnlyList<string> NonEmpty(Arguments arguments, string name) =>
        arguments.Texts(name) is { Count: > 0 } texts ? texts : throw UnfairnessException.InArgument(name, "the list is empty or NULL");

    private static double Probability(Arguments arguments, string name, double fallback) => (arguments.Number(name) ?? fallback) switch
    {
        > 0 and < 1 and double value => value,
        double value => throw UnfairnessException.InArgument(name, $"must be above 0 and below 1, not {value.Spell()}"),
    };

    private static double ReadThreshold(Arguments arguments) => arguments.Number("threshold") switch
    {
        >= 0 and double threshold => threshold,
        var other => throw UnfairnessException.InArgument("threshold", $"must be zero or more, not {other?.Spell() ?? "NULL"}"),
    };

    private static double ReadTimeout(Arguments arguments) => (arguments.Number("timeout") ?? DefaultTimeoutSeconds) switch
    {
        > 0 and double seconds => seconds,
        double other => throw UnfairnessException.InArgument("timeout", $"must be a positive number of seconds, not {other.Spell()}"),
    };

    private static Dictionary<string, Bins> ReadBins(Arguments arguments)
    {
        var binsByColumn = new Dictionary<string, Bins>(Names.Comparer);
        foreach ((string column, Bins bins) in arguments.BinsByColumn())
        {
            if (!binsByColumn.TryAdd(column, bins))
            {
                throw UnfairnessException.InArgument("bins", $"column '{column}' is named twice");
            }
        }

        return binsByColumn;
    }

    private static void CheckOptionsFit(Request request, Arguments arguments)
    {
        void Check(bool given, string name, MeasureOption option, string takenBy)
        {
            if (given && !request.Measures.Any(measure => measure.Options.HasFlag(option)))
            {
                string used = string.Join(", ", request.Measures.Select(measure => $"{measure.Name} with method '{measure.Method}'"));
                throw UnfairnessException.InArgument(name, $"does not apply to {used}; it is for {takenBy}");
            }
        }

        const string MaxSat = "repair with method 'maxsat' or 'maxsat_distinct'";
        Check(arguments.Has("k") && request.Kind != RequestKind.Cells, "k", MeasureOption.K, "topk");
        Check(request.ChunkSize is not null, "chunk_size", MeasureOption.ChunkSize, MaxSat);
        Check(request.TimeoutSeconds != DefaultTimeoutSeconds, "timeout", MeasureOption.Timeout, MaxSat);
        if (request.ChunkSize is not null && request.Weight is not null)
        {
            throw UnfairnessException.InArgument("chunk_size", "needs one row for each person, in order, so it cannot be used with weight");
        }
    }

    private static void CheckColumnsFit(Request request)
    {
        var used = request.Criteria.SelectMany(criterion => criterion.Columns).ToHashSet(Names.Comparer);
        if (request.Weight is not null && used.Contains(request.Weight))
        {
            throw UnfairnessException.InArgument("weight", $"column '{request.Weight}' is also in the criterion, and a column can have only one role");
        }

        if (request.Bins.Keys.FirstOrDefault(column => !used.Contains(column)) is string unused)
        {
            throw UnfairnessException.InArgument("bins", $"column '{unused}' is not in {request.CriteriaText}");
        }
    }
}

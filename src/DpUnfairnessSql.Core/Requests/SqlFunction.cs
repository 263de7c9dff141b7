using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Requests;

/// <summary>
/// The one declaration of a SQL function that reads a source. Its macro and its parser come from this.
/// </summary>
internal sealed class SqlFunction(string name, ResultShape shape)
{
    // With a private size, a threshold is set for as little as 1e-19 of delta, which must not round to zero.
    private const double LeastDeltaOfPrivateSize = 1e-250;

    public string Name { get; } = name;

    public ResultShape Shape { get; } = shape;

    public required IReadOnlyList<Parameter> Positional { get; init; }

    /// <summary>
    /// DuckDB lets a caller pass these by position too, so their order is fixed, and a new one goes last, in
    /// <see cref="Later"/>. Those of <see cref="CountParameters"/> and <see cref="ReleaseParameters"/> that are not
    /// listed follow by themselves.
    /// </summary>
    public required IReadOnlyList<Parameter> Named
    {
        get => [.. field, .. Later, Request.Once];
        init => field = [.. value.Union(CountParameters.All).Union(ReleaseParameters.All), CountParameters.TimeZone];
    }

    public IReadOnlyList<Parameter> Later { get; init; } = [];

    public required Func<Arguments, MeasureCatalog, Mechanism> ReadMechanism { get; init; }

    /// <summary>
    /// Checks the arguments and fills in the defaults, before any row is read or anything is charged.
    /// </summary>
    public Request Parse(Arguments arguments, MeasureCatalog measures)
    {
        arguments = arguments.Only([.. Positional, .. Named]);
        SourceName source = arguments.Get(CallParameters.Source);
        _ = arguments.Get(Request.Once); // Refuses a bad key now, though it is used later.
        Mechanism mechanism = ReadMechanism(arguments, measures);
        Epsilon epsilon = arguments.Get(CallParameters.Epsilon);
        double delta = arguments.Get(ReleaseParameters.Delta);
        if (arguments.Get(ReleaseParameters.Sampling) && !mechanism.CoversProcess)
        {
            throw ReleaseParameters.Sampling.Invalid(
                "is offered only for group rates, their gates, " +
                "and tvd with method 'pooled' on one criterion at a time");
        }

        CountPlan plan = mechanism.Refine(CountParameters.ReadPlan(arguments, mechanism.Tallies));
        plan = plan with
        {
            NeedsLabels = mechanism.NeedsLabels(plan),
            JoinsSpellings = mechanism.JoinsSpellings && epsilon.Whole is not null,
        };
        var request = new Request(Name, source, plan, mechanism, new(epsilon), Shape)
        {
            Arguments = arguments,
            Reparse = others => Parse(others, measures),
        };
        return epsilon.IsZero ? OfSnapshot(request) : OfRows(request, delta);
    }

    private static Request OfRows(Request request, double delta)
    {
        (CountPlan plan, Mechanism mechanism) = (request.Plan, request.Mechanism);
        mechanism.RequireFits(plan);
        if (plan.HasPrivateSize && mechanism.NeedsSize)
        {
            RequireDivisible(delta);
            mechanism = new PrivateSizeMechanism(mechanism, hasSegments: plan.Segments.Count > 0);
        }

        return request with
        {
            Mechanism = mechanism,
            Cost = request.Cost with { Delta = mechanism.UsesThreshold(plan) ? delta : 0 },
        };
    }

    private static Request OfSnapshot(Request request)
    {
        if (request.Mechanism.UnfitForSnapshot is string unfit)
        {
            throw CallParameters.Epsilon.Invalid($"0 reads a snapshot, and {unfit} needs the rows themselves");
        }

        Parameter[] ofRows =
        [
            RecodingParameters.BinsByColumn, RecodingParameters.MaxValue, CountParameters.Weight,
            CountParameters.Person, Request.Once,
        ];
        if (ofRows.FirstOrDefault(request.Arguments.Has) is Parameter given)
        {
            throw given.Invalid("does not apply with an epsilon of 0, which reads a snapshot as it was taken");
        }

        request.Mechanism.RequireFits(request.Plan);
        return request;
    }

    private static void RequireDivisible(double delta)
    {
        if (delta < LeastDeltaOfPrivateSize)
        {
            throw ReleaseParameters.Delta.Invalid("must be at least 1e-250 where the size is private");
        }
    }
}

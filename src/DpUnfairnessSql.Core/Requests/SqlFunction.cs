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
        get => [.. field, .. Later, ReleaseParameters.Once];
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
        _ = arguments.Get(ReleaseParameters.Once);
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
        if (epsilon.IsZero)
        {
            RequireFitsSnapshot(arguments, mechanism);
        }

        mechanism.RequireFits(plan);
        if (plan.HasPrivateSize && mechanism.NeedsSize && !epsilon.IsZero)
        {
            RequireDivisible(delta);
            mechanism = new PrivateSizeMechanism(mechanism, hasSegments: plan.Segments.Count > 0);
        }

        plan = plan with
        {
            NeedsLabels = mechanism.NeedsLabels(plan),
            JoinsSpellings = mechanism.JoinsSpellings && epsilon.Whole is not null,
        };
        var cost = new PrivacyCost(epsilon, mechanism.UsesThreshold(plan) && !epsilon.IsZero ? delta : 0);
        return new(Name, source, plan, mechanism, cost, Shape)
        {
            Arguments = arguments,
            Reparse = others => Parse(others, measures),
            Key = arguments.Get(ReleaseParameters.Once),
        };
    }

    private static void RequireFitsSnapshot(Arguments arguments, Mechanism mechanism)
    {
        if (mechanism.UnfitForSnapshot is string unfit)
        {
            throw CallParameters.Epsilon.Invalid($"0 reads a snapshot, and {unfit} needs the rows themselves");
        }

        Parameter[] ofRows =
        [
            RecodingParameters.BinsByColumn, RecodingParameters.MaxValue, CountParameters.Weight,
            CountParameters.Person, ReleaseParameters.Once,
        ];
        if (ofRows.FirstOrDefault(arguments.Has) is Parameter given)
        {
            throw given.Invalid("does not apply with an epsilon of 0, which reads a snapshot as it was taken");
        }
    }

    private static void RequireDivisible(double delta)
    {
        if (delta < LeastDeltaOfPrivateSize)
        {
            throw ReleaseParameters.Delta.Invalid("must be at least 1e-250 where the size is private");
        }
    }
}

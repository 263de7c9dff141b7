using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Sum;

/// <summary>The measures that a call chose, and their options.</summary>
internal sealed record MeasureSettings(
    IReadOnlyList<Measure> Measures, double Confidence, long K, long? ChunkSize, double TimeoutSeconds)
{
    private const string MaxSat = "repair with method 'maxsat' or 'maxsat_distinct'";

    public bool CoversProcess { get; init; }

    public IEnumerable<string> Caveats => Measures.Select(measure => measure.Caveat).OfType<string>().Distinct();

    public bool UsesSolver => Measures.Any(measure => measure.Options.HasFlag(MeasureOption.Timeout));

    /// <summary>The first measure, if any, that has no bound on what adding a person does.</summary>
    public Measure? NeedingPublicSize =>
        Measures.FirstOrDefault(measure => measure.SensitivityToAdding(1, new(1, IsConditional: false, K)) is null);

    /// <param name="arguments">The call.</param>
    /// <param name="catalog">The measures on offer.</param>
    /// <param name="names">The measures that the call chose.</param>
    /// <param name="namedBy">The parameter to blame for an unknown one.</param>
    public static MeasureSettings Read(
        Arguments arguments, MeasureCatalog catalog, IReadOnlyList<string> names, Parameter namedBy)
    {
        string? method = arguments.Get(MeasureParameters.Method);
        IReadOnlyList<Measure> measures = catalog.Find(names, method, namedBy.Name);
        var settings = new MeasureSettings(
            measures,
            arguments.Get(MeasureParameters.Confidence),
            arguments.Get(MeasureParameters.K),
            arguments.Get(MeasureParameters.ChunkSize),
            arguments.Get(MeasureParameters.TimeoutSeconds))
        {
            CoversProcess = arguments.Get(ReleaseParameters.Sampling) && measures.All(measure => measure is PooledTvd),
        };
        settings.RequireOptionsFit(arguments);
        return settings;
    }

    public PublicFacts FactsOf(Criterion criterion, PrivateCounts counts) =>
        new(counts.MostUnits, criterion.IsConditional, K)
        {
            HasTwoOutcomes = counts.Plan.FavorableColumn is not null,
            UnitsOfPerson = counts.Plan.HasPrivateSize ? counts.Plan.People.Units : null,
        };

    public void RequireFits(CountPlan plan)
    {
        if (plan.HasPrivateSize && NeedingPublicSize is Measure unbounded)
        {
            throw MeasureParameters.Method.Invalid(
                $"'{unbounded.Method}' needs a public size, so it cannot go with " +
                "filter, per, person, max_weight or private_size",
                "Use the default method");
        }

        if (CoversProcess && plan.People.Units > 1)
        {
            throw ReleaseParameters.Sampling.Invalid(
                "for tvd takes each row as one independent draw, so it cannot go with person or max_weight");
        }
    }

    public Tally TallyFor(Criterion criterion, Measure measure) =>
        new(criterion, measure.Options.HasFlag(MeasureOption.ChunkSize) ? ChunkSize : null);

    public IReadOnlyList<Tally> TalliesFor(IEnumerable<Criterion> criteria)
    {
        IEnumerable<Tally> tallies =
            from criterion in criteria
            from measure in Measures
            select TallyFor(criterion, measure);
        return [.. tallies.Distinct()];
    }

    private void RequireOptionsFit(Arguments arguments)
    {
        if (arguments.Has(MeasureParameters.K))
        {
            RequireTaken(MeasureParameters.K, MeasureOption.K, "topk");
        }

        if (ChunkSize is not null)
        {
            RequireTaken(MeasureParameters.ChunkSize, MeasureOption.ChunkSize, MaxSat);
        }

        if (TimeoutSeconds != MeasureParameters.TimeoutSeconds.Read(null))
        {
            RequireTaken(MeasureParameters.TimeoutSeconds, MeasureOption.Timeout, MaxSat);
        }
    }

    private void RequireTaken(Parameter parameter, MeasureOption option, string takenBy)
    {
        if (!Measures.Any(measure => measure.Options.HasFlag(option)))
        {
            IEnumerable<string> chosen = Measures.Select(measure => $"{measure.Name} with method '{measure.Method}'");
            throw parameter.Invalid($"does not apply to {string.Join(", ", chosen)}; it is for {takenBy}");
        }
    }
}

using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Releases;

/// <summary>
/// A checked call: what it counts, how it releases that, and what it costs. Everything in it is public.
/// </summary>
/// <remarks>It is parsed once, from SQL, a typed method, a policy or a command line, and then run as it is.</remarks>
internal sealed record Request(
    string Function, SourceName Source, CountPlan Plan, Mechanism Mechanism, PrivacyCost Cost, ResultShape Shape)
{
    private const int MaxKeyLength = 1000;

    /// <summary>Every function's last parameter.</summary>
    public static Parameter<string?> Once { get; } = new("once", ReadKey);

    /// <summary>The arguments as they were given, for the ledger and for a curator's terms.</summary>
    public required Arguments Arguments { get; init; }

    /// <summary>Parses other arguments for the same function, such as these with a curator's terms.</summary>
    public required Func<Arguments, Request> Reparse { get; init; }

    /// <summary>
    /// Counts the whole source's people if that number is public, though the call's own size may not be.
    /// </summary>
    public Func<long?> PublicSize { get; init; } = () => null;

    public Caller Caller { get; init; } = new();

    /// <summary>What its result is kept under, for later calls.</summary>
    public string? Key => Arguments.Get(Once);

    /// <summary>For one of several checks under a monitor: their run, whose end gives this one's row.</summary>
    public IMonitorRun? SharedRun { get; init; }

    /// <summary>Why its result may mislead, from the arguments alone.</summary>
    public IEnumerable<Problem> Warnings => Mechanism.Warnings(Plan);

    /// <summary>Whether its source is a snapshot, so that it costs nothing and never takes the release path.</summary>
    public bool ReadsSnapshot => Cost.Epsilon.IsZero;

    /// <summary>The columns that this call returns.</summary>
    public IReadOnlyList<ResultColumn> Columns =>
    [
        .. Shape.Columns.Where(column => !column.IsOptional || ExtraColumns.Contains(column)),
        .. Key is null ? [] : new[] { ResultColumn.StoredAt },
    ];

    // A mechanism that needs no sizes, as a margin, judges all segments together in one row.
    private IEnumerable<ResultColumn> ExtraColumns => Plan.Segments.Count > 0 && Mechanism.NeedsSize
        ? [ResultColumn.Segment, .. Mechanism.ExtraColumns]
        : Mechanism.ExtraColumns;

    /// <summary>The same call, once the source has said which of its columns are BOOLEAN.</summary>
    public Request WithBooleans(IEnumerable<string> columns)
    {
        CountPlan plan = Plan with { Booleans = [.. columns] };
        Mechanism.RequireFits(plan);
        return this with { Plan = plan, Cost = Mechanism.UsesThreshold(plan) ? Cost : Cost with { Delta = 0 } };
    }

    /// <summary>The same call under a database's limit on cells.</summary>
    public Request Within(int maxCells)
    {
        foreach (Criterion criterion in Plan.Criteria)
        {
            double combinations = Plan.CountOfCombinations([.. Plan.Segments, .. criterion.Columns]);
            if (combinations > maxCells)
            {
                throw UnfairnessException.Of(
                    ProblemCode.LimitExceeded,
                    "labels",
                    column: null,
                    $"they make {combinations.Brief()} combinations for {criterion}, " +
                    $"more than the limit of {maxCells} cells",
                    "Declare fewer, or use fewer columns");
            }
        }

        return this with { Plan = Plan with { MaxCells = maxCells } };
    }

    public Charge ChargeOf(PrivacyCost cost)
    {
        string criteria = CriterionText.Format(Mechanism.Criteria);
        return new(Function, Source.Text, criteria, cost.Epsilon.Whole, ExactDecimal.Of(cost.Delta))
        {
            Arguments = Arguments.ToReadableJson(),
        };
    }

    // An unset variable gives a blank key, under which every later run would get the first one's verdict.
    private static string? ReadKey(Argument given) => given.Text() switch
    {
        string key when string.IsNullOrWhiteSpace(key) => throw given.Invalid("the key is blank"),
        { Length: > MaxKeyLength } => throw given.Invalid($"a key may have {MaxKeyLength} characters"),
        var key => key,
    };
}

using System.ComponentModel;
using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Audit;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql;

/// <summary>The SQL functions' named arguments.</summary>
/// <remarks>A null takes the default, and one that does not fit the call is an error.</remarks>
public sealed record MeasureOptions
{
    /// <summary>
    /// For a total or a gate: <c>tvd</c> (the default), <c>repair</c>, <c>topk</c> or <c>mi</c>. A gate also takes
    /// <c>impact_ratio</c> and <c>parity_gap</c>.
    /// </summary>
    public string? Measure { get; init; }

    /// <summary>For an audit. The default is <c>tvd</c>, <c>repair</c> and <c>topk</c>.</summary>
    public IReadOnlyList<string>? Measures { get; init; }

    /// <summary>One of the measure's methods.</summary>
    public string? Method { get; init; }

    /// <summary>How many contributions top-k sums (500), or how many cells are returned (20).</summary>
    public long? K { get; init; }

    /// <summary>For MaxSAT: sums the cost over consecutive blocks of this many rows.</summary>
    public long? ChunkSize { get; init; }

    /// <summary>For MaxSAT: how long the solver may take. The default is a minute.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The interval's confidence. The default is 0.95.</summary>
    public double? Confidence { get; init; }

    /// <summary>The chance allowed of showing a label that one person holds. The default is 1e-9.</summary>
    public double? Delta { get; init; }

    /// <summary>Bins for columns of numbers or dates, by column name.</summary>
    public IReadOnlyDictionary<string, Bins>? Bins { get; init; }

    /// <summary>For a source that is already grouped: the column that holds each row's count.</summary>
    public string? Weight { get; init; }

    /// <summary>The outcome's good values. The outcome then has two labels: favorable, and not.</summary>
    public ValueMatch? Favorable { get; init; }

    /// <summary>For rates, in place of <see cref="Favorable"/>: the outcome's values that harm.</summary>
    public ValueMatch? Adverse { get; init; }

    /// <summary>For rates, in place of <see cref="Favorable"/>: the outcome is an amount, capped at this.</summary>
    public double? MaxValue { get; init; }

    /// <summary>For rates: the group that each other is compared with, in place of the best.</summary>
    public ReferenceGroup? Reference { get; init; }

    /// <summary>For rates: the protected values that are counted, but never compared.</summary>
    public ValueMatch? Unknown { get; init; }

    /// <summary>For <c>model_rates</c>: the truth's positive values, if they differ from the decision's.</summary>
    public ValueMatch? TruthFavorable { get; init; }

    /// <summary>For <c>worst_groups</c>: the most columns that may define a group. It is 3 unless set.</summary>
    public long? Depth { get; init; }

    /// <summary>Declared labels, by column name. Any other value becomes <c>(other)</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string?>>? Labels { get; init; }

    /// <summary>For rates: the size from which a group is compared. It is 30 unless set; noise may raise it.</summary>
    public long? MinPeople { get; init; }

    /// <summary>Makes intervals cover the process that drew the rows, and not just this table.</summary>
    public bool? Sampling { get; init; }

    /// <summary>Whether a gate gives its reason. In C# it does unless this is false.</summary>
    public bool? Explain { get; init; }

    /// <summary>For a gate: a stratum that is left unjudged makes the verdict inconclusive.</summary>
    public bool? Strict { get; init; }

    /// <summary>For a gate: the monitor to run under. Its first run pays, and the rest are free.</summary>
    public string? Monitor { get; init; }

    /// <summary>What ends a monitor: <c>doubt</c> (the default), or <c>fail</c> for clear unfairness alone.</summary>
    public string? Alarm { get; init; }

    /// <summary>Counts only the rows where every one of these columns matches.</summary>
    public IReadOnlyDictionary<string, ValueMatch>? Filter { get; init; }

    /// <summary>Gives a result for each segment of these columns, for one epsilon.</summary>
    /// <remarks>Use a method that returns a list, such as those of <see cref="SegmentQueries"/>.</remarks>
    public IReadOnlyList<string>? Per { get; init; }

    /// <summary>The column that tells people apart, where one person may have several rows.</summary>
    public string? Person { get; init; }

    /// <summary>In place of <see cref="Person"/>: an id of several columns, such as a site and a number.</summary>
    public IReadOnlyList<string>? PersonColumns { get; init; }

    /// <summary>Makes <see cref="Weight"/> a survey weight, which may be a fraction and is capped at this.</summary>
    public double? MaxWeight { get; init; }

    /// <summary>Keeps the number of rows private, as for a view that is filtered by what the rows hold.</summary>
    public bool? PrivateSize { get; init; }

    /// <summary>
    /// The zone of date bins, and of times that name none, like <c>Australia/Sydney</c>. UTC unless set.
    /// </summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// A key, such as a commit. If the ledger file has this call's result under it, that is returned for nothing.
    /// </summary>
    public string? Once { get; init; }

    /// <summary>The id's columns, whichever way they were given.</summary>
    internal IReadOnlyList<string>? Id => Person is null ? PersonColumns : [Person];

    /// <summary>What a call with these options reads, for a program that prepares its source.</summary>
    /// <exception cref="UnfairnessException">An option does not fit the criteria.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CountPlan PlanFor(IEnumerable<Criterion> criteria)
    {
        Tally[] tallies = [.. criteria.Distinct().Select(criterion => new Tally(criterion, ChunkSize))];
        MeasureOptions ofColumns = this with { Reference = null, Unknown = null };
        return CountParameters.ReadPlan(new Arguments(ofColumns.ToArguments()), tallies);
    }

    /// <summary>The options that are set, by their SQL names.</summary>
    internal JsonObject ToArguments()
    {
        (Parameter Parameter, JsonNode? Value)[] options =
        [
            (MeasureParameters.Measure, Measure),
            (AuditFunction.Measures, Measures is null ? null : ArgumentWriter.List(Measures)),
            (MeasureParameters.Method, Method),
            (MeasureParameters.K, K?.ToText()),
            (MeasureParameters.ChunkSize, ChunkSize?.ToText()),
            (MeasureParameters.TimeoutSeconds, SecondsOf(Timeout)?.ToText()),
            (MeasureParameters.Confidence, Confidence?.ToText()),
            (ReleaseParameters.Delta, Delta?.ToText()),
            (Request.Once, Once),
            (ReleaseParameters.Sampling, ArgumentWriter.Flag(Sampling)),
            (RateSettings.MinPeopleParameter, MinPeople?.ToText()),
            (GateFunctions.Explain, ArgumentWriter.Flag(Explain)),
            (GateFunctions.Strict, ArgumentWriter.Flag(Strict)),
            (MonitorSettings.Name, Monitor),
            (MonitorSettings.AlarmParameter, Alarm),
            (RecodingParameters.BinsByColumn, ArgumentWriter.ByColumn(Bins, bins => bins.ToString())),
            (RecodingParameters.Favorable, Favorable is null ? null : MatchArgument.Write(Favorable)),
            (RecodingParameters.Adverse, Adverse is null ? null : MatchArgument.Write(Adverse)),
            (SnapshotFunctions.TruthFavorable, TruthFavorable is null ? null : MatchArgument.Write(TruthFavorable)),
            (SnapshotFunctions.Depth, Depth?.ToText()),
            (RecodingParameters.MaxValue, MaxValue?.ToText()),
            (SetApart.ReferenceParameter, Reference?.ToArgument()),
            (SetApart.UnknownParameter, Unknown is null ? null : MatchArgument.Write(Unknown)),
            (RecodingParameters.Labels, ArgumentWriter.ByColumn(Labels, ArgumentWriter.List)),
            (CountParameters.Weight, Weight),
            (CountParameters.MaxWeight, MaxWeight?.ToText()),
            (CountParameters.Person, CountParameters.PersonArgument(Person, PersonColumns)),
            (CountParameters.TimeZone, TimeZone),
            (CountParameters.PrivateSize, ArgumentWriter.Flag(PrivateSize)),
            (CountParameters.Filter, ArgumentWriter.ByColumn(Filter, WriteMatch)),
            (CountParameters.Per, Per is null ? null : ArgumentWriter.List(Per)),
        ];
        var arguments = new JsonObject();
        foreach ((Parameter parameter, JsonNode? value) in options.Where(option => option.Value is not null))
        {
            arguments[parameter.Name] = value;
        }

        return arguments;
    }

    private static double? SecondsOf(TimeSpan? time) =>
        time == System.Threading.Timeout.InfiniteTimeSpan ? double.PositiveInfinity : time?.TotalSeconds;

    // A null text converts to a null match, and stands for NULL.
    private static JsonNode? WriteMatch(ValueMatch? match) => MatchArgument.Write(match ?? ValueMatch.AnyOf(null));
}

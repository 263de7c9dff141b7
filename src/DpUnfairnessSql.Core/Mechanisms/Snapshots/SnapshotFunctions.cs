using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

internal static class SnapshotFunctions
{
    public static Parameter<IReadOnlyList<string>> Columns { get; } = new("columns", given => given.SomeTexts());

    public static Parameter<string> Decision { get; } = new("decision", ReadColumn);

    public static Parameter<string> Truth { get; } = new("truth", ReadColumn);

    public static Parameter<ValueMatch?> TruthFavorable { get; } = new("truth_favorable", MatchArgument.ReadIfGiven);

    public static Parameter<long> Depth { get; } = new("depth", given => given.Count()) { Default = "3" };

    public static Parameter<long> MostGroups { get; } = new("k", given => given.Count()) { Default = "10" };

    public static SqlFunction Take { get; } = new("fairness_snapshot", SnapshotRow.Shape)
    {
        Positional = [CallParameters.Source, Columns, CallParameters.Epsilon],
        Named = [],
        ReadMechanism = (arguments, _) => ReadSnapshot(arguments),
    };

    public static SqlFunction OfModel { get; } = new("model_rates", GroupRateResult.Shape)
    {
        Positional = [CallParameters.Source, CallParameters.Protected, Decision, Truth, CallParameters.Epsilon],
        Named =
        [
            RecodingParameters.Favorable, TruthFavorable, RateSettings.MinPeopleParameter, MeasureParameters.Confidence,
        ],
        Later = [SetApart.ReferenceParameter, SetApart.UnknownParameter],
        ReadMechanism = (arguments, _) => ReadModel(arguments),
    };

    public static SqlFunction Worst { get; } = new("worst_groups", GroupRateResult.Shape)
    {
        Positional = [CallParameters.Source, CallParameters.Protected, CallParameters.Outcome, CallParameters.Epsilon],
        Named =
        [
            RecodingParameters.Favorable, Depth, MostGroups, RateSettings.MinPeopleParameter,
            MeasureParameters.Confidence,
        ],
        Later = [RecodingParameters.Adverse],
        ReadMechanism = (arguments, _) =>
            new WorstGroups(RateSettings.Read(arguments), arguments.Get(Depth), arguments.Get(MostGroups))
            {
                HasNoise = HasNoise(arguments),
            },
    };

    private static string ReadColumn(Argument given) => Names.Require(given.Text(), given.Name);

    private static bool HasNoise(Arguments arguments) =>
        arguments.Get(CallParameters.Epsilon) is { IsZero: false, Whole: not null };

    private static SnapshotMechanism ReadSnapshot(Arguments arguments)
    {
        IReadOnlyList<string> columns = arguments.Get(Columns);
        if (arguments.Has(RecodingParameters.Favorable))
        {
            throw RecodingParameters.Favorable.Invalid("is for the questions that are put to a snapshot");
        }

        IEnumerable<string> reserved = [.. Snapshot.OwnColumns, SnapshotRow.LabelsColumn.Name];
        return columns.Intersect(reserved, Names.Comparer).FirstOrDefault() is string taken
            ? throw Columns.InvalidFor(taken, $"a snapshot has a column '{taken}' of its own")
            : new(new Criterion([Columns.Name], [columns])) { HasNoise = HasNoise(arguments) };
    }

    private static ModelRates ReadModel(Arguments arguments)
    {
        string[] roles = [CallParameters.Protected.Name, Decision.Name, Truth.Name];
        IReadOnlyList<string> groups = arguments.Get(CallParameters.Protected);
        var criterion = new Criterion(roles, [groups, [arguments.Get(Decision)], [arguments.Get(Truth)]]);
        ValueMatch favorable = arguments.Get(RecodingParameters.Favorable)
            ?? throw RecodingParameters.Favorable.Invalid($"say which values of '{criterion.Outcome[0]}' are positive");
        return new(RateSettings.Read(arguments, criterion), arguments.Get(TruthFavorable) ?? favorable)
        {
            HasNoise = HasNoise(arguments),
        };
    }
}

using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>
/// Looks for signs that a source will give a misleading result. They depend on the rows and are not charged, so they
/// are for its owner alone. What it learns is kept for the next call.
/// </summary>
/// <param name="source">The table.</param>
/// <param name="file">The file that it stands for, if there is one.</param>
internal sealed class Examination(string source, RawTable? file)
{
    private readonly CensusTaker _censuses = new(source);
    private string[]? _repeatedIds;

    /// <summary>The errors and warnings, the most telling first.</summary>
    public IReadOnlyList<Problem> Of(Database database, ExaminedCall call)
    {
        // The measure has its own errors for an unknown column and for an empty table.
        Census[] columns = _censuses.HasColumnsOf(database, call.Plan) ? CensusesOf(database, call) : [];
        if (columns.Length == 0)
        {
            return [];
        }

        Sign?[] signs =
        [
            .. columns.Select(column => new ComparisonRules(call, column).Emptiness),
            .. new SetApartRules(call, columns).Signs,
            .. columns.SelectMany(column => ListingRules.Of(call, column)),
            columns[0].People == 0 ? PeopleRules.NobodyKept() : null,
            .. columns.SelectMany(column => OfValues(call, column)),
            PeopleRules.CutWeights(call, columns[0]),
            .. AmountRules.Of(database, source, call.Plan),
            .. OfIds(database, call),
        ];
        return [.. signs.OfType<Sign>().Select(sign => sign.AsProblem(call.Plan))];
    }

    private static Sign?[] OfValues(ExaminedCall call, Census column) =>
    [
        .. new SpellingRules(call, column).Signs,
        .. new MissingRules(call, column).Signs,
        .. new ComparisonRules(call, column).Signs,
        PeopleRules.LightGroup(call, column),
    ];

    /// <summary>A column under a range may have a value for each row, so it waits until it may be at fault.</summary>
    private Census[] CensusesOf(Database database, ExaminedCall call)
    {
        CountPlan plan = call.Plan;
        IEnumerable<string> listed = plan.Filter.Where(filter => !filter.Value.IsRange).Select(filter => filter.Key);
        Census[] columns = _censuses.Of(database, [.. call.LabelColumns, .. listed], plan);
        return columns is [{ People: 0 }, ..]
            ? _censuses.Of(database, [.. call.LabelColumns, .. plan.Filter.Keys], plan)
            : columns;
    }

    private IEnumerable<Sign?> OfIds(Database database, ExaminedCall call)
    {
        // Alone, since beside the other columns it would make a cell of each row. Many may share one part of an id.
        if (call.Plan.People.Id is IReadOnlyList<string> id)
        {
            return id is [string only] ? _censuses.Of(database, [only], call.Plan).Select(PeopleRules.SharedId) : [];
        }

        // A column such as race_id that makes groups is not a person's.
        _repeatedIds ??= RepeatedIds.In(database, source, file);
        return _repeatedIds.Except(call.LabelColumns, Names.Comparer).Select(RepeatedIds.SignOf);
    }
}

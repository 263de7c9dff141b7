using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>
/// Looks for signs that a source will give a misleading value. They depend on the data and are not charged, so they
/// are for its owner alone. What it learns of a column is kept for the next call.
/// </summary>
internal sealed class Examination(Workspace workspace, string source)
{
    private readonly ColumnSummaries _summaries = new(source);
    private string[]? _repeatedIds;

    /// <summary>Throws if the table was misread, since it would then measure as fair.</summary>
    public IReadOnlyList<Problem> Of(Database database, MeasureCall call, CountPlan plan)
    {
        IEnumerable<string> used =
            call.Criteria.SelectMany(criterion => criterion.Columns).Except(call.ProxyCandidates);
        IReadOnlyList<ColumnSummary> summaries = _summaries.Of(database, [.. used], plan);

        // The measure has its own errors for an empty table and for a bad weight.
        ColumnSummary[] columns = [.. summaries.Where(column => column.People > 0)];
        var warnings = new ColumnWarnings(plan, workspace.HasUntypedFile);
        warnings.RequireSomethingToCompare(columns, call.TableName);
        var labels = new LabelWarnings(source, plan, workspace.ValueForText);
        return
        [
            .. columns.SelectMany(warnings.Of),
            .. columns.SelectMany(column => labels.For(database, column.Name)),
            .. call.Options.Person is null ? OfIds(database, call, plan) : [],
        ];
    }

    private IEnumerable<Problem> OfIds(Database database, MeasureCall call, CountPlan plan)
    {
        _repeatedIds ??= RepeatedIds.In(database, source, workspace.OnlyFile);

        // A column such as race_id that makes groups is not a person's.
        IEnumerable<string> grouping = plan.LabelColumns.Select(column => column.Name).Except(call.ProxyCandidates);
        return _repeatedIds.Except(grouping, Names.Comparer).Select(RepeatedIds.Warning);
    }
}

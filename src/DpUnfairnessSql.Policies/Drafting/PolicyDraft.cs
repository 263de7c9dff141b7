using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Drafting;

/// <summary>A first policy for a source, from what its owner can see in it.</summary>
internal sealed class PolicyDraft
{
    /// <summary>Reads the source. The context hears nothing of it until <see cref="Examine"/>.</summary>
    public PolicyDraft(SourceLocation location, IEnumerable<Criterion> criteria, ValueMatch? favorable, RunContext run)
    {
        Location = location;
        Criteria = [.. criteria.Distinct()];
        Favorable = favorable;
        RequireOwnLastingSource(location.Plan);

        var options = new MeasureOptions { Favorable = favorable };
        CountPlan[] plans = [.. Criteria.Select(criterion => options.PlanFor([criterion]))];
        var silent = new RunContext(run.Cancellation) { ShowProgress = run.ShowProgress };
        using var workspace = new Workspace(location.Plan, ColumnUse.ByPlans(plans), ledger: null, silent);
        Columns = workspace.Run("Counting labels", connection => Survey(new(connection, run.Cancellation), workspace));
    }

    public SourceLocation Location { get; }

    public IReadOnlyList<Criterion> Criteria { get; }

    public ValueMatch? Favorable { get; }

    /// <summary>With no good outcome there is no rule, and the checks go by tvd.</summary>
    public FairnessRule? Rule => Favorable is null ? null : FairnessRule.FourFifths;

    public double Threshold => Rule?.Threshold ?? 0.005;

    /// <summary>Each column of the criteria. One that is both a split outcome and a group comes twice.</summary>
    public IReadOnlyList<SurveyedColumn> Columns { get; }

    public static void RequireNamedColumns(IEnumerable<string> criteria)
    {
        if (criteria.Any(Wildcard.IsIn))
        {
            throw UsageException.InArgument("criterion", "a check names its columns, so * is only for an audit");
        }
    }

    /// <summary>Finds, at no charge, what a run of the policy would say of the data.</summary>
    /// <exception cref="UnfairnessException">A run would be refused.</exception>
    public IReadOnlyList<Problem> Examine(RunContext run)
    {
        foreach (SurveyedColumn outcome in Columns.Where(column => column.IsSplit))
        {
            RequireBothOutcomes(outcome);
        }

        List<Problem> problems = [];
        var listening = new RunContext(run.Cancellation) { ShowProgress = run.ShowProgress, Notify = problems.Add };
        foreach (MeasureCall call in Criteria.Select(CallFor))
        {
            Request request = call.Gate(Threshold);
            using var source = new MeasuredSource(call, [request.Plan], Location.Plan, ledger: null, listening);
            source.Examine(call, request);
        }

        return [.. problems.DistinctBy(problem => problem.ToString(Notation.Policy))];
    }

    private static void RequireOwnLastingSource(WorkspacePlan plan)
    {
        if (plan.IsGuarded)
        {
            throw new UsageException(
                "init shows exact counts, which a guarded or remote source keeps private. " +
                "Run it on a file or a database that you may read, or write the policy yourself");
        }

        if (plan.Files.Any(file => SourceColumns.IsStream(file.Location)))
        {
            throw UsageException.InArgument("source", "a policy cannot name a pipe. Save it to a file");
        }
    }

    private static void RequireBothOutcomes(SurveyedColumn outcome)
    {
        if (outcome.Commonest.DistinctBy(count => count.IsFavorable).ToArray() is [LabelCount only])
        {
            string which = only.IsFavorable ? "every" : "no";
            throw UsageException.InArgument(
                "favorable", $"{which} value of '{outcome.Name}' matches, so there is nothing to compare");
        }
    }

    private bool IsSplit(Criterion criterion, string column) =>
        Favorable is not null && criterion.Outcome.Contains(column, Names.Comparer);

    private SurveyedColumn[] Survey(Database database, Workspace workspace)
    {
        string source = Location.Source;
        var types = database.Columns(SqlText.Table(source)).ToDictionary();
        SurveyedColumn Surveyed(string asked, bool isSplit)
        {
            string name = Names.Resolve(asked, [.. types.Keys], "criterion", "column", $"in '{source}'");
            ValueMatch? favorable = isSplit ? Favorable : null;
            return new ColumnSurvey(database, source, (asked, types[name]), workspace.CountColumn)
                .Run(favorable?.WithValues(text => workspace.ValueForText(source, name, text)));
        }

        ILookup<bool, string> bySplit = Criteria
            .SelectMany(criterion => criterion.Columns, (criterion, name) => (Name: name, Of: criterion))
            .ToLookup(column => IsSplit(column.Of, column.Name), column => column.Name);
        return [.. bySplit.SelectMany(names => names.Distinct(Names.Comparer), (of, name) => Surveyed(name, of.Key))];
    }

    private MeasureCall CallFor(Criterion criterion)
    {
        SurveyedColumn[] grouped =
        [
            .. Columns.Where(column => criterion.Columns.Contains(column.Name, Names.Comparer))
                .Where(column => !IsSplit(criterion, column.Name)),
        ];
        var options = new MeasureOptions
        {
            Strict = false,
            Favorable = Favorable,
            Bins = grouped.Where(column => column.Bins is not null)
                .ToDictionary(column => column.Name, column => column.Bins!),
            Labels = grouped.Where(column => column.SuggestedLabels is not null)
                .ToDictionary(column => column.Name, column => column.SuggestedLabels!),
        };
        var call = new MeasureCall(Location.TableName, Location.Source, [criterion], Epsilon: 1, options);
        return Rule is null ? call : call.Under(Rule);
    }
}

using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Signs in a column's summary that it will give a misleading value.</summary>
internal sealed class ColumnWarnings(CountPlan plan, bool isUntypedFile)
{
    private const int ManyLabels = 100;
    private const int FewLabels = 5;
    private const string LooksFair = "the table looks fair whatever else it holds";

    public void RequireSomethingToCompare(ColumnSummary[] columns, string table)
    {
        // A source of private size may be one person's row, and a refusal would tell their value for nothing.
        if (!plan.IsSizeDeclaredPrivate && columns.FirstOrDefault(HasNothingToCompare) is { } empty)
        {
            throw Misread(AllMissing(empty), empty.Name);
        }

        if (!plan.HasPrivateSize && columns.Any(column => column.People == 1))
        {
            throw Misread($"'{table}' has only one row", column: null);
        }
    }

    public IEnumerable<Problem> Of(ColumnSummary column)
    {
        Recoding recoding = plan.RecodingOf(column.Name);
        if (HasNothingToCompare(column))
        {
            return [NoComparison(column, $"{AllMissing(column)}, so {LooksFair}")];
        }

        Problem?[] ofCompared =
            IsCompared(column) ? [OfOneLabel(column), OfFilter(column), OfOneBin(column), OfMissing(column)] : [];
        Problem? ofSparse = recoding == Recoding.None && IsSparse(column) ? OfSparse(column) : null;
        Problem? ofPunctuation = recoding.Bins is null ? OfPunctuation(column) : null;
        return ofCompared.Append(ofSparse).Append(ofPunctuation).OfType<Problem>();
    }

    private static string AllMissing(ColumnSummary column) => $"'{column.Name}' is missing (NULL) in every row";

    private static UnfairnessException Misread(string cause, string? column) => UnfairnessException.Of(
        ProblemCode.NothingToCompare,
        argument: null,
        column,
        $"{cause}, so there is nothing to compare, and nothing was spent",
        "See how the table was read with 'dpfair query'. This error is not private.");

    private static Problem NoComparison(ColumnSummary column, Phrase cause, Phrase? remedy = null) =>
        OwnersWarning.Of(ProblemCode.NothingToCompare, column.Name, cause, remedy);

    // Many names, such as countries, are sound if each has people enough. A scale can be binned.
    private static bool IsSparse(ColumnSummary column)
    {
        double peoplePerLabel = (column.People - column.Missing) / column.Labels;
        if (column.Labels > ManyLabels)
        {
            return column.IsNumeric || column.HoldsDates || peoplePerLabel < 10;
        }

        return column.Labels >= FewLabels && peoplePerLabel < 2;
    }

    private static Problem? OfOneLabel(ColumnSummary column)
    {
        string effect = column.Missing == 0 ? $"so {LooksFair}" : "which is compared with its missing values alone";
        return column.Labels == 1 ? NoComparison(column, $"'{column.Name}' has only one label, {effect}") : null;
    }

    private static Problem? OfPunctuation(ColumnSummary column)
    {
        string cause = $"'{column.Name}' has labels that differ only in their final punctuation, " +
            "and they count as different groups";
        return column.LabelsWithoutPunctuation < column.Labels
            ? OwnersWarning.Of(ProblemCode.SplitLabels, column.Name, cause)
            : null;
    }

    private Problem? OfFilter(ColumnSummary column) => plan.Filter.ContainsKey(column.Name)
        ? NoComparison(
            column,
            $"'{column.Name}' is both compared and filtered",
            $"If {new Mention("filter")} leaves it one label, {LooksFair}")
        : null;

    private Problem? OfOneBin(ColumnSummary column)
    {
        Problem Warning(string range, string advice) => NoComparison(
            column,
            $"'{column.Name}' runs from {range}, which is all one bin, so its values are not compared",
            $"Give {new Mention("bins")} {advice}");

        return (plan.RecodingOf(column.Name).Bins, column) switch
        {
            (_, { Labels: <= 1 }) => null,
            ({ Period: DatePeriod period }, { FirstDay: DateOnly first, LastDay: DateOnly last })
                when period.FirstDayOf(last) <= first => Warning($"{first:O} to {last:O}", "a shorter period"),
            ({ Period: null } bins, { Least: double least, Greatest: double greatest })
                when !bins.Parts(least, greatest) => Warning($"{least} to {greatest}", "in the column's own units"),
            _ => null,
        };
    }

    private Problem? OfMissing(ColumnSummary column)
    {
        string howMany = plan.HasPrivateSize ? "some" : $"{column.Missing:N0} of {column.People:N0}";
        Phrase group = plan.RecodingOf(column.Name) switch
        {
            { Favorable: not null } => (Phrase)
                $"favorable if {new Mention("favorable")} takes in NULL, as a negation does, and otherwise not",
            { Labels: not null } => (Phrase)$"(other), unless {new Mention("labels")} lists NULL",
            _ => "a group of their own",
        };
        Phrase cause = $"'{column.Name}' is missing for {howMany} people, who count as {group}";
        return column.Missing > 0 ? OwnersWarning.Of(ProblemCode.MissingValues, column.Name, cause) : null;
    }

    private Problem OfSparse(ColumnSummary column)
    {
        string effect = IsCompared(column)
            ? "a sparse table looks unfair by chance"
            : "people who are alone in their group are compared with nobody, which looks fair";
        string howMany = plan.HasPrivateSize
            ? "many values for its number of people"
            : $"{column.Labels:N0} values for {column.People:N0} people";
        string cause = $"'{column.Name}' has {howMany}, and {effect}";
        return OwnersWarning.Of(ProblemCode.SplitLabels, column.Name, cause, GroupingAdvice(column));
    }

    private Phrase GroupingAdvice(ColumnSummary column)
    {
        Mention Bin(string value) => new("bins", value, column.Name);

        Phrase byNumber = $"Group it with {Bin("WIDTH")} or {Bin("EDGE,EDGE")}";
        Phrase byPeriod = $"{Bin("'month'")} or {Bin("'year'")}";
        return column switch
        {
            { IsNumeric: true } => byNumber,
            { HasDateType: true } => (Phrase)$"Group it with {byPeriod}",
            { HoldsDates: false } => "Use a column with fewer, broader labels in its place",
            { HasYearLast: true } when isUntypedFile =>
                (Phrase)$"Give {new Mention("date_order", "dmy")} or mdy, and group it with {byPeriod}",
            _ => "Its dates are text: in 'dpfair query', make them DATE in a view, and bin that by 'month' or 'year'",
        };
    }

    private bool HasNothingToCompare(ColumnSummary column) => IsCompared(column) && column.Labels == 0;

    private bool IsCompared(ColumnSummary column) => plan.Criteria
        .SelectMany(criterion => criterion.Protected.Concat(criterion.Outcome))
        .Contains(column.Name, Names.Comparer);
}

using System.Text.RegularExpressions;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Finds a column that has too few labels to compare, or too many.</summary>
internal sealed partial class ComparisonRules(ExaminedCall call, Census column)
{
    private const int ManyLabels = 100;
    private const int FewLabels = 5;
    private const string LooksFair = "the table looks fair whatever else it holds";
    private const string SeeHowItWasRead = "See how the table was read with 'dpfair query'";

    public Sign? Emptiness => call.IsCompared(column) ? AllMissing() ?? OneRow() : null;

    public IEnumerable<Sign?> Signs =>
        [call.IsCompared(column) && column.Labels > 0 ? OneLabel() ?? OneBin() : null, Sparse()];

    private Recoding Recoding => call.Plan.RecodingOf(column.Name);

    private bool IsAllThatGateCompares =>
        call.IsGate && call.IsProtected(column) && call.Plan.Criteria.All(criterion => criterion.Protected.Count == 1);

    private bool HoldsDates => column.HasDateType || Texts.All(Date().IsMatch);

    private IEnumerable<string> Texts => column.Kept.Select(value => value.Text).OfType<string>();

    [GeneratedRegex(@"^\d{4}[-/]\d\d?[-/]\d\d?|^\d\d?[-/.]\d\d?[-/.]\d{4}")]
    private static partial Regex Date();

    [GeneratedRegex(@"^\d\d?[-/.]\d\d?[-/.]\d{4}")]
    private static partial Regex YearLast();

    private Sign NoComparison(Phrase cause, Phrase remedy, bool isSlip) =>
        new(ProblemCode.NothingToCompare, column.Name, cause, remedy) { IsSlip = isSlip };

    private Sign? AllMissing()
    {
        bool isEverywhere = column.Values is [{ Text: null }];
        string rows = isEverywhere ? "every row" : "every row that the filter keeps";
        string cause = $"'{column.Name}' is missing (NULL) in {rows}, so there is nothing to compare";
        return column is { Labels: 0, People: > 0 } || isEverywhere
            ? NoComparison(cause, SeeHowItWasRead, isEverywhere)
            : null;
    }

    private Sign? OneRow()
    {
        string cause = $"'{call.TableName}' has only one row, so there is nothing to compare";
        return !call.Plan.HasPrivateSize && column.People == 1
            ? NoComparison(cause, SeeHowItWasRead, isSlip: true) with { Column = null }
            : null;
    }

    private Sign? OneLabel()
    {
        bool isEverywhere = column.HasEveryValue && column.Admitted.Count() == 1;

        // A department that hired nobody is no slip, and the gate's verdict says so itself.
        bool isLeftToVerdict = call.IsGate && !isEverywhere && column.Listings.Any(listing => listing.IsOutcome);
        bool areBlanksMeant = column.Kept.Any(value => value is { Text: null, IsNamed: true });
        if (column.Labels != 1 || isLeftToVerdict || areBlanksMeant)
        {
            return null;
        }

        bool isFiltered = column.ValuesInSource > column.Kept.Count();
        string where = isFiltered ? " in the rows that the filter keeps" : "";
        string effect = column.Missing == 0 ? $"so {LooksFair}" : "which is compared with its missing values alone";
        Phrase remedy = (column.Missing > 0, isFiltered) switch
        {
            (true, _) => (Phrase)$"If a blank is a real answer, list NULL in {new Mention("labels")}",
            (_, true) => (Phrase)$"Widen {new Mention("filter")}",
            _ => SeeHowItWasRead,
        };
        return NoComparison(
            $"'{column.Name}' has only one label{where}, {effect}", remedy, isEverywhere && IsAllThatGateCompares);
    }

    private Sign? OneBin()
    {
        Sign AllInOne(Phrase range, string advice) => NoComparison(
            $"'{column.Name}' runs from {range}, which is all one bin, so its values are not compared",
            $"Give {new Mention("bins")} {advice}",
            IsAllThatGateCompares && call.Plan.Filter.Count == 0 && column.Missing == 0);

        return (Recoding.Bins, column) switch
        {
            (_, { Labels: <= 1 }) => null,
            ({ Period: DatePeriod period }, { Days: var (first, last) })
                when period.FirstDayOf(last) <= first => AllInOne($"{first:O} to {last:O}", "a shorter period"),
            ({ Period: null } bins, { Numbers: var (least, greatest) })
                when !bins.Parts(least, greatest) => AllInOne($"{least} to {greatest}", "in the column's own units"),
            _ => null,
        };
    }

    // Many names, such as countries, are sound if each has people enough. A scale can be binned.
    private Sign? Sparse()
    {
        double peoplePerLabel = (column.People - column.Missing) / column.Labels;
        bool isSparse = column.Labels > ManyLabels
            ? column.IsNumeric || HoldsDates || peoplePerLabel < 10
            : column.Labels >= FewLabels && peoplePerLabel < 2;
        if (!isSparse || !call.IsInCriterion(column) || Recoding.Bins is not null || Recoding.PublicLabels is not null)
        {
            return null;
        }

        string effect = call.IsCompared(column)
            ? "a sparse table looks unfair by chance"
            : "people who are alone in their group are compared with nobody, which looks fair";
        Phrase howMany = call.Plan.HasPrivateSize
            ? "many values for its number of people"
            : (Phrase)$"{column.Labels:N0} values for {column.People:N0} people";
        return new(ProblemCode.SplitLabels, column.Name, $"'{column.Name}' has {howMany}, and {effect}", Grouping());
    }

    private Phrase Grouping()
    {
        Mention Bin(string value) => new("bins", value, column.Name);

        Phrase byPeriod = $"{Bin("'month'")} or {Bin("'year'")}";
        return column switch
        {
            { IsNumeric: true } => (Phrase)$"Group it with {Bin("WIDTH")} or {Bin("EDGE,EDGE")}",
            { HasDateType: true } => (Phrase)$"Group it with {byPeriod}",
            _ when !HoldsDates => "Use a column with fewer, broader labels in its place",
            _ when call.IsUntypedFile && Texts.Any(YearLast().IsMatch) =>
                (Phrase)$"Give {new Mention("date_order", "dmy")} or mdy, and group it with {byPeriod}",
            _ => "Its dates are text: in 'dpfair query', make them DATE in a view, and bin that by 'month' or 'year'",
        };
    }
}

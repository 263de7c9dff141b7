using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>
/// Signs that a column will give a misleading value. They depend on the data and are not charged,
/// so they are for its owner alone.
/// </summary>
internal sealed class ColumnWarnings(MeasureCall call, Workspace workspace)
{
    private const int ManyLabels = 100;
    private const int FewLabels = 5;

    /// <summary>Throws if the table was misread, since it would then measure as fair.</summary>
    public IReadOnlyList<string> For(Database database)
    {
        string zone = call.Options.PlanFor(call.Criteria).TimeZone;
        var summaries = new ColumnSummaries(database, call.Source, call.Options.Weight, zone);
        IReadOnlyList<ColumnSummary> columns = summaries.Of(IsUsed);

        // The measure has its own errors for an empty table and for a bad weight.
        ColumnSummary[] counted = [.. columns.Where(column => column.People > 0)];

        // A source of private size may be one person's row, and a refusal would tell their value for nothing.
        if (call.Options.PrivateSize is not true && counted.FirstOrDefault(HasNothingToCompare) is { } empty)
        {
            throw Misread(AllMissing(empty));
        }

        if (!call.HasPrivateSize && counted.Any(column => column.People == 1))
        {
            throw Misread($"'{call.TableName}' has only one row");
        }

        var labels = new LabelWarnings(call, workspace.ValueForText);
        return [.. counted.SelectMany(Warnings), .. counted.SelectMany(column => labels.For(database, column.Name))];
    }

    private static string AllMissing(ColumnSummary column) => $"'{column.Name}' is missing (NULL) in every row";

    private static UsageException Misread(string cause) => new(
        $"{cause}, so there is nothing to compare, and nothing was spent. " +
        "See how the table was read with 'dpfair query'. This error is not private.");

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

    private string GroupingAdvice(ColumnSummary column)
    {
        string name = column.Name;
        if (column.IsNumeric)
        {
            return $"Group it with --bin '{name}=WIDTH' or --bin '{name}=EDGE,EDGE'.";
        }

        string byPeriod = $"--bin '{name}=month' or --bin '{name}=year'";
        return column switch
        {
            { HasDateType: true } => $"Group it with {byPeriod}.",
            { HoldsDates: false } => "Use a column with fewer, broader labels in its place.",
            { HasYearLast: true } when workspace.HasUntypedFile =>
                $"Give --date-order dmy or mdy, and group it with {byPeriod}.",
            _ => "Its dates are text: in 'dpfair query', make them DATE in a view, and bin that by 'month' or 'year'.",
        };
    }

    private IEnumerable<string> Warnings(ColumnSummary column)
    {
        string name = column.Name;
        if (HasNothingToCompare(column))
        {
            yield return $"{AllMissing(column)}, so the table looks fair whatever else it holds.";
            yield break;
        }

        if (IsCompared(column) && column.Labels == 1)
        {
            yield return column.Missing == 0
                ? $"'{name}' has only one label, so the table looks fair whatever else it holds."
                : $"'{name}' has only one label, which is compared with its missing values alone.";
        }

        if (IsCompared(column) && call.Options.Filter?.ContainsKey(name) is true)
        {
            yield return $"'{name}' is both compared and filtered. If --filter leaves it one label, " +
                "the table looks fair whatever else it holds.";
        }

        if (IsCompared(column) && column.Labels > 1 && FallsInOneBin(column))
        {
            yield return $"'{name}' runs from {column.Least} to {column.Greatest}, which is all " +
                "one bin, so its values are not compared. Give --bin in the column's own units.";
        }

        if (IsCompared(column) && column.Labels > 1 && FallsInOnePeriod(column))
        {
            yield return $"'{name}' runs from {column.FirstDay:O} to {column.LastDay:O}, which is all " +
                "one bin, so its values are not compared. Give --bin a shorter period.";
        }

        if (IsCompared(column) && column.Missing > 0)
        {
            string howMany = call.HasPrivateSize ? "some" : $"{column.Missing:N0} of {column.People:N0}";
            yield return $"'{name}' is missing for {howMany} people, who count as {GroupOfMissing(column)}.";
        }

        if (!IsRecoded(column) && IsSparse(column))
        {
            yield return SparseWarning(column);
        }

        if (BinsOf(column) is null && column.LabelsWithoutPunctuation < column.Labels)
        {
            yield return $"'{name}' has labels that differ only in their final punctuation, " +
                "and they count as different groups.";
        }
    }

    private string SparseWarning(ColumnSummary column)
    {
        string effect = IsCompared(column)
            ? "a sparse table looks unfair by chance"
            : "people who are alone in their group are compared with nobody, which looks fair";
        string howMany = call.HasPrivateSize
            ? "many values for its number of people"
            : $"{column.Labels:N0} values for {column.People:N0} people";
        return $"'{column.Name}' has {howMany}, and {effect}. {GroupingAdvice(column)}";
    }

    private bool HasNothingToCompare(ColumnSummary column) => IsCompared(column) && column.Labels == 0;

    private bool IsUsed(string column) =>
        call.Criteria.Any(criterion => criterion.Uses(column)) && !call.ProxyCandidates.Contains(column);

    private bool IsRecoded(ColumnSummary column) =>
        BinsOf(column) is not null || call.Options.LabelsOf(column.Name) is not null || IsSplit(column);

    private bool IsSplit(ColumnSummary column) =>
        call.Criteria.Any(criterion => call.Options.Splits(criterion, column.Name));

    private Bins? BinsOf(ColumnSummary column) => call.Options.BinsOf(column.Name);

    private string GroupOfMissing(ColumnSummary column)
    {
        if (IsSplit(column))
        {
            return "favorable if --favorable takes in NULL, as '!x' does, and otherwise as not favorable";
        }

        return call.Options.LabelsOf(column.Name) is null
            ? "a group of their own"
            : "(other), unless --labels lists NULL";
    }

    private bool FallsInOnePeriod(ColumnSummary column) =>
        (BinsOf(column)?.Period, column.FirstDay, column.LastDay) is (DatePeriod period, DateOnly first, DateOnly last)
        && period.NumberOf(first) == period.NumberOf(last);

    private bool FallsInOneBin(ColumnSummary column)
    {
        if (column.Least is not double least || column.Greatest is not double greatest)
        {
            return false;
        }

        // Bins print as a width, or as a list of edges in brackets.
        string bins = $"{BinsOf(column)}";
        if (bins.StartsWith('['))
        {
            IEnumerable<double?> edges = bins[1..^1].Split(", ").Select(SqlText.ParseNumber);
            return !edges.Any(edge => least < edge && edge <= greatest);
        }

        return SqlText.ParseNumber(bins) is double width
            && Math.Floor(least / width) == Math.Floor(greatest / width);
    }

    /// <summary>Whether the column is protected or an outcome.</summary>
    private bool IsCompared(ColumnSummary column) => call.Criteria
        .SelectMany(criterion => criterion.Protected.Concat(criterion.Outcome))
        .Contains(column.Name, SqlText.NameComparer);
}

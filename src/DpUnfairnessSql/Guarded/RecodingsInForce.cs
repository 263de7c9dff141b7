using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;
using static DpUnfairnessSql.Requests.RecodingParameters;

namespace DpUnfairnessSql.Guarded;

/// <summary>An analyst's bins and labels beside the curator's, which win.</summary>
internal sealed class RecodingsInForce(Publication table, CountPlan asked)
{
    /// <summary>An argument by which the analyst chose rows or labels that the curator did not, if any.</summary>
    public Parameter? AnalystsOwn => asked switch
    {
        { Filter.Count: > 0 } => CountParameters.Filter,
        { Segments.Count: > 0 } => CountParameters.Per,
        _ => asked.Recodings.Keys.Select(OwnChoiceFor).FirstOrDefault(own => own is not null),
    };

    public Arguments ImposeOn(Arguments arguments)
    {
        foreach ((string column, ValueMatch match) in asked.Filter)
        {
            RequireLabelsKeptWhole(column, match, CountParameters.Filter);
        }

        // These join the labels, and so could pull a value out of the curator's (other).
        foreach ((Parameter givenBy, string column, ValueMatch match) in SetApart.Read(arguments).Matches)
        {
            RequireNoNewLabels(column, match, givenBy);
        }

        Dictionary<string, Bins> bins = [];
        Dictionary<string, IReadOnlyList<string?>> labels = [];
        foreach (string column in asked.LabelColumns.Select(column => column.Name))
        {
            Recoding own = asked.RecodingOf(column);
            Recoding curators = table.RecodingOf(column);
            if (own.Favorable is ValueMatch favorable)
            {
                RequireLabelsKeptWhole(column, favorable, own.IsAdverse ? Adverse : Favorable);
                continue;
            }

            RequireNotReplaced(column, own, curators);
            if ((curators.Bins ?? own.Bins) is Bins binsInForce)
            {
                bins[column] = binsInForce;
            }

            if ((curators.Labels ?? own.Labels) is IReadOnlyList<string?> labelsInForce)
            {
                labels[column] = labelsInForce;
            }
        }

        return arguments
            .With(BinsByColumn, ArgumentWriter.ByColumn(bins, each => each.ToString()))
            .With(Labels, ArgumentWriter.ByColumn(labels, ArgumentWriter.List));
    }

    private static void RequireNotReplaced(string column, Recoding own, Recoding curators)
    {
        bool isDeclared = curators.Bins is not null || curators.Labels is not null;
        if (own.Bins is not null && isDeclared && own.Bins.ToString() != curators.Bins?.ToString())
        {
            throw BinsByColumn.InvalidFor(column, $"{Declared(column, curators)}, and they cannot be replaced");
        }

        if (own.MaxValue is not null && isDeclared)
        {
            throw MaxValue.InvalidFor(column, $"{Declared(column, curators)}, so its amounts cannot be averaged");
        }

        if (own.Labels is not null && curators.Labels is not null && !own.Labels.SequenceEqual(curators.Labels))
        {
            throw Labels.InvalidFor(
                column, $"{Declared(column, curators with { Bins = null })}, and they cannot be replaced");
        }
    }

    private static string Declared(string column, Recoding curators) => curators.Bins is Bins bins
        ? $"the curator has set the bins of '{column}' to {bins}"
        : $"the curator has set the labels of '{column}' to {ValueMatch.OfTexts(Labels.Name, curators.Labels!)}";

    private void RequireNoNewLabels(string column, ValueMatch match, Parameter givenBy)
    {
        Recoding curators = table.RecodingOf(column);
        if (curators.Labels is { } labels && SetApart.NotAmong(labels, match).Any())
        {
            string declared = Declared(column, curators with { Bins = null });
            throw givenBy.InvalidFor(column, $"{declared}, so name some of those");
        }
    }

    private void RequireLabelsKeptWhole(string column, ValueMatch match, Parameter givenBy)
    {
        Recoding curators = table.RecodingOf(column);
        if (!curators.KeepsLabelsWhole(match))
        {
            string allowed = curators switch
            {
                { Bins: null } => "lists some of them",
                { Labels: null } => "is a range from one edge to another",
                _ => $"is a range over declared bins alone: {ValueMatch.OfTexts(Labels.Name, curators.Labels)}",
            };
            throw givenBy.InvalidFor(column, $"{Declared(column, curators)}, so use a match that {allowed}");
        }
    }

    private Parameter? OwnChoiceFor(string column) => (asked.RecodingOf(column), table.RecodingOf(column)) switch
    {
        ({ Favorable: not null }, _) => Favorable,
        ({ MaxValue: not null }, _) => MaxValue,
        ({ Bins: not null }, { Bins: null }) => BinsByColumn,
        ({ Labels: not null }, { Labels: null }) => Labels,
        _ => null,
    };
}

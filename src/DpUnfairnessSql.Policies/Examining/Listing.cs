using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>The values, or the range, that one argument of a call gives for a column.</summary>
internal sealed record Listing(string Argument, string Column, ValueMatch Match)
{
    private const string Filter = "filter";
    private const string Labels = "labels";

    public bool IsFilter => Argument == Filter;

    public bool IsLabels => Argument == Labels;

    /// <summary>Whether it splits an outcome in two.</summary>
    public bool IsOutcome => !IsFilter && !IsLabels;

    /// <summary>What is listed, whether the call takes it or leaves it out.</summary>
    public ValueMatch Listed => Match.IsNegated ? ValueMatch.Not(Match) : Match;

    public Mention Option => new(Argument);

    /// <summary>All that a plan lists for a column. The rules know an argument only from here.</summary>
    public static Listing[] Of(CountPlan plan, string column)
    {
        Recoding recoding = plan.RecodingOf(column);

        // A bin's label is checked against the bins, and an empty bin is no slip.
        bool declaresValues = recoding is { Labels.Count: > 0, Bins: null };
        (string Argument, ValueMatch? Match)[] given =
        [
            (recoding.MatchArgument, recoding.Favorable),
            (Labels, declaresValues ? ValueMatch.OfTexts(Labels, recoding.LabelValues) : null),
            (Filter, plan.Filter.GetValueOrDefault(column)),
        ];
        return
        [
            .. from each in given
               where each.Match is not null
               select new Listing(each.Argument, column, each.Match),
        ];
    }
}

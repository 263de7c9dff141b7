namespace DpUnfairnessSql.Policies.Drafting;

/// <summary>A label or a bin, and the rows that have it.</summary>
internal sealed record LabelCount(string? Label, long Rows, bool IsFavorable);

/// <summary>What a column holds. It is exact, so it is for the owner alone.</summary>
/// <param name="Name">As a criterion wrote it.</param>
/// <param name="Bins">Set if it has too many numbers or dates to take one by one.</param>
/// <param name="Commonest">Its commonest labels or bins, the largest first.</param>
/// <param name="Labels">How many it has in all.</param>
internal sealed record SurveyedColumn(string Name, Bins? Bins, IReadOnlyList<LabelCount> Commonest, long Labels)
{
    public const int MostSuggested = 50;

    /// <summary>A rarer label could point to a person.</summary>
    public const int LeastCommon = 30;

    /// <summary>Whether it is an outcome that is split into favorable and not.</summary>
    public bool IsSplit { get; init; }

    /// <summary>Null where declaring labels would pool groups that should be compared, and so look fairer.</summary>
    public IReadOnlyList<string?>? SuggestedLabels
    {
        get
        {
            string?[] common =
            [
                .. Commonest.Where(count => count.Rows >= LeastCommon && count.Label != Label.Other)
                    .Select(count => count.Label)
                    .Order(Output.Labels.Order),
            ];
            return Bins is null && !IsSplit && common.Length is >= 2 and <= MostSuggested ? common : null;
        }
    }
}

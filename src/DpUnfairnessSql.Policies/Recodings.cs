namespace DpUnfairnessSql.Policies;

/// <summary>What a command's options make of a column's values.</summary>
internal static class Recodings
{
    public static bool HasSegments(this MeasureOptions options) => options.Per is { Count: > 0 };

    /// <summary>Whether the column is one of the criterion's, or makes segments.</summary>
    public static bool GroupsBy(this MeasureOptions options, Criterion criterion, string column) =>
        criterion.Columns.Concat(options.Per ?? []).Contains(column, Names.Comparer);
}

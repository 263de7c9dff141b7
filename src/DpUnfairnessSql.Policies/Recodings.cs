namespace DpUnfairnessSql.Policies;

/// <summary>What a command's options make of a column's values.</summary>
internal static class Recodings
{
    public static Bins? BinsOf(this MeasureOptions options, string column) => Find(options.Bins, column);

    public static IReadOnlyList<string?>? LabelsOf(this MeasureOptions options, string column) =>
        Find(options.Labels, column);

    /// <summary>Whether the criterion has this column, in any role.</summary>
    public static bool Uses(this Criterion criterion, string column) => criterion.Columns.Contains(column, Names.Comparer);

    public static bool HasSegments(this MeasureOptions options) => options.Per is { Count: > 0 };

    /// <summary>Whether the column is one of the criterion's, or makes segments.</summary>
    public static bool GroupsBy(this MeasureOptions options, Criterion criterion, string column) =>
        criterion.Uses(column) || (options.Per ?? []).Contains(column, SqlText.NameComparer);

    private static T? Find<T>(IReadOnlyDictionary<string, T>? byColumn, string column)
        where T : class =>
        byColumn?.FirstOrDefault(named => SqlText.NameComparer.Equals(named.Key, column)).Value;
}

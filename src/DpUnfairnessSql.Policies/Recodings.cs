namespace DpUnfairnessSql.Policies;

/// <summary>What a command's options make of a column's values.</summary>
internal static class Recodings
{
    public static bool HasSegments(this MeasureOptions options) => options.Per is { Count: > 0 };

    /// <summary>Whether the column is one of the criterion's, or makes segments.</summary>
    public static bool GroupsBy(this MeasureOptions options, Criterion criterion, string column) =>
        criterion.Columns.Concat(options.Per ?? []).Contains(column, Names.Comparer);

    /// <summary>Only the options that say who is counted, and under which labels.</summary>
    public static MeasureOptions OfCounting(this MeasureOptions options) => new()
    {
        Bins = options.Bins,
        Labels = options.Labels,
        Favorable = options.Favorable,
        Adverse = options.Adverse,
        Filter = options.Filter,
        Per = options.Per,
        Person = options.Person,
        PersonColumns = options.PersonColumns,
        Weight = options.Weight,
        MaxWeight = options.MaxWeight,
        PrivateSize = options.PrivateSize,
        TimeZone = options.TimeZone,
        Delta = options.Delta,
        Once = options.Once,
    };

    public static MeasureOptions WithoutMeasures(this MeasureOptions options) =>
        options with { Measures = null, Method = null, K = null, ChunkSize = null, Timeout = null };

    /// <summary>Keeps the bins and labels of some columns only.</summary>
    public static MeasureOptions RecodingOnly(this MeasureOptions options, Func<string, bool> isKept) => options with
    {
        Bins = options.Bins?.Where(bins => isKept(bins.Key)).ToDictionary(),
        Labels = options.Labels?.Where(labels => isKept(labels.Key)).ToDictionary(),
    };
}

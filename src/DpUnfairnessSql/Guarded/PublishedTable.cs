namespace DpUnfairnessSql;

/// <summary>A private table that a curator offers to analysts under a name.</summary>
/// <param name="name">What analysts pass as <c>source</c>.</param>
/// <param name="source">Where the rows are.</param>
public sealed class PublishedTable(string name, TableSource source)
{
    /// <summary>The columns that analysts may use. Null publishes all but the weight and the person.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>For a table that is already grouped: the column that holds each row's count of people.</summary>
    public string? Weight { get; init; }

    /// <summary>Makes <see cref="Weight"/> a survey weight, which may be a fraction and is capped at this.</summary>
    public double? MaxWeight { get; init; }

    /// <summary>For a table with several rows for one person: the column that tells people apart.</summary>
    public string? Person { get; init; }

    /// <summary>In place of <see cref="Person"/>: an id of several columns, such as a site and a number.</summary>
    public IReadOnlyList<string>? PersonColumns { get; init; }

    /// <summary>Keeps the number of rows private, as for a view that is filtered by what the rows hold.</summary>
    public bool PrivateSize { get; init; }

    /// <summary>Bins that apply wherever an analyst uses these columns, and that an analyst cannot replace.</summary>
    public IReadOnlyDictionary<string, Bins>? Bins { get; init; }

    /// <summary>Labels that are declared in the same way. Analysts see any other value as <c>(other)</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string?>>? Labels { get; init; }

    /// <summary>
    /// The zone of these bins and labels, and the default of an analyst's <c>time_zone</c>. UTC unless set.
    /// </summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// Lets analysts run MaxSAT with bins, labels, matches or segments of their own. Whether it finishes then tells
    /// them single values, without noise, so set this only for analysts whom you trust not to look.
    /// </summary>
    public bool AllowCustomMaxSat { get; init; }

    /// <summary>Whether the curator writes the calls, and the session only stands between them and a server.</summary>
    internal bool IsForItsCurator { get; init; }

    internal string Name { get; } = name;

    internal TableSource Source { get; } = source;
}

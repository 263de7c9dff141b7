using System.ComponentModel;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql;

/// <summary>
/// What a call needs counted: its rows, its columns and their recodings, the tallies and segments, and who counts as
/// one person. Every engine counts from this alone. It holds nothing private.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record CountPlan
{
    internal const int DefaultMaxCells = 10_000_000;

    internal const int MaxSegments = 10_000;

    internal CountPlan(IReadOnlyList<Tally> tallies) => Tallies = tallies;

    /// <summary>Each column that is read, once.</summary>
    public IReadOnlyList<CountedColumn> Columns
    {
        get
        {
            IEnumerable<CountedColumn> filtered = Filter.Keys.Select(name => new CountedColumn(name, "filter"));
            IEnumerable<CountedColumn> compared = LabelColumns
                .UnionBy(filtered, column => column.Name, Names.Comparer)
                .ExceptBy(People.Columns.Select(column => column.Name), column => column.Name, Names.Comparer)
                .Concat(People.Columns)
                .Select(column => column.ComparedWith(Filter.GetValueOrDefault(column.Name), "filter"));
            return [.. compared];
        }
    }

    /// <summary>
    /// Whether counting the distinct rows of <see cref="Columns"/> first, as a weight, loses nothing.
    /// </summary>
    public bool AllowsGrouping =>
        (People with { HasAmounts = false }) == People.OnePerRow && Tallies.All(tally => tally.ChunkSize is null);

    /// <summary>Whether the number of people counted is private, so that nothing may show it without noise.</summary>
    public bool HasPrivateSize => IsSizeDeclaredPrivate || Filter.Count > 0 || Segments.Count > 0 || People.Units > 1;

    /// <summary>The name of the zone of date bins, and of times that name none.</summary>
    public string TimeZone => Zone.Name;

    internal Zone Zone { get; init; } = Zone.Utc;

    internal IReadOnlyList<Tally> Tallies { get; init; }

    internal People People { get; init; } = People.OnePerRow;

    /// <summary>By column name. A row counts only if all its values match, before any recoding.</summary>
    internal IReadOnlyDictionary<string, ValueMatch> Filter { get; init; } = new Dictionary<string, ValueMatch>();

    /// <summary>The <c>per</c> columns. Every tally is counted for each of their labels.</summary>
    internal IReadOnlyList<string> Segments { get; init; } = [];

    /// <summary>The columns that the source declares to be BOOLEAN, if the mechanism asks.</summary>
    internal IReadOnlyList<string> Booleans { get; init; } = [];

    internal bool IsSizeDeclaredPrivate { get; init; }

    /// <summary>By column name. A column that has none is counted as it is.</summary>
    internal IReadOnlyDictionary<string, Recoding> Recodings { get; init; } = new Dictionary<string, Recoding>();

    /// <summary>Whether each cell must come with its criterion's labels as text.</summary>
    internal bool NeedsLabels { get; init; }

    /// <summary>
    /// Whether equal values must come with one text that none of their rows has a say in. They are then counted and
    /// shown together, so that a rare spelling is not lost. Where a type has no such text, it is
    /// <see cref="Label.Unnamed"/>.
    /// </summary>
    internal bool JoinsSpellings { get; init; }

    /// <summary>The columns whose groups are picked out by their texts, which must then not be unnamed.</summary>
    internal IReadOnlyList<string> MatchedByText { get; init; } = [];

    /// <summary>Those of <see cref="MatchedByText"/> that would be unnamed, if their type has no common text.</summary>
    internal IEnumerable<string> NeedingNames =>
        MatchedByText.Where(column => JoinsSpellings && RecodingOf(column) == Recoding.None);

    /// <summary>The most occupied cells that one tally may have, over all segments.</summary>
    internal int MaxCells { get; init; } = DefaultMaxCells;

    /// <summary>
    /// Whether the caller may not see the rows. The engine's way of counting must then not turn on them, since its
    /// time would show that: it counts a row that the filter refuses as zero, and chunks follow a secret order.
    /// </summary>
    internal bool IsForAnalyst { get; init; }

    /// <summary>Whether a column is compared with a caller's texts, which may not fit its type.</summary>
    internal bool ComparesValues =>
        Filter.Count > 0 || Recodings.Values.Any(recoding => recoding.PublicLabels is not null);

    /// <summary>Whether any cell comes with a text.</summary>
    internal bool NeedsSpellings => NeedsLabels || !HasPublicLabels(Segments);

    internal IEnumerable<Criterion> Criteria => Tallies.Select(tally => tally.Criterion).Distinct();

    /// <summary>The columns whose values make up the cells and the segments.</summary>
    internal IReadOnlyList<CountedColumn> LabelColumns =>
    [
        .. LabelColumnsByRole
            .DistinctBy(named => named.Column, Names.Comparer)
            .Select(named => LabelColumn(named.Role, named.Column)),
    ];

    internal IEnumerable<(string Role, string Column)> LabelColumnsByRole =>
        Criteria.SelectMany(criterion => criterion.ColumnsByRole).Concat(Segments.Select(name => ("per", name)));

    /// <summary>The outcome that <c>favorable</c> splits in two, if it was given.</summary>
    internal string? FavorableColumn => Recodings.FirstOrDefault(column => column.Value.Favorable is not null).Key;

    /// <summary>The outcome that <c>max_value</c> caps, if it was given.</summary>
    internal string? AmountColumn => Recodings.FirstOrDefault(column => column.Value.MaxValue is not null).Key;

    /// <summary>Whether some rows may be in no cell: those that a filter refuses, or that have no amount.</summary>
    internal bool DropsRows => Filter.Count > 0 || People.HasAmounts;

    /// <summary>The columns whose texts come with a tally's cells, in order. Each spelling has its own cell.</summary>
    internal IReadOnlyList<string> SpelledColumns(Tally tally) =>
        [.. NeedsLabels ? tally.Criterion.Columns : [], .. HasPublicLabels(Segments) ? [] : Segments];

    internal static string CannotName(string column) =>
        $"declare those of column '{column}', whose type does not let reference or unknown find a group otherwise";

    internal Recoding RecodingOf(string column) => Recodings.GetValueOrDefault(column, Recoding.None);

    /// <summary>Null unless the arguments alone say what all of these columns' labels are.</summary>
    internal Combinations? CombinationsOf(IEnumerable<string> columns) => Combinations.Of(columns.Select(RecodingOf));

    internal bool HasPublicLabels(IEnumerable<string> columns) =>
        columns.All(column => RecodingOf(column).PublicLabels is not null);

    /// <summary>How many combinations the public labels among these columns make.</summary>
    internal double CountOfCombinations(IEnumerable<string> columns) =>
        columns.Aggregate(1.0, (product, column) => product * (RecodingOf(column).PublicLabels?.Count ?? 1));

    /// <summary>The same plan for a source that has respelt its values, given by column and text.</summary>
    internal CountPlan WithValues(Func<string, string, string?> respell) => this with
    {
        Recodings = Recodings.ToDictionary(
            column => column.Key,
            column => column.Value.WithValues(text => respell(column.Key, text)),
            Names.Comparer),
        Filter = Filter.ToDictionary(
            column => column.Key,
            column => column.Value.WithValues(text => respell(column.Key, text)),
            Names.Comparer),
    };

    private CountedColumn LabelColumn(string argument, string name)
    {
        Recoding recoding = RecodingOf(name);
        return new CountedColumn(name, argument) { NumericFor = recoding.MaxValue is null ? null : "max_value" }
            .Binned(recoding.Bins)
            .ComparedWith(recoding.Favorable, recoding.MatchArgument);
    }
}

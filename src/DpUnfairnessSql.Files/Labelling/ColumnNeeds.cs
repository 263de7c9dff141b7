namespace DpUnfairnessSql.Files.Labelling;

/// <summary>What a run needs of a table's columns, by name. A type costs a pass over the file.</summary>
/// <param name="IsRead">Whether the run may read the column, so that a warning could matter.</param>
/// <param name="NeedsType">Whether the run could tell the column's type from text.</param>
/// <param name="IsQuantity">Whether the run needs the column's numbers, for bins, a range or weights.</param>
/// <param name="IsDated">Whether the run needs the column's dates, for bins or a range.</param>
internal sealed record ColumnNeeds(
    Func<string, bool> IsRead, Func<string, bool> NeedsType, Func<string, bool> IsQuantity, Func<string, bool> IsDated)
{
    /// <summary>The one source of the owner's SQL, if its rows may be counted first and lose their order.</summary>
    public string? GroupableSource { get; init; }

    /// <summary>Whether a column of dates is counted alike as dates and as their midnights.</summary>
    public Func<string, bool> HidesDates { get; init; } = _ => false;

    public static ColumnNeeds Of(string table, ColumnUse use)
    {
        if (use.Sql is { } sql)
        {
            return SqlNeeds.Of(sql);
        }

        bool IsQuantity(string column) => use.MustBeNumeric(table, column);
        bool IsDated(string column) => use.MustBeDates(table, column);
        bool HidesDates(string column) => use.HidesDates(table, column);
        if (use.IsGuarded)
        {
            return new(IsRead: _ => false, NeedsType: _ => true, IsQuantity, IsDated) { HidesDates = HidesDates };
        }

        var named = use.Named.Select(column => column.Name).ToHashSet(SqlText.NameComparer);
        return new(column => use.Plan is null || named.Contains(column), named.Contains, IsQuantity, IsDated)
        {
            HidesDates = HidesDates,
        };
    }
}

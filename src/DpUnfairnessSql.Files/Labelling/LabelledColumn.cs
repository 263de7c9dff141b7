namespace DpUnfairnessSql.Files.Labelling;

/// <summary>A column that is text in its file, and how the view reads it.</summary>
internal sealed record LabelledColumn(string Name, LabelRule Rule, ColumnType Type)
{
    /// <summary>Whether its times may depend on the run's zone. When guarded, only the type may decide that.</summary>
    public bool FollowsZone { get; init; }

    /// <summary>What a text in a match or a label list would be as a value here, or null for a missing one.</summary>
    public string? ValueFor(Database database, string text)
    {
        // As a value in the file it is the month's first day, but here it would be meant as the whole month.
        if (Rule.IsDated && database.Rows($"SELECT {WrittenDates.IsMonthSql(SqlText.Literal(text))}") is [[true]])
        {
            throw new UsageException(
                $"'{text}' is a month, and column '{Name}' holds dates. Give its first day, or a range of days");
        }

        string? label = Rule.LabelOf(database, text);
        if (label is null || Type == ColumnType.Text)
        {
            return label;
        }

        // As a number 007 would match 7, and as text it would not. One row can decide which the column is,
        // and must not decide how the others are counted.
        if (database.Rows($"SELECT {AsTypedSql(SqlText.Literal(label))}") is [[string typed]] && typed != label)
        {
            throw new UsageException($"'{text}' is not how column '{Name}' is read. Write it as {typed}");
        }

        return label;
    }

    private string AsTypedSql(string text) => Type switch
    {
        ColumnType.Date => $"CAST(TRY_CAST({text} AS DATE) AS VARCHAR)",
        ColumnType.Timestamp => $"CAST(TRY_CAST({text} AS TIMESTAMP) AS VARCHAR)",
        _ => $@"regexp_replace(CAST(TRY_CAST({text} AS DOUBLE) + 0 AS VARCHAR), '\.0$', '')",
    };
}

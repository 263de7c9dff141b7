namespace DpUnfairnessSql.Files.Labelling;

/// <summary>
/// Turns a text into its label, from that text and the options alone. If one row could change
/// another's label, it could move a measure far past its sensitivity.
/// </summary>
/// <param name="Settings">The user's options.</param>
/// <param name="Numbers">Set by the options or the delimiter, never by a row.</param>
/// <param name="IsUntyped">Whether the format leaves numbers and dates to be recognised.</param>
internal sealed record LabelRule(FileSettings Settings, NumberFormat Numbers, bool IsUntyped)
{
    /// <summary>A currency sign before or after a number, or a percent sign after it.</summary>
    private const string Unit = @"^([+-]?)[A-Z]{0,2}\p{Sc}\p{Z}?|\p{Z}?[\p{Sc}%]$";

    /// <summary>The column is binned or weighs rows, so that $5 and 5% are read as 5.</summary>
    public bool IsQuantity { get; init; }

    /// <summary>The column must hold dates, so that their spelling is never kept.</summary>
    public bool IsDated { get; init; }

    /// <summary>
    /// The run never shows the column's values, only their bins or whether they are in a range. Otherwise one
    /// time among dates would add 00:00:00 to every other label.
    /// </summary>
    public bool MayMixTimes { get; init; }

    public DateFormat Dates => new(Settings.DateOrder) { IsExpected = IsDated, Numbers = Settings.DateNumbers };

    public bool KeepsSpelling => Settings.ExactLabels && !((IsQuantity || IsDated) && IsUntyped);

    public static LabelRule For(RawTable raw, FileSettings settings)
    {
        var numbers = new NumberFormat(settings.DecimalMark ?? raw.UsualDecimalMark);
        return new(settings, numbers, raw.IsUntyped);
    }

    /// <summary>
    /// The label that a user's text would have as a value in the file, or null for a missing value.
    /// Letters keep their case, which the column's collation ignores.
    /// </summary>
    public string? LabelOf(Database database, string text)
    {
        IReadOnlyList<object?[]> rows = database.Rows($"""
            SELECT {LabelSql("folded")}
            FROM (SELECT {FoldedSql(SqlText.Literal(text))} AS folded)
            """);
        return rows[0][0] as string;
    }

    /// <summary>The first step. The other methods take its result, and name it many times.</summary>
    public string FoldedSql(string raw) => KeepsSpelling ? raw : Folding.Sql(raw);

    public string IsMissingSql(string folded)
    {
        IEnumerable<string> nullTexts = Settings.NullTexts.Select(SqlText.Literal).Select(FoldedSql);
        IEnumerable<string> missing = IsUntyped ? nullTexts.Append("''") : nullTexts;
        IEnumerable<string> tests = missing.Select(text => $"{folded} = {text}");
        return $"({string.Join(" OR ", tests.Prepend($"{folded} IS NULL"))})";
    }

    public string WithoutUnitSql(string folded) =>
        IsQuantity ? $@"regexp_replace({folded}, '{Unit}', '\1')" : folded;

    /// <summary>The value in a column of this type. As text, it is the same label in each.</summary>
    public string ValueSql(string folded, ColumnType type)
    {
        string number = $"""
            CASE WHEN {NumberFormat.IsPlainIntegerSql(folded)}
                THEN TRY_CAST({folded} AS DOUBLE)
                ELSE {Numbers.ValueSql(WithoutUnitSql(folded))}
            END
            """;
        return type switch
        {
            ColumnType.Integer => UnlessMissing(folded, $"CAST({number} AS BIGINT)"),
            ColumnType.Number => UnlessMissing(folded, number),
            ColumnType.Date => UnlessMissing(folded, Dates.DateSql(folded)),
            ColumnType.Timestamp when MayMixTimes => UnlessMissing(folded, Dates.TimestampOrMidnightSql(folded)),
            ColumnType.Timestamp => UnlessMissing(folded, Dates.TimestampSql(folded)),

            // A collation, not lower(), so that labels keep their spelling.
            _ => Settings.ExactLabels ? LabelSql(folded) : $"({LabelSql(folded)}) COLLATE NOCASE",
        };
    }

    /// <summary>Writes a number or a date as a column of its own type would.</summary>
    public string RespeltSql(string folded)
    {
        string bare = WithoutUnitSql(folded);
        string asDate = $"CAST({Dates.DateSql(folded)} AS VARCHAR), CAST({Dates.TimestampSql(folded)} AS VARCHAR)";

        // Whatever starts a number or a plain date sorts before ':', so most words need no pattern.
        string respelt = $"""
            CASE
                WHEN {bare} >= ':' OR {NumberFormat.IsPlainIntegerSql(folded)} THEN {folded}
                WHEN {Numbers.MatchesSql(bare)} THEN {Numbers.LabelSql(bare)}
                WHEN strlen({folded}) < 8 THEN {folded}
                ELSE {(IsDated ? folded : $"coalesce({asDate}, {folded})")}
            END
            """;
        return IsDated ? $"coalesce({asDate}, {respelt})" : respelt;
    }

    private string LabelSql(string folded)
    {
        bool isRespelt = IsUntyped && !KeepsSpelling;
        return UnlessMissing(folded, isRespelt ? RespeltSql(folded) : folded);
    }

    private string UnlessMissing(string folded, string value) =>
        $"CASE WHEN {IsMissingSql(folded)} THEN NULL ELSE {value} END";
}

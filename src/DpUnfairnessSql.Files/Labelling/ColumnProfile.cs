namespace DpUnfairnessSql.Files.Labelling;

/// <summary>The kinds of value in a column.</summary>
[Flags]
internal enum ValueKinds
{
    None = 0,
    Integer = 1,
    Fraction = 2,
    Date = 4,
    Timestamp = 8,
    Text = 16,

    /// <summary>Text such as 01/02/2024, when no option says which is the month.</summary>
    UnorderedDate = 32,

    /// <summary>A number such as 1,234, which the other decimal mark would read differently.</summary>
    EitherMark = 64,

    /// <summary>A number that the other decimal mark could not read.</summary>
    OnlyThisMark = 128,

    /// <summary>A number with a currency or percent sign.</summary>
    Unit = 256,

    /// <summary>Text that the other decimal mark would read as a number.</summary>
    OtherMarkNumber = 512,

    /// <summary>A timestamp that ends in Z or an offset.</summary>
    Instant = 1024,

    /// <summary>A date whose year has two digits.</summary>
    ShortYear = 2048,
}

/// <summary>What a pass over an untyped column shows. It sets a type, and never a label.</summary>
internal sealed record ColumnProfile(RawColumn Column, LabelRule Rule, ValueKinds Kinds)
{
    private const int FirstRows = 2048;

    // Most columns of a wide table have few values, and each needs only one look.
    private const int FewColumns = 16;

    private const ValueKinds Remarks =
        ValueKinds.EitherMark | ValueKinds.OnlyThisMark | ValueKinds.Unit | ValueKinds.Instant | ValueKinds.ShortYear;

    public ColumnType Type => (Kinds & ~Remarks) switch
    {
        ValueKinds.Integer => ColumnType.Integer,
        ValueKinds.Fraction or (ValueKinds.Fraction | ValueKinds.Integer) => ColumnType.Number,
        ValueKinds.Date => ColumnType.Date,
        ValueKinds.Timestamp => ColumnType.Timestamp,
        ValueKinds.Date | ValueKinds.Timestamp when Rule.MayMixTimes => ColumnType.Timestamp,
        _ => ColumnType.Text,
    };

    public bool IsNumeric => Type is ColumnType.Integer or ColumnType.Number;

    public bool HoldsDates => Type is ColumnType.Date or ColumnType.Timestamp;

    /// <summary>Whether only numbers with the other decimal mark make the column text.</summary>
    public bool IsTextForItsMark =>
        (Kinds & ~(Remarks | ValueKinds.Integer | ValueKinds.Fraction)) == ValueKinds.OtherMarkNumber;

    private bool IsSurelyText => Type == ColumnType.Text && Kinds != ValueKinds.None;

    /// <summary>The first rows rule out most text columns, and only the rest need a whole pass.</summary>
    public static ColumnProfile[] Of(
        Database database, string relation, RawColumn[] columns, LabelRule rule)
    {
        string firstRows = $"(FROM {relation} LIMIT {FirstRows})";
        ColumnProfile[] atStart = Scan(database, firstRows, columns, rule);
        IEnumerable<ColumnProfile> open = atStart.Where(profile => !profile.IsSurelyText);
        RawColumn[] candidates = [.. open.Select(profile => profile.Column)];
        ColumnProfile[] throughout = Scan(database, relation, candidates, rule);
        return [.. atStart.Where(profile => profile.IsSurelyText), .. throughout];
    }

    /// <summary>
    /// The columns' folded values under one another, so that a wide file needs no longer a query.
    /// </summary>
    public static string ValuesSql(string relation, RawColumn[] columns, LabelRule rule)
    {
        string fields = $"""
            SELECT
                unnest(range({columns.Length})) AS place,
                unnest([{string.Join(", ", columns.Select(column => column.Sql))}]) AS field
            FROM {relation}
            """;
        string examined = columns.Length > FewColumns
            ? $"WITH each_once AS MATERIALIZED (SELECT DISTINCT * FROM ({fields})) FROM each_once"
            : fields;
        return $"SELECT place, {rule.FoldedSql("field")} AS folded FROM ({examined})";
    }

    private static ColumnProfile[] Scan(
        Database database, string relation, RawColumn[] columns, LabelRule rule)
    {
        if (columns.Length == 0)
        {
            return [];
        }

        IReadOnlyList<object?[]> rows = database.Rows($"""
            SELECT place, bit_or({KindSql("folded", rule)})
            FROM ({ValuesSql(relation, columns, rule)})
            GROUP BY place
            """);
        var kinds = rows.ToDictionary(row => (long)row[0]!, row => (ValueKinds)(int)row[1]!);
        ColumnProfile Profile(RawColumn column, int place) =>
            new(column, rule, kinds.GetValueOrDefault(place));

        return [.. columns.Select(Profile)];
    }

    private static string KindSql(string folded, LabelRule rule)
    {
        NumberFormat numbers = rule.Numbers;
        string bare = rule.WithoutUnitSql(folded);

        // A type would respell 1.10 as 1.1, so such a value must keep its column as text.
        string losesSpelling = rule.KeepsSpelling ? $"{rule.RespeltSql(folded)} <> {folded}" : "false";
        string shortYear = rule.IsDated
            ? $"if({WrittenDates.LacksCenturySql(folded)}, {ValueKinds.ShortYear:D}, 0)"
            : "0";
        string instant = $"if({rule.Dates.IsInstantSql(folded)}, {ValueKinds.Instant:D}, 0)";
        string dates = $"""
            WHEN {rule.Dates.DateSql(folded)} IS NOT NULL THEN {ValueKinds.Date:D} + {shortYear}
            WHEN {rule.Dates.TimestampSql(folded)} IS NOT NULL THEN {ValueKinds.Timestamp:D} + {shortYear} + {instant}
            """;

        // Where dates are expected, a number may be one.
        return $"""
            CASE
                WHEN {rule.IsMissingSql(folded)} THEN {ValueKinds.None:D}
                {(rule.IsDated ? dates : "")}
                WHEN {NumberFormat.IsPlainIntegerSql(folded)} THEN {ValueKinds.Integer:D}
                WHEN {losesSpelling} THEN {ValueKinds.Text:D}
                WHEN {numbers.MatchesSql(bare)} THEN
                    CASE WHEN regexp_matches({bare}, '[{numbers.DecimalMark}eE]')
                        THEN {ValueKinds.Fraction:D}
                        ELSE {ValueKinds.Integer:D}
                    END + CASE
                        WHEN {bare} <> {folded} THEN {ValueKinds.Unit:D}
                        WHEN NOT {numbers.Other.MatchesSql(folded)} THEN {ValueKinds.OnlyThisMark:D}
                        WHEN contains({folded}, '{numbers.Other.DecimalMark}') THEN {ValueKinds.EitherMark:D}
                        ELSE {ValueKinds.None:D}
                    END
                WHEN {numbers.Other.MatchesSql(bare)} THEN {ValueKinds.OtherMarkNumber:D}
                {(rule.IsDated ? "" : dates)}
                WHEN {rule.Dates.NeedsOrderSql(folded)} THEN {ValueKinds.UnorderedDate:D}
                ELSE {ValueKinds.Text:D}
            END
            """;
    }
}

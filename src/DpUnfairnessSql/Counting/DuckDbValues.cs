using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Counting;

/// <summary>
/// DuckDB's SQL for a value whose type is not known yet. A macro cannot look at a type while it binds, but DuckDB folds
/// a CASE on <c>typeof</c> to one branch before it runs.
/// </summary>
internal static class DuckDbValues
{
    // What follows DECIMAL in its name.
    private const string Precision = "(0123456789,)";

    private static readonly string[] SmallIntegerTypes =
        ["TINYINT", "SMALLINT", "INTEGER", "BIGINT", "UTINYINT", "USMALLINT", "UINTEGER"];

    private static readonly string[] ExactTypes = [.. SmallIntegerTypes, "UBIGINT", "HUGEINT", "UHUGEINT", "DECIMAL"];

    private static readonly string[] NumericTypes = [.. ExactTypes, "FLOAT", "DOUBLE"];

    private static readonly string[] DateTypes =
        ["DATE", "TIMESTAMP", "TIMESTAMP_S", "TIMESTAMP_MS", "TIMESTAMP_NS", "TIMESTAMP WITH TIME ZONE"];

    public static bool IsNumeric(string type) => NumericTypes.Contains(type.TrimEnd([.. Precision]));

    public static bool IsDate(string type) => DateTypes.Contains(type);

    public static string HasNumericType(string value) => HasType(value, NumericTypes);

    public static string HasDateType(string value) => HasType(value, DateTypes);

    public static string FitsBigInt(string value) => HasType(value, [.. SmallIntegerTypes, "BOOLEAN"]);

    /// <summary>Whether equal values have one text. Not so 0.0 and -0.0, or '1 month' and '30 days'.</summary>
    public static string HasOneSpelling(string value) => $"""
        CASE
            WHEN typeof({value}) = 'VARCHAR' THEN NOT {HasCollation(value)}
            ELSE {HasType(value, [.. ExactTypes, .. DateTypes, "BOOLEAN", "UUID"])} OR typeof({value}) LIKE 'ENUM(%)'
        END
        """;

    /// <summary>Each of DuckDB's collations orders or equates one of these pairs unlike plain bytes do.</summary>
    public static string HasCollation(string value)
    {
        string Typed(string text) => $"cast_to_type('{text}', CAST({value} AS VARCHAR))";

        return $"({Typed("a")} <= 'B' OR {Typed("e")} = '\u00e9' OR {Typed("e\u0301")} = '\u00e9')";
    }

    /// <summary>An ENUM's full name lists its labels, which may have been taken from the rows.</summary>
    public static string Refuse(string value, string cause)
    {
        string type = $@"regexp_replace(typeof({value}), 'ENUM\(.*', 'ENUM', 's')";
        return $"error({SqlText.Literal($"{cause}; its type is ")} || {type})";
    }

    /// <summary>Through its text, a FLOAT 0.7 becomes the double 0.7 and not 0.699999988.</summary>
    public static string AsDouble(string value, CountedColumn column) => $"""
        CASE
            WHEN typeof({value}) = 'FLOAT' THEN TRY_CAST(CAST({value} AS VARCHAR) AS DOUBLE)
            WHEN {HasNumericType(value)} THEN TRY_CAST({value} AS DOUBLE)
            ELSE {Refuse(value, $"{column.NumericFor}: column '{column.Name}' is not numeric")}
        END
        """;

    /// <summary>A date, or the day on which a moment falls in this zone.</summary>
    /// <remarks>
    /// Infinities go first, since DuckDB loses those of TIMESTAMPTZ and raises on those of TIMESTAMP_MS. It would also
    /// raise on casting that column's statistics, which <c>try</c> hides.
    /// </remarks>
    public static string AsDate(string value, CountedColumn column, Zone zone) => $"""
        CASE
            WHEN NOT {HasDateType(value)}
                THEN {Refuse(value, $"{column.DatesFor}: column '{column.Name}' does not hold dates")}
            WHEN {value} = try(cast_to_type('infinity', {value})) THEN DATE 'infinity'
            WHEN {value} = try(cast_to_type('-infinity', {value})) THEN DATE '-infinity'
            WHEN {DuckDbTimes.IsInstant(value)} THEN TRY_CAST({DuckDbTimes.ClockTime(value, zone)} AS DATE)
            WHEN typeof({value}) = 'TIMESTAMP_MS' THEN TRY_CAST(try({value}) AS DATE)
            WHEN typeof({value}) = 'TIMESTAMP_NS' THEN {DayOfNanoseconds(value)}
            ELSE TRY_CAST({value} AS DATE)
        END
        """;

    public static string Units(string weight, People people) =>
        $"CAST({ValueSql.Units(weight, people, $"isnan({weight})")} AS BIGINT)";

    /// <summary>Neither NULL nor NaN. Another type is left for <see cref="AsDouble"/> to refuse.</summary>
    public static string IsAmount(string value) => $"""
        CASE
            WHEN typeof({value}) IN ('FLOAT', 'DOUBLE') THEN NOT isnan(TRY_CAST({value} AS DOUBLE))
            ELSE {value} IS NOT NULL
        END
        """;

    /// <summary>Every amount takes the same steps, so that the time shows nothing of it.</summary>
    public static string Share(string amount, double cap) =>
        AmountSql.Share($"least(greatest({amount}, {Sql.Double(ValueSql.Tiny)}), {Sql.Double(cap)})", cap);

    /// <summary>A date's bin number. Years outside 1 to 9999 join the nearest bin, so that no date can raise.</summary>
    public static string DateBin(string date, DatePeriod period)
    {
        string ordinary = ValueSql.OrdinaryDate(date);
        return $"(CAST(date_trunc('{period.Name()}', {ordinary}) AS DATE) - DATE '1970-01-01')";
    }

    /// <summary>
    /// A value's text as bytes, which no collation can merge with another. A double reads 1, not 1.0, so that a label
    /// does not show whether another row made its column fractional. An instant is in UTC.
    /// </summary>
    /// <remarks>DuckDB cannot print some times at the ends of their range, and must not raise for one row.</remarks>
    public static string ExactText(string value) => $"""
        encode(CASE
            WHEN typeof({value}) IN ('VARCHAR', 'BOOLEAN', 'INTEGER', 'BIGINT') THEN CAST({value} AS VARCHAR)
            WHEN typeof({value}) = 'DOUBLE' THEN regexp_replace(CAST({value} AS VARCHAR), '\.0$', '')
            WHEN {value} IS NOT NULL THEN coalesce(try({TextInUtc(value)}), '(unprintable ' || hash({value}) || ')')
        END)
        """;

    /// <summary>A further key for a GROUP BY on these values, which tells apart the spellings of equal ones.</summary>
    /// <remarks>
    /// Where each has one spelling, it is the first value again, in its own type. DuckDB drops a repeated key, whereas
    /// even a constant one would slow it by a quarter.
    /// </remarks>
    public static string SpellingKey(string[] values)
    {
        string isPlain = string.Join(" AND ", values.Select(HasOneSpelling));
        string field = $"CASE WHEN {isPlain} THEN 'plain' ELSE 'odd' END";
        string type = $"struct_extract({{plain: {values[0]}, odd: CAST(0 AS UBIGINT)}}, {field})";
        return $"""
            CASE
                WHEN {isPlain} THEN cast_to_type({values[0]}, {type})
                ELSE cast_to_type(hash({Sql.List(values.Select(SpellingNumber))}), {type})
            END
            """;
    }

    /// <summary>As <see cref="ExactText"/>, but the same for all equal values, whichever one stands for them.</summary>
    /// <remarks>Under NOCASE alone, texts are equal when their lower cases are. Each word gets a capital.</remarks>
    public static string CommonText(string value)
    {
        string pieces = $@"regexp_extract_all(lower(CAST({value} AS VARCHAR)), '[\pL\pM\pN'']+|[^\pL\pM\pN'']+')";
        string capitals = $"list_transform({pieces}, lambda piece: upper(piece[1]) || piece[2:])";
        string isFloat = $"typeof({value}) IN ('FLOAT', 'DOUBLE')";
        return $"""
            CASE
                WHEN {value} IS NULL THEN NULL
                WHEN {HasOneSpelling(value)} THEN {ExactText(value)}
                WHEN {isFloat} AND TRY_CAST({value} AS DOUBLE) = 0 THEN encode('0')
                WHEN {isFloat} AND isnan(TRY_CAST({value} AS DOUBLE)) THEN encode('nan')
                WHEN {isFloat} THEN {ExactText(value)}
                WHEN {IgnoresOnlyCase(value)} THEN encode(coalesce(array_to_string({capitals}, ''), ''))
                ELSE encode('{Label.Unnamed}')
            END
            """;
    }

    public static string HasCommonText(string value) =>
        $"({HasOneSpelling(value)} OR typeof({value}) IN ('FLOAT', 'DOUBLE') OR {IgnoresOnlyCase(value)})";

    /// <summary>A number that tells apart the spellings of equal values.</summary>
    public static string SpellingNumber(string value) => $"""
        CASE
            WHEN {HasOneSpelling(value)} THEN 0
            WHEN typeof({value}) IN ('FLOAT', 'DOUBLE') THEN CAST(signbit(TRY_CAST({value} AS DOUBLE)) AS UBIGINT)
            ELSE md5_number_lower(hex({ExactText(value)}))
        END
        """;

    // A search of one text, which DuckDB plans faster than a pattern or a list.
    private static string HasType(string value, string[] types) =>
        $"contains('|{string.Join('|', types)}|', '|' || rtrim(typeof({value}), '{Precision}') || '|')";

    private static string TextInUtc(string value) => $"""
        CASE
            WHEN {DuckDbTimes.IsInstant(value)} AND isfinite(TRY_CAST({value} AS TIMESTAMPTZ))
                THEN CAST({DuckDbTimes.ClockTime(value, Zone.Utc)} AS VARCHAR) || '+00'
            ELSE CAST({value} AS VARCHAR)
        END
        """;

    /// <summary>DuckDB's own cast moves the last microsecond of a day before 1970 into the next day.</summary>
    private static string DayOfNanoseconds(string value)
    {
        const long PerDay = TimeSpan.TicksPerDay * TimeSpan.NanosecondsPerTick;
        string nanoseconds = $"epoch_ns(TRY_CAST({value} AS TIMESTAMP_NS))";
        string days = $"{nanoseconds} // {PerDay} - CAST({nanoseconds} % {PerDay} < 0 AS INTEGER)";
        return $"DATE '1970-01-01' + CAST({days} AS INTEGER)";
    }

    private static string IgnoresOnlyCase(string value)
    {
        string Typed(string text) => $"cast_to_type('{text}', CAST({value} AS VARCHAR))";

        string keepsAccents = $"{Typed("e")} <> '\u00e9' AND {Typed("e\u0301")} <> '\u00e9'";
        return $"(typeof({value}) = 'VARCHAR' AND {Typed("a")} = 'A' AND {keepsAccents})";
    }
}

namespace DpUnfairnessSql.Files.Labelling;

/// <summary>The SQL that reads dates and timestamps. It gives NULL for any other text.</summary>
internal readonly record struct DateFormat(DateOrder? Order)
{
    private const string YearFirst = @"[1-9]\d{3}(-\d\d?-|/\d\d?/)\d\d?";
    private const string YearLast = @"(\d\d?)[-/.](\d\d?)[-/.]([1-9]\d{3})";
    private const string NamedMonth = @"\d\d?[- ][A-Za-z]{3,9}[- ][1-9]\d{3}";
    private const string Minutes = @"[T ]\d\d?:\d\d";
    private const string Seconds = @":\d\d(\.\d{1,9})?";
    private const string Zone = @"(Z|[+-]\d\d(:?\d\d)?)";

    // A variable, since a guarded session opens its files before it has the SQL that names the zone.
    private const string ZoneVariable = "__dpfair_time_zone";

    /// <summary>The column must hold dates, so that a text which could be a code, like 2026-03, is read too.</summary>
    public bool IsExpected { get; init; }

    /// <summary>What a number means, where dates are expected.</summary>
    public DateNumbers? Numbers { get; init; }

    private WrittenDates Written => new(Order);

    private NumberedDates Numbered => new(Numbers);

    /// <summary>Sets the zone on whose clocks a connection's files are read. It starts as UTC.</summary>
    public static string UseZoneSql(string zone) => $"SET VARIABLE {ZoneVariable} = {SqlText.Literal(zone)}";

    /// <summary>
    /// Whether a range's end has Z or an offset. A column of dates ignores that and one of times does not, so one
    /// time among dates must not be what tells them apart.
    /// </summary>
    public static bool HasOffset(string end) =>
        end.IndexOf(':') is >= 0 and int time && end.AsSpan(time).ContainsAny("Z+-");

    /// <summary>Whether a timestamp's text ends in Z or an offset, or is a Unix time.</summary>
    public string IsInstantSql(string text)
    {
        string hasZone = $"regexp_matches({text}, '{Seconds}{Zone}$')";
        return IsExpected && Numbered.AreInstants ? $"({hasZone} OR NOT contains({text}, ':'))" : hasZone;
    }

    /// <summary>Whether a text is written like 01/02/2024, with or without a time.</summary>
    public string NeedsOrderSql(string text)
    {
        string inFull = $"regexp_full_match({text}, '{YearLast}({Minutes}.*)?')";
        return IsExpected ? $"({inFull} OR {WrittenDates.NeedsOrderSql(text)})" : inFull;
    }

    public string DateSql(string text) => IsExpected
        ? $"coalesce({PlainDateSql(text)}, {Written.DateSql(text)}, {Numbered.DateSql(text)})"
        : PlainDateSql(text);

    /// <summary>A time on the clocks of the run's zone. One with an offset is moved there.</summary>
    public string TimestampSql(string text)
    {
        string numbered = Numbered.AreInstants ? ClockTimeSql(Numbered.InstantSql(text)) : Numbered.ClockTimeSql(text);
        return IsExpected
            ? $"coalesce({PlainTimestampSql(text)}, {Written.TimestampSql(text)}, {numbered})"
            : PlainTimestampSql(text);
    }

    /// <summary>A date among times is its midnight.</summary>
    public string TimestampOrMidnightSql(string text) =>
        $"coalesce({TimestampSql(text)}, CAST({DateSql(text)} AS TIMESTAMP))";

    private string PlainDateSql(string text)
    {
        string ordered = YearFirstSql(text);
        string spaced = $"replace({text}, '-', ' ')";
        return $"""
            CASE
                WHEN regexp_full_match({ordered}, '{YearFirst}') THEN TRY_CAST({ordered} AS DATE)
                WHEN regexp_full_match({text}, '{NamedMonth}')
                    THEN CAST(try_strptime({spaced}, ['%d %b %Y', '%d %B %Y']) AS DATE)
            END
            """;
    }

    private string PlainTimestampSql(string text)
    {
        string ordered = YearFirstSql(text);
        return $"""
            CASE
                WHEN regexp_full_match({ordered}, '{YearFirst}{Minutes}({Seconds})?')
                    THEN TRY_CAST({ordered} AS TIMESTAMP)
                WHEN regexp_full_match({ordered}, '{YearFirst}{Minutes}{Seconds}{Zone}')
                    THEN {ClockTimeSql($"TRY_CAST({ordered} AS TIMESTAMPTZ)")}
            END
            """;
    }

    // UTC needs no look at a calendar.
    private static string ClockTimeSql(string instant) => $"""
        CASE WHEN getvariable('{ZoneVariable}') <> 'UTC'
            THEN timezone(CAST(getvariable('{ZoneVariable}') AS VARCHAR), {instant})
            ELSE make_timestamp(epoch_us({instant}))
        END
        """;

    private string YearFirstSql(string text) => Order switch
    {
        DateOrder.DayFirst => $@"regexp_replace({text}, '^{YearLast}', '\3-\2-\1')",
        DateOrder.MonthFirst => $@"regexp_replace({text}, '^{YearLast}', '\3-\1-\2')",
        _ => text,
    };
}

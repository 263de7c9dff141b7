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

    /// <summary>Sets the zone on whose clocks a connection's files are read. It starts as UTC.</summary>
    public static string UseZoneSql(string zone) => $"SET VARIABLE {ZoneVariable} = {SqlText.Literal(zone)}";

    /// <summary>Whether a timestamp's text ends in Z or an offset.</summary>
    public static string IsInstantSql(string text) => $"regexp_matches({text}, '{Seconds}{Zone}$')";

    /// <summary>Whether a text is written like 01/02/2024, with or without a time.</summary>
    public static string NeedsOrderSql(string text) =>
        $"regexp_full_match({text}, '{YearLast}({Minutes}.*)?')";

    public string DateSql(string text)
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

    /// <summary>A time on the clocks of the run's zone. One with an offset is moved there.</summary>
    public string TimestampSql(string text)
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

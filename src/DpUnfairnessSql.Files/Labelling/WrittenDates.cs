namespace DpUnfairnessSql.Files.Labelling;

/// <summary>
/// The SQL that reads dates as people write them, such as Jan 5, 2026 or 3/3/26 1:30 PM. Some could be codes, so
/// this is only for a column that must hold dates.
/// </summary>
internal readonly record struct WrittenDates(DateOrder? Order)
{
    /// <summary>Fixed, so that neither another row nor today's date has a say.</summary>
    public const string Century = "1950 to 2049";

    private const string Weekday = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
    private const string Day = @"(\d\d?)(?:st|nd|rd|th)?";
    private const string Year = @"([1-9]\d{3}|\d\d)";
    private const string Month =
        @"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?";

    private const string DayThenMonth = $"{Weekday}{Day}[-/ ]?{Month},?[-/ ]?{Year}";
    private const string MonthThenDay = $"{Weekday}{Month}[-/ ]{Day}(?:, ?|[-/ ]){Year}";
    private const string MonthByName = $@"{Month}[- ]([1-9]\d{{3}})";
    private const string MonthByNumber = @"([1-9]\d{3})[-/](\d\d?)";
    private const string YearFirst = @"([1-9]\d{3})[-/.](\d\d?)[-/.](\d\d?)";
    private const string YearLast = $@"(\d\d?)[-/.](\d\d?)[-/.]{Year}";
    private const string Time = @",? (\d\d?:\d\d(?::\d\d(?:\.\d{1,6})?)?)\p{Z}?([ap]m)?";

    /// <summary>Each way to write a day, and its parts as year-month-day.</summary>
    private IEnumerable<(string Pattern, string Parts)> Forms
    {
        get
        {
            yield return (YearFirst, @"\1-\2-\3");
            yield return (DayThenMonth, @"\3-\2-\1");
            yield return (MonthThenDay, @"\3-\1-\2");
            yield return (MonthByName, @"\2-\1-1");
            yield return (MonthByNumber, @"\1-\2-1");
            if (Order is not null)
            {
                yield return (YearLast, Order == DateOrder.DayFirst ? @"\3-\2-\1" : @"\3-\1-\2");
            }
        }
    }

    private string AnyDay => $"(?:{string.Join('|', Forms.Select(form => form.Pattern))})";

    public static string NeedsOrderSql(string text) => Matches(text, $"{YearLast}(?:{Time})?");

    public static string IsMonthSql(string text) => Matches(text, $"{MonthByName}|{MonthByNumber}");

    /// <summary>Whether a text that was read as a date or a time has a year of two digits.</summary>
    public static string LacksCenturySql(string text) =>
        $@"({Matches(text, $"(?:{DayThenMonth}|{MonthThenDay}|{YearLast})(?:{Time})?")}
            AND NOT regexp_matches({text}, '^[^:]*\d{{4}}'))";

    public string DateSql(string text) => $"CASE WHEN {Matches(text, AnyDay)} THEN {DaySql(text)} END";

    public string TimestampSql(string text)
    {
        string day = DaySql(Replace(text, $"{Time}$", ""));
        string clock = $"upper({Replace(text, $"^.*?{Time}$", @"\1\2")})";
        const string Clocks = "['%H:%M', '%H:%M:%S', '%H:%M:%S.%f', '%I:%M%p', '%I:%M:%S%p', '%I:%M:%S.%f%p']";
        return $"""
            CASE WHEN {Matches(text, AnyDay + Time)}
                THEN {day} + CAST(try_strptime({clock}, {Clocks}) AS TIME)
            END
            """;
    }

    private static string Matches(string text, string pattern) => $"regexp_full_match({text}, '(?i){pattern}')";

    private static string Replace(string text, string pattern, string parts) =>
        $"regexp_replace({text}, '(?i){pattern}', '{parts}')";

    // No form matches what an earlier one has rewritten.
    private string DaySql(string text)
    {
        string ordered = Forms.Aggregate(text, (sql, form) => Replace(sql, $"^{form.Pattern}$", form.Parts));
        string ifRecent = Replace(ordered, @"^([0-4]\d-)", @"20\1");
        string withCentury = Replace(ifRecent, @"^(\d\d-)", @"19\1");
        return $"CAST(try_strptime({withCentury}, ['%Y-%m-%d', '%Y-%b-%d']) AS DATE)";
    }
}

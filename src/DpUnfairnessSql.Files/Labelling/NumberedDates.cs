namespace DpUnfairnessSql.Files.Labelling;

/// <summary>The SQL that reads dates written as numbers. It gives NULL for a number of the wrong length.</summary>
internal readonly record struct NumberedDates(DateNumbers? Kind)
{
    // pandas writes whole numbers as 5.0 if their column has a gap.
    private const string NoFraction = "([.,]0+)?";

    // Excel counts a 29 February 1900, so its first weeks are left out.
    private const string ExcelDay = @"[1-9]\d{2,5}";
    private const string ExcelStart = "DATE '1899-12-30'";
    private const string Digits = @"[12]\d{3}[01]\d[0-3]\d";
    private const string Seconds = @"-?\d{1,10}([.,]\d+)?";
    private const string Milliseconds = @"-?\d{1,13}([.,]\d+)?";

    /// <summary>Whether the numbers count from a moment in UTC.</summary>
    public bool AreInstants => Kind is DateNumbers.UnixSeconds or DateNumbers.UnixMilliseconds;

    /// <summary>The option's value that would make a recent date of this number, if any would.</summary>
    public static string? LikelyKindOf(string number) => number.TakeWhile(char.IsAsciiDigit).Count() switch
    {
        5 => "excel",
        8 => "yyyymmdd",
        9 or 10 => "unix-s",
        >= 11 and <= 13 => "unix-ms",
        _ => null,
    };

    public string DateSql(string text) => Kind switch
    {
        DateNumbers.YearMonthDay =>
            If(text, Digits + NoFraction, $"CAST(try_strptime(left({text}, 8), '%Y%m%d') AS DATE)"),
        DateNumbers.ExcelDays => If(text, ExcelDay + NoFraction, $"{ExcelStart} + CAST({Number(text)} AS INTEGER)"),
        _ => "NULL",
    };

    /// <summary>Excel's fraction of a day is rounded to a second, since it is seldom written in full.</summary>
    public string ClockTimeSql(string text) => Kind == DateNumbers.ExcelDays
        ? If(text, $@"{ExcelDay}[.,]\d+", $"{ExcelStart} + to_seconds(round({Number(text)} * 86400))")
        : "NULL";

    public string InstantSql(string text) => Kind == DateNumbers.UnixSeconds
        ? If(text, Seconds, $"to_timestamp({Number(text)})")
        : If(text, Milliseconds, $"to_timestamp({Number(text)} / 1000)");

    private static string Number(string text) => $"TRY_CAST(replace({text}, ',', '.') AS DOUBLE)";

    private static string If(string text, string pattern, string value) =>
        $"CASE WHEN regexp_full_match({text}, '{pattern}') THEN {value} END";
}

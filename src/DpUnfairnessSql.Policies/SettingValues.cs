using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies;

/// <summary>Reads the values that both a flag and a policy's key take. Each names the fault in its own way.</summary>
internal static class SettingValues
{
    private const double LongestTimeoutSeconds = 1e9;

    public static TimeSpan TimeoutOf(double? seconds, Func<string, Exception> refusal) => seconds switch
    {
        > LongestTimeoutSeconds => Timeout.InfiniteTimeSpan,
        > 0 => TimeSpan.FromSeconds(seconds.Value),
        _ => throw refusal("must be a positive number of seconds"),
    };

    public static DatePeriod? PeriodOf(string text) => DateBins.PeriodNamed(text);

    public static DateNumbers DateNumbersOf(string text, Func<string, Exception> refusal) => text switch
    {
        "yyyymmdd" => DateNumbers.YearMonthDay,
        "excel" => DateNumbers.ExcelDays,
        "unix-s" => DateNumbers.UnixSeconds,
        "unix-ms" => DateNumbers.UnixMilliseconds,
        _ => throw refusal("must be yyyymmdd, excel, unix-s or unix-ms"),
    };

    public static char DelimiterOf(string text, Func<string, Exception> refusal) => text switch
    {
        "tab" or @"\t" => '\t',
        [not ('"' or '\r' or '\n') and var only] => only,
        _ => throw refusal("must be one character, or 'tab'"),
    };
}

namespace DpUnfairnessSql.Files;

/// <summary>Calendar periods, as date bins use them.</summary>
internal static class Periods
{
    public static DatePeriod? Named(string text) => Enum.GetValues<DatePeriod>()
        .Cast<DatePeriod?>()
        .FirstOrDefault(period => $"{period}".Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>A number that two days share only if they lie in one period. Day 0 is a Monday.</summary>
    public static int NumberOf(this DatePeriod period, DateOnly day) => period switch
    {
        DatePeriod.Year => day.Year,
        DatePeriod.Quarter => (4 * day.Year) + ((day.Month - 1) / 3),
        DatePeriod.Month => (12 * day.Year) + day.Month,
        DatePeriod.Week => day.DayNumber / 7,
        _ => day.DayNumber,
    };
}

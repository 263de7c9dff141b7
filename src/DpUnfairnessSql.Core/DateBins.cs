using System.Globalization;

namespace DpUnfairnessSql;

/// <summary>A date bin's number is that of its first day, counted from 1970-01-01.</summary>
internal static class DateBins
{
    private const double DaysInYear = 365.2425;

    /// <summary>The days from 0001-01-01, which is a Monday, to 1970-01-01.</summary>
    public static readonly int Epoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    public static string Name(this DatePeriod period) => period.ToString().ToLowerInvariant();

    public static DatePeriod? PeriodNamed(string name) => Enum
        .GetValues<DatePeriod>()
        .Cast<DatePeriod?>()
        .FirstOrDefault(period => Names.Comparer.Equals(period?.Name(), name.Trim()));

    public static double MeanDays(this DatePeriod period) => period switch
    {
        DatePeriod.Week => 7,
        DatePeriod.Month => DaysInYear / 12,
        DatePeriod.Quarter => DaysInYear / 4,
        DatePeriod.Year => DaysInYear,
        _ => 1,
    };

    public static string Label(double bin) => ValueMatch.TextOf(DateOnly.FromDayNumber(Epoch + (int)bin))!;

    /// <summary>The bin that starts on this day, if one does.</summary>
    public static double? StartingOn(string text, DatePeriod period)
    {
        if (!DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day))
        {
            return null;
        }

        return period.FirstDayOf(day) == day ? day.DayNumber - Epoch : null;
    }

    public static DateOnly FirstDayOf(this DatePeriod period, DateOnly day) => period switch
    {
        // Day 0 is a Monday.
        DatePeriod.Week => day.AddDays(-(day.DayNumber % 7)),
        DatePeriod.Month => new(day.Year, day.Month, 1),
        DatePeriod.Quarter => new(day.Year, day.Month - ((day.Month - 1) % 3), 1),
        DatePeriod.Year => new(day.Year, 1, 1),
        _ => day,
    };
}

using System.Numerics;

namespace DpUnfairnessSql.Servers.Comparing;

/// <summary>
/// ClickHouse's dates as the integers that it stores. Its own calendar wraps outside a few centuries, and follows the
/// server's time zone.
/// </summary>
internal static class ClickHouseDates
{
    private const int LastDay = 2_932_896;
    private const int DaysIn400Years = 146_097;
    private const int DaysInCentury = 36_524;
    private const int DaysIn4Years = 1461;
    private const int DaysInYear = 365;
    private const int FirstDayOf1973 = 1096;

    public static DateOperand Operand(string value, ClickHouseType type, Zone zone)
    {
        long stepsInDay = StepsInDay(type);
        string Constant(DateTime time)
        {
            BigInteger steps = (BigInteger)(time - DateTime.UnixEpoch).Ticks * stepsInDay / TimeSpan.TicksPerDay;
            return long.CreateSaturating(steps).ToText();
        }

        var step = TimeSpan.FromTicks(Math.Max(1, TimeSpan.TicksPerDay / stepsInDay));
        return new(Steps(value, type), step, Constant, zone) { HoldsInstants = type.HoldsInstants };
    }

    /// <summary>The bin number of a value that is not NULL.</summary>
    public static string Bin(string value, ClickHouseType type, DatePeriod period, Zone zone)
    {
        string steps = Steps(value, type);
        long stepsInDay = StepsInDay(type);
        string anyDay = stepsInDay == 1
            ? steps
            : $"intDiv({steps}, toInt64({stepsInDay})) - ({steps} % toInt64({stepsInDay}) < 0)";
        if (type.HoldsInstants && !zone.IsUtc)
        {
            anyDay = $"{anyDay} + {DaysAheadOfUtc(value, type, zone)}";
        }

        string day = $"least(greatest({anyDay}, toInt64(-{DateBins.Epoch})), toInt64({LastDay}))";
        string sinceYearOne = $"({day} + {DateBins.Epoch})";
        if (period is DatePeriod.Day or DatePeriod.Week)
        {
            return period == DatePeriod.Day ? day : $"{day} - {sinceYearOne} % 7";
        }

        string twin = SameDayInThe1970s(sinceYearOne);
        return $"{day} - (toInt64({twin}) - toInt64(toStartOf{period}({twin})))";
    }

    /// <summary>-1, 0 or 1, from the two weekdays.</summary>
    private static string DaysAheadOfUtc(string value, ClickHouseType type, Zone zone)
    {
        // An old server's calendar fails on DateTime's first day and in its last year. Two weeks after the one, and 104
        // weeks before the other, the weekday and the offset are the same.
        const long Week = 7 * TimeSpan.SecondsPerDay;
        const long LastSafeSecond = 4_260_000_000;
        string seconds = Steps(value, type);
        string shift = $"{2 * Week} * ({seconds} < {Week}) - {104 * Week} * ({seconds} > {LastSafeSecond})";
        string instant = type.Name == "DateTime" ? $"toDateTime(toUInt32({seconds} + {shift}))" : value;
        string Weekday(Zone where) => $"toDayOfWeek(toTimeZone({instant}, '{where.Name}'))";

        return $"(({Weekday(zone)} - {Weekday(Zone.Utc)} + 8) % 7 - 1)";
    }

    private static long StepsInDay(ClickHouseType type) => type.Name switch
    {
        "DateTime64" => TimeSpan.SecondsPerDay * (long)BigInteger.Pow(10, type.Sizes[0]),
        "DateTime" => TimeSpan.SecondsPerDay,
        _ => 1,
    };

    private static string Steps(string value, ClickHouseType type) =>
        type.Name == "DateTime64" ? $"reinterpretAsInt64({value})" : $"toInt64({value})";

    /// <summary>The Date with the same month and day, in a year from 1973 to 1976 of the same length.</summary>
    private static string SameDayInThe1970s(string sinceYearOne)
    {
        string inEra = $"({sinceYearOne} % {DaysIn400Years})";
        string inCentury = $"({inEra} - {DaysInCentury} * least(intDiv({inEra}, {DaysInCentury}), 3))";

        // The last year of a century is a leap year only in the last century of four.
        string lacksLeapDay = $"({inCentury} >= {DaysInCentury - DaysInYear} AND {inEra} < {3 * DaysInCentury})";
        return $"toDate(toUInt16({FirstDayOf1973} + {inCentury} % {DaysIn4Years} - {DaysInYear} * {lacksLeapDay}))";
    }
}

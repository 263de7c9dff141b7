using System.Globalization;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql;

/// <summary>A call's time zone. No result depends on the machine's, or on a connection's.</summary>
/// <remarks>
/// A column holds instants, as TIMESTAMPTZ does, or else what this zone's clocks showed. A match's text is rewritten
/// to fit the column, so that every engine compares the same constant.
/// </remarks>
internal sealed partial record Zone
{
    public const string ArgumentName = "time_zone";

    private readonly TimeZoneInfo _rules;

    private Zone(TimeZoneInfo rules) => _rules = rules;

    public static Zone Utc { get; } = new(TimeZoneInfo.Utc);

    /// <summary>The IANA name. It holds no quote, so it can stand in SQL.</summary>
    public string Name => _rules.Id;

    public bool IsUtc => this == Utc;

    public static Zone Named(string name) => Find(name) ?? throw UnfairnessException.InArgument(
        ArgumentName, $"there is no time zone '{name}' on this machine",
        "Give a name like 'Australia/Sydney' or 'UTC'");

    /// <summary>Whether the first time is no earlier than the second, where that holds in any zone.</summary>
    public static bool IsNeverBefore(string first, string second)
    {
        if (WrittenTime.Read(first) is not { } one || WrittenTime.Read(second) is not { } other)
        {
            return string.CompareOrdinal(first, second) >= 0;
        }

        bool areAlike = one.Offset.HasValue == other.Offset.HasValue;
        return areAlike && string.CompareOrdinal(Utc.AsClockTime(one), Utc.AsClockTime(other)) >= 0;
    }

    /// <summary>A time as UTC with its offset, for a column of instants. Any other text stays as it is.</summary>
    public string AsInstant(string text) => WrittenTime.Read(text) is WrittenTime time
        ? $"{time.MovedBy(-(time.Offset ?? OffsetOnClock(time.Clock)))}+00"
        : text;

    /// <summary>A time that names its zone, as this zone's clocks show it. Any other text stays as it is.</summary>
    public string AsClockTime(string text) =>
        WrittenTime.Read(text) is { Offset: not null } time ? AsClockTime(time) : text;

    /// <summary>For a column of dates. A midnight names its own date, whatever its offset.</summary>
    public string AsDay(string text) => ValueMatch.HasTimeOfDay(text) ? AsClockTime(text) : text;

    private static Zone? Find(string name)
    {
        if (Names.Comparer.Equals(name, Utc.Name))
        {
            return Utc;
        }

        TimeZoneInfo? rules = null;
        bool isKnown = IanaName().IsMatch(name) && TimeZoneInfo.TryFindSystemTimeZoneById(name, out rules);
        return isKnown && rules!.HasIanaId ? new(rules) : null;
    }

    // The capital keeps out what else the zone folder holds, such as localtime, the machine's own zone.
    [GeneratedRegex(@"^[A-Z][\w+-]*(/[\w+-]+){0,2}\z", RegexOptions.ECMAScript)]
    private static partial Regex IanaName();

    [GeneratedRegex(
        """
        ^\s*(?<year>[0-9]{4})[-/](?<month>[0-9]{1,2})[-/](?<day>[0-9]{1,2})
        ([\sT]+(?<hour>[0-9]{1,2}):(?<minute>[0-9]{1,2})(:(?<second>[0-9]{1,2})(?<fraction>\.[0-9]+)?)?
            \s*((?<sign>[+-])(?<hours>[0-9]{2})(:?(?<minutes>[0-9]{2}))?|(?<zone>[A-Za-z][\w/+-]*))?)?\s*\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex TimeText();

    private string AsClockTime(WrittenTime time)
    {
        if (time.Offset is not TimeSpan offset)
        {
            return time.MovedBy(TimeSpan.Zero);
        }

        var instant = new DateTimeOffset(time.ClockMovedBy(-offset), TimeSpan.Zero);
        return time.MovedBy(_rules.GetUtcOffset(instant) - offset);
    }

    /// <summary>A time that the clocks show twice is its first coming, so that a day starts when it should.</summary>
    private TimeSpan OffsetOnClock(DateTime clock) =>
        _rules.IsAmbiguousTime(clock) ? _rules.GetAmbiguousTimeOffsets(clock).Max() : _rules.GetUtcOffset(clock);

    /// <summary>The fraction of a second stays text, since it may be finer than a tick.</summary>
    private sealed record WrittenTime(DateTime Clock, string Fraction, TimeSpan? Offset)
    {
        public static WrittenTime? Read(string text)
        {
            Match parts = TimeText().Match(text);
            string Text(string part) => parts.Groups[part].Value;
            int Number(string part) => int.Parse($"0{Text(part)}", CultureInfo.InvariantCulture);

            string date = $"{Text("year")}-{Text("month")}-{Text("day")}";
            if (!DateTime.TryParseExact(date, "yyyy-M-d", CultureInfo.InvariantCulture, default, out DateTime day)
                || Number("hour") > 24 || Number("minute") > 59 || Number("second") > 59)
            {
                return null;
            }

            var time = new WrittenTime(day, Text("fraction").TrimEnd('0').TrimEnd('.'), Offset: null);
            time = time with { Clock = time.ClockMovedBy(new(Number("hour"), Number("minute"), Number("second"))) };
            var offset = new TimeSpan(Number("hours"), Number("minutes"), 0);
            return (Text("sign"), Text("zone")) switch
            {
                ("", "") => time,
                (_, "") => time with { Offset = Text("sign") == "-" ? -offset : offset },
                (_, "Z" or "z") => time with { Offset = TimeSpan.Zero },
                (_, string name) =>
                    Find(name) is Zone own ? time with { Offset = own.OffsetOnClock(time.Clock) } : null,
            };
        }

        public DateTime ClockMovedBy(TimeSpan shift) =>
            new(Math.Clamp(Clock.Ticks + shift.Ticks, 0, DateTime.MaxValue.Ticks));

        public string MovedBy(TimeSpan shift) =>
            ClockMovedBy(shift).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) + Fraction;
    }
}

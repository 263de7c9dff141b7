using System.Globalization;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Servers.Comparing;

/// <summary>Instants in UTC, or dates and times as a zone's clocks show them.</summary>
/// <param name="Sql">The value.</param>
/// <param name="Step">The time between neighbouring values of the type.</param>
/// <param name="Write">Makes a constant of such a time that is a whole number of steps.</param>
/// <param name="Zone">That of the clocks, and of a text without an offset.</param>
internal sealed partial record DateOperand(string Sql, TimeSpan Step, Func<DateTime, string> Write, Zone Zone)
    : OrderedOperand(Sql)
{
    public static readonly TimeSpan Day = TimeSpan.FromDays(1);

    public bool HoldsInstants { get; init; }

    public static string IsoText(DateTime time) =>
        time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    public override bool Fits(string text) => Ticks(text) is long ticks && (Step != Day || ticks % Day.Ticks == 0);

    public override string? Constant(string text)
    {
        long ticks = Ticks(text)!.Value;
        return ticks % Step.Ticks == 0 ? Write(new DateTime(ticks)) : null;
    }

    public override string IsAtLeast(string text)
    {
        long steps = (Ticks(text)!.Value + Step.Ticks - 1) / Step.Ticks;
        long ticks = steps * Step.Ticks;
        return ticks > DateTime.MaxValue.Ticks ? Never : $"{Sql} >= {Write(new DateTime(ticks))}";
    }

    [GeneratedRegex(@"^\s*[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}([ T][0-9:.]+(?<offset>Z|[+-][0-9:]+)?)?\s*\z")]
    private static partial Regex IsoDate();

    private long? Ticks(string text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        string fitted = HoldsInstants ? Zone.AsInstant(text) : Step == Day ? Zone.AsDay(text) : Zone.AsClockTime(text);
        Match iso = IsoDate().Match(fitted);
        if (!iso.Success
            || !DateTimeOffset.TryParse(fitted, culture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time))
        {
            return null;
        }

        if (Step == Day)
        {
            return time.Ticks;
        }

        // The zone leaves alone a rare spelling, such as an offset of one digit.
        bool isFitted = iso.Groups["offset"].Success == HoldsInstants;
        return isFitted || Zone.IsUtc ? time.UtcTicks : null;
    }
}

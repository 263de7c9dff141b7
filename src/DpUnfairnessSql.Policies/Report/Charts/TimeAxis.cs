using OxyPlot.Axes;

namespace DpUnfairnessSql.Policies.Report.Charts;

/// <summary>An axis whose labels never collide on a narrow chart, and stand on periods' first days.</summary>
internal sealed class TimeAxis : DateTimeAxis
{
    private const int PixelsPerLabel = 140;

    private readonly double[] _ticks;

    public TimeAxis(DateTime first, DateTime last, DatePeriod? period, int width)
    {
        int mostSteps = Math.Max(1, (width / PixelsPerLabel) - 1);
        IEnumerable<DateTime> ticks = period is DatePeriod each
            ? FirstDays(first, last, each, mostSteps)
            : Enumerable.Range(0, mostSteps + 1).Select(step => first + ((last - first) * step / mostSteps));
        _ticks = [.. ticks.Distinct().Select(ToDouble)];
        Position = AxisPosition.Bottom;
        StringFormat = (period, (last - first).TotalDays) switch
        {
            (DatePeriod.Year, _) => "yyyy",
            (DatePeriod.Quarter or DatePeriod.Month, _) => "MMM yyyy",
            (not null, _) or (_, > 10) => "yyyy-MM-dd",
            (_, > 0.01) => "MMM d HH:mm",
            _ => "HH:mm:ss",
        };
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
        (majorLabelValues, majorTickValues, minorTickValues) = (_ticks, _ticks, []);

    private static IEnumerable<DateTime> FirstDays(DateTime first, DateTime last, DatePeriod period, int mostSteps)
    {
        int periods = (int)Math.Round((last - first).TotalDays / period.MeanDays());
        int stride = Math.Max(1, (int)Math.Ceiling((double)periods / mostSteps));
        for (int place = 0; place <= periods; place += stride)
        {
            // Periods differ in length, so this aims at the middle of one.
            double days = Math.Min((place + 0.5) * period.MeanDays(), (last - first).TotalDays);
            yield return period.FirstDayOf(DateOnly.FromDateTime(first.AddDays(days))).ToDateTime(TimeOnly.MinValue);
        }
    }
}

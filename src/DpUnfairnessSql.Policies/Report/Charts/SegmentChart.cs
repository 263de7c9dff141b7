namespace DpUnfairnessSql.Policies.Report.Charts;

/// <summary>One segment's figure. The row has its label.</summary>
internal sealed record SegmentFigure(MeasureResult Row, Interval Figure, Verdict Verdict);

/// <summary>A figure for each segment: a line over time where the segments are periods, and otherwise bars.</summary>
/// <param name="prose">Knows the segments' columns.</param>
/// <param name="quantity">What the figure is called.</param>
/// <param name="asEntry">Writes a figure.</param>
internal sealed class SegmentChart(Prose prose, string quantity, Func<Interval, Entry> asEntry)
{
    private const int MostLines = 6;
    private const int MostBars = 40;

    private readonly string? _dateColumn = DateColumnOf(prose);

    /// <summary>The limit, or NaN.</summary>
    public double Line { get; init; } = double.NaN;

    /// <summary>What the legend calls a verdict.</summary>
    public Func<Verdict, string?> Legend { get; init; } = _ => null;

    public static bool IsOverTime(Prose prose) => DateColumnOf(prose) is not null;

    public string Html(IEnumerable<SegmentFigure> segments)
    {
        ILookup<bool, SegmentFigure> byDate = segments.ToLookup(segment => DayOf(segment) is not null);
        return Lines([.. byDate[true]]) + Bars([.. byDate[false]]);
    }

    private static string? DateColumnOf(Prose prose) =>
        prose.SegmentColumns.FirstOrDefault(column => prose.PeriodOf(column) is not null);

    private static string Cut(int most, int all, string things) =>
        all > most ? Markup.Note($"Of {all:N0} {things}, these are the {most} that most need attention.") : "";

    private IEnumerable<(string Column, string? Part)> PartsOf(MeasureResult row) =>
        prose.SegmentColumns.Zip(row.SegmentLabel.Value?.Parts ?? []);

    private DateTime? DayOf(SegmentFigure segment) =>
        Prose.DayOf(PartsOf(segment.Row).FirstOrDefault(each => each.Column == _dateColumn).Part);

    private string PlaceOf(SegmentFigure segment)
    {
        (string Column, string? Part)[] others = [.. PartsOf(segment.Row).Where(each => each.Column != _dateColumn)];
        return prose.Show(others.Select(each => each.Column), others.Select(each => each.Part));
    }

    private string Lines(SegmentFigure[] dated)
    {
        if (dated.Length == 0)
        {
            return "";
        }

        var charts = new TimeCharts(dated.Min(DayOf)!.Value, dated.Max(DayOf)!.Value)
        {
            Period = prose.PeriodOf(_dateColumn!),
        };
        string Chart(IGrouping<string, SegmentFigure> place)
        {
            TimePoint[] points = [.. place.OrderBy(DayOf).Select(PointOf)];
            string heading = place.Key == "" ? "" : Markup.Tag("h4", place.Key);
            return heading + charts.Figures(points, quantity, $"The {quantity} over time. {place.Key}".TrimEnd());
        }

        IGrouping<string, SegmentFigure>[] places =
            [.. dated.OrderBy(each => Urgency.Of(each.Verdict)).GroupBy(PlaceOf)];
        return string.Concat(places.Take(MostLines).Select(Chart)) + Cut(MostLines, places.Length, "lines");
    }

    private TimePoint PointOf(SegmentFigure segment)
    {
        Interval? figure = double.IsNaN(segment.Figure.Value) ? null : segment.Figure;
        return new(DayOf(segment)!.Value, figure, Line, segment.Verdict, Legend(segment.Verdict));
    }

    private string Bars(SegmentFigure[] undated)
    {
        Bar BarOf(SegmentFigure segment) => double.IsNaN(segment.Figure.Value)
            ? new(prose.SegmentOf(segment.Row), Interval.Exactly(double.NaN), "not judged", segment.Verdict)
            : new(prose.SegmentOf(segment.Row), segment.Figure, asEntry(segment.Figure).Text, segment.Verdict);

        Bar[] bars = [.. undated.OrderBy(each => Urgency.Of(each.Verdict)).Take(MostBars).Select(BarOf)];
        var chart = new BarChart(bars) { Line = double.IsNaN(Line) ? null : Line };
        return bars.Length == 0 ? "" : chart.Html() + Cut(MostBars, undated.Length, "bars");
    }
}

using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DpUnfairnessSql.Policies.Report.Charts;

/// <summary>A figure at one time. A monitor's free run has a verdict and no figure.</summary>
/// <param name="When">The run's time, or the period's first day.</param>
/// <param name="Figure">Any part of it may be NaN.</param>
/// <param name="Threshold">NaN if there is none.</param>
/// <param name="Verdict">Gives the mark its shape.</param>
/// <param name="Legend">What the legend calls that shape.</param>
internal sealed record TimePoint(DateTime When, Interval? Figure, double Threshold, Verdict Verdict, string? Legend);

/// <summary>Charts that share one axis of time.</summary>
internal sealed class TimeCharts(DateTime first, DateTime last)
{
    private const int BudgetHeight = 170;
    private const int FiguresHeight = 260;
    private const int VerdictsHeight = 110;
    private const int ManyPoints = 60;
    private const string Strip = "strip";

    private static readonly OxyColor Blue = OxyColor.Parse("#0072B2");
    private static readonly OxyColor Vermilion = OxyColor.Parse("#D55E00");

    /// <summary>If the points stand for periods, a line joins those that follow each other.</summary>
    public DatePeriod? Period { get; init; }

    private double Room => Math.Max((Period?.MeanDays() / 2) ?? (1.0 / 86_400), (last - first).TotalDays * 0.02);

    private double Start => DateTimeAxis.ToDouble(first) - Room;

    private double End => DateTimeAxis.ToDouble(last) + Room;

    public string Budget(IReadOnlyList<(DateTime When, double Left)> steps)
    {
        PlotModel Plot(int width)
        {
            PlotModel plot = Frame(width);
            double most = steps.Max(step => step.Left);
            plot.Axes.Add(ValueAxis("epsilon left", -0.02 * most, most > 0 ? most * 1.1 : 1));
            var line = new StairStepSeries { Color = Blue, StrokeThickness = 2 };
            line.Points.AddRange([.. steps.Select(step => At(step.When, step.Left)), new(End, steps[^1].Left)]);
            plot.Series.Add(line);
            return plot;
        }

        return Picture.Of(Plot, BudgetHeight, "The epsilon that is left, over time");
    }

    /// <param name="points">Oldest first.</param>
    /// <param name="quantity">The axis's title. Never a user's text, which OxyPlot would read as markup.</param>
    /// <param name="description">For a reader who cannot see it.</param>
    public string Figures(IReadOnlyList<TimePoint> points, string quantity, string description)
    {
        TimePoint[] drawn = [.. points.Where(point => point.Figure is not null)];
        TimePoint[] bare = [.. points.Where(point => point.Figure is null)];
        double size = points.Count > ManyPoints ? 2.5 : 4.5;
        PlotModel Plot(int width)
        {
            PlotModel plot = Frame(width);
            if (drawn.Length > 0)
            {
                LinearAxis axis = AxisFor(drawn, quantity);
                axis.EndPosition = bare.Length > 0 ? 0.84 : 1;
                plot.Axes.Add(axis);
                AddFigures(plot, drawn, axis, size);
            }

            if (bare.Length > 0)
            {
                plot.Axes.Add(StripAxis(bottom: drawn.Length > 0 ? 0.88 : 0));
                AddMarks(plot, bare, size, Strip);
            }

            return plot;
        }

        return Picture.Of(Plot, drawn.Length > 0 ? FiguresHeight : VerdictsHeight, description);
    }

    private static DataPoint At(DateTime when, double value) => new(DateTimeAxis.ToDouble(when), value);

    private static (MarkerType Shape, OxyColor Colour) LookOf(Verdict verdict) => verdict switch
    {
        Verdict.Pass => (MarkerType.Circle, Blue),
        Verdict.Fail => (MarkerType.Diamond, Vermilion),
        Verdict.Quiet => (MarkerType.Square, OxyColors.Gray),
        _ => (MarkerType.Triangle, OxyColors.DimGray),
    };

    private static LinearAxis AxisFor(TimePoint[] points, string quantity)
    {
        IEnumerable<double> numbers = points.SelectMany(
            point => new[] { point.Figure!.Value, point.Figure.Low, point.Figure.High, point.Threshold });
        double[] scale = [.. numbers.Where(double.IsFinite).DefaultIfEmpty().Order()];
        double room = scale[^1] > scale[0] ? (scale[^1] - scale[0]) * 0.1 : 1;
        return ValueAxis(quantity, scale[0] - room, scale[^1] + room);
    }

    private static LinearAxis ValueAxis(string title, double least, double most) => new()
    {
        Position = AxisPosition.Left,
        Title = title,
        Minimum = least,
        Maximum = most,
        IntervalLength = 36,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColors.Gainsboro,
        MinorTickSize = 0,
    };

    private static LinearAxis StripAxis(double bottom) => new()
    {
        Key = Strip,
        Position = AxisPosition.Left,
        StartPosition = bottom,
        Minimum = -0.5,
        Maximum = 0.5,
        MajorStep = 1,
        MinorTickSize = 0,
        LabelFormatter = _ => "no figure",
    };

    private static void AddMarks(PlotModel plot, IEnumerable<TimePoint> points, double size, string? axis = null)
    {
        foreach (IGrouping<(Verdict, string?), TimePoint> alike in points.GroupBy(each => (each.Verdict, each.Legend)))
        {
            (Verdict verdict, string? legend) = alike.Key;
            (MarkerType shape, OxyColor colour) = LookOf(verdict);
            var marks = new LineSeries
            {
                Title = plot.Series.Any(other => other.Title == legend) ? null : legend,
                YAxisKey = axis,
                Color = OxyColors.Transparent,
                MarkerType = shape,
                MarkerFill = colour,
                MarkerSize = shape == MarkerType.Diamond ? size + 1 : size,
            };
            marks.Points.AddRange(alike.Select(point => At(point.When, point.Figure?.Value ?? 0)));
            plot.Series.Add(marks);
        }
    }

    private void AddFigures(PlotModel plot, TimePoint[] points, LinearAxis axis, double size)
    {
        var bars = new LineSeries { Color = OxyColors.Silver, StrokeThickness = size / 2, LineStyle = LineStyle.Solid };
        foreach ((DateTime when, Interval figure) in points.Select(point => (point.When, point.Figure!)))
        {
            // An end that is unknown or infinite runs to the edge.
            double low = double.IsFinite(figure.Low) ? figure.Low : axis.Minimum;
            double high = double.IsFinite(figure.High) ? figure.High : axis.Maximum;
            bars.Points.AddRange([At(when, low), At(when, high), DataPoint.Undefined]);
        }

        plot.Series.Add(bars);
        if (Period is DatePeriod period)
        {
            plot.Series.Add(Joining(points, period));
        }

        if (points.Any(point => double.IsFinite(point.Threshold)))
        {
            plot.Series.Add(Threshold(points));
        }

        AddMarks(plot, points.Where(point => double.IsFinite(point.Figure!.Value)), size);
    }

    // It breaks where a period has no figure, since a line would suggest one.
    private static LineSeries Joining(TimePoint[] points, DatePeriod period)
    {
        var line = new LineSeries { Color = OxyColors.DimGray, StrokeThickness = 1.5, LineStyle = LineStyle.Solid };
        DateTime before = points[0].When;
        foreach (TimePoint point in points)
        {
            if ((point.When - before).TotalDays > 1.5 * period.MeanDays())
            {
                line.Points.Add(DataPoint.Undefined);
            }

            line.Points.Add(At(point.When, point.Figure!.Value));
            before = point.When;
        }

        return line;
    }

    // It steps halfway between two points, so that each stands clearly against its own.
    private StairStepSeries Threshold(TimePoint[] points)
    {
        var line = new StairStepSeries { Color = OxyColors.Black, LineStyle = LineStyle.Dash, StrokeThickness = 1.5 };
        line.Points.Add(new(Start, points[0].Threshold));
        foreach ((TimePoint before, TimePoint point) in points.Zip(points.Skip(1)))
        {
            if (point.Threshold != before.Threshold)
            {
                line.Points.Add(At(before.When + ((point.When - before.When) / 2), point.Threshold));
            }
        }

        line.Points.Add(new(End, points[^1].Threshold));
        return line;
    }

    private PlotModel Frame(int width)
    {
        var plot = new PlotModel
        {
            DefaultFont = Picture.Font,
            DefaultFontSize = 13,
            PlotAreaBorderThickness = new(1, 0, 0, 1),
            Padding = new(2, 6, 36, 2),
        };
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 8,
            LegendMargin = 0,
            LegendPadding = 4,
        });
        plot.Axes.Add(new TimeAxis(first, last, Period, width) { Minimum = Start, Maximum = End });
        return plot;
    }
}

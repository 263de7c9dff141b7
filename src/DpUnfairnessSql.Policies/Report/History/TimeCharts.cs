using DpUnfairnessSql.Policies.Output;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DpUnfairnessSql.Policies.Report.History;

/// <summary>Charts that share one axis of time, so that a run stands under the budget that it left.</summary>
internal sealed class TimeCharts(DateTime first, DateTime last)
{
    private const int Width = 820;
    private const int BudgetHeight = 170;
    private const int RunsHeight = 240;
    private const int VerdictsHeight = 95;
    private const int ManyRuns = 60;
    private const string Strip = "strip";

    private readonly TimeSpan _room = TimeSpan.FromSeconds(Math.Max(1, (last - first).TotalSeconds * 0.02));

    private double Start => DateTimeAxis.ToDouble(first - _room);

    private double End => DateTimeAxis.ToDouble(last + _room);

    public string Budget(IReadOnlyList<(DateTime When, double Left)> steps)
    {
        PlotModel plot = Frame();
        double most = steps.Max(step => step.Left);
        plot.Axes.Add(ValueAxis("epsilon left", -0.02 * most, most > 0 ? most * 1.1 : 1));
        var line = new StairStepSeries { Color = Charts.Plain, StrokeThickness = 2 };
        line.Points.AddRange([.. steps.Select(step => At(step.When, step.Left)), new(End, steps[^1].Left)]);
        plot.Series.Add(line);
        return Svg.Of(plot, Width, BudgetHeight);
    }

    public string Runs(IReadOnlyList<StoredFigure> runs)
    {
        PlotModel plot = Frame();
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopRight,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 0,
            LegendPadding = 4,
        });
        ILookup<bool, StoredFigure> byFigure = runs.ToLookup(run => (run.Value ?? run.Low ?? run.High) is not null);
        bool hasFigures = byFigure.Contains(true);
        bool hasBareVerdicts = byFigure.Contains(false);
        double size = runs.Count > ManyRuns ? 2.5 : 4.5;
        if (hasFigures)
        {
            AddFigures(plot, [.. byFigure[true]], size, top: hasBareVerdicts ? 0.84 : 1);
        }

        if (hasBareVerdicts)
        {
            plot.Axes.Add(StripAxis(bottom: hasFigures ? 0.88 : 0));
            AddMarks(plot, byFigure[false], _ => 0, size, Strip);
        }

        return Svg.Of(plot, Width, hasFigures ? RunsHeight : VerdictsHeight);
    }

    private static DataPoint At(DateTime when, double value) => new(DateTimeAxis.ToDouble(when), value);

    private static (MarkerType Shape, OxyColor Colour) LookOf(string? verdict) => verdict switch
    {
        "pass" => (MarkerType.Circle, Charts.Plain),
        "fail" => (MarkerType.Diamond, Charts.Flagged),
        "quiet" => (MarkerType.Square, OxyColors.Gray),
        _ => (MarkerType.Triangle, OxyColors.DimGray),
    };

    private static LinearAxis ValueAxis(string title, double least, double most) => new()
    {
        Position = AxisPosition.Left,
        Title = title,
        Minimum = least,
        Maximum = most,
        IntervalLength = 30,
        MajorGridlineStyle = LineStyle.Dot,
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

    private static void AddMarks(
        PlotModel plot, IEnumerable<StoredFigure> runs, Func<StoredFigure, double> height, double size, string? axis)
    {
        foreach (IGrouping<string?, StoredFigure> alike in runs.GroupBy(run => run.Verdict))
        {
            (MarkerType shape, OxyColor colour) = LookOf(alike.Key);
            var marks = new ScatterSeries
            {
                Title = plot.Series.Any(other => other.Title == alike.Key) ? null : alike.Key,
                YAxisKey = axis,
                MarkerType = shape,
                MarkerFill = colour,
                MarkerSize = shape == MarkerType.Diamond ? 5.5 : size,
            };
            marks.Points.AddRange(alike.Select(run => new ScatterPoint(DateTimeAxis.ToDouble(run.When), height(run))));
            plot.Series.Add(marks);
        }
    }

    private void AddFigures(PlotModel plot, StoredFigure[] runs, double size, double top)
    {
        IEnumerable<double?> numbers = runs.SelectMany(run => new[] { run.Value, run.Low, run.High, run.Threshold });
        double[] scale = [.. numbers.OfType<double>().Where(double.IsFinite).DefaultIfEmpty().Order()];
        double room = scale[^1] > scale[0] ? (scale[^1] - scale[0]) * 0.1 : 1;
        LinearAxis axis = ValueAxis(runs[^1].Quantity, scale[0] - room, scale[^1] + room);
        axis.EndPosition = top;
        plot.Axes.Add(axis);

        // An end that is unknown or infinite runs to the edge.
        double Within(double value) => Math.Clamp(value, axis.Minimum, axis.Maximum);
        var bars = new LineSeries { Color = OxyColors.Gray, StrokeThickness = size / 2, LineStyle = LineStyle.Solid };
        foreach (StoredFigure run in runs)
        {
            DataPoint low = At(run.When, Within(run.Low ?? axis.Minimum));
            DataPoint high = At(run.When, Within(run.High ?? axis.Maximum));
            bars.Points.AddRange([low, high, DataPoint.Undefined]);
        }

        plot.Series.Add(bars);
        plot.Series.Add(Threshold(runs));
        AddMarks(plot, runs.Where(run => run.Value is not null), run => Within(run.Value!.Value), size, axis: null);
    }

    // It steps halfway between two runs, so that each stands clearly against its own.
    private StairStepSeries Threshold(StoredFigure[] runs)
    {
        var line = new StairStepSeries { Title = "threshold", Color = OxyColors.Black, LineStyle = LineStyle.Dash };
        line.StrokeThickness = 1.5;
        line.Points.Add(new(Start, runs[0].Threshold ?? double.NaN));
        foreach ((StoredFigure before, StoredFigure run) in runs.Zip(runs.Skip(1)))
        {
            if (run.Threshold != before.Threshold)
            {
                line.Points.Add(At(before.When + ((run.When - before.When) / 2), run.Threshold ?? double.NaN));
            }
        }

        line.Points.Add(new(End, runs[^1].Threshold ?? double.NaN));
        return line;
    }

    private PlotModel Frame()
    {
        var plot = new PlotModel
        {
            DefaultFont = Svg.Font,
            PlotAreaBorderThickness = new(1, 0, 0, 1),
            PlotMargins = new(75, double.NaN, 40, 28),
        };
        plot.Axes.Add(new DateTimeAxis
        {
            Position = AxisPosition.Bottom,
            Minimum = Start,
            Maximum = End,
            IntervalLength = 130,
            MinorTickSize = 0,
            StringFormat = (last - first).TotalDays switch
            {
                > 10 => "yyyy-MM-dd",
                > 0.01 => "MMM d HH:mm",
                _ => "HH:mm:ss",
            },
        });
        return plot;
    }
}

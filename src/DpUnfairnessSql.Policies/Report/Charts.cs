using System.Globalization;
using DpUnfairnessSql.Policies.Output;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DpUnfairnessSql.Policies.Report;

/// <summary>Figures with their intervals, as SVG. A flagged one differs in shape as well as in colour.</summary>
internal static class Charts
{
    private const int Width = 820;
    private const int FrameHeight = 70;
    private const int RowHeight = 20;
    private const int TimelineHeight = 280;
    private const int MostDates = 6;
    private const int MaxLabelLength = 42;
    private const double Headroom = 1.05;
    private const double MostRatio = 5;

    // Okabe and Ito's blue and vermilion, which colour-blind readers can tell apart.
    public static readonly OxyColor Plain = OxyColor.Parse("#0072B2");
    public static readonly OxyColor Flagged = OxyColor.Parse("#D55E00");

    public static string Rates(IReadOnlyList<ChartRow> rows)
    {
        var axis = new LinearAxis { Maximum = Reach(rows), LabelFormatter = share => $"{share * 100:0.#}%" };
        axis.Maximum = Math.Min(axis.Maximum, 1.02);
        return Draw(new(), rows, axis, overTime: false);
    }

    public static string Ratios(IReadOnlyList<ChartRow> rows, double line, bool overTime)
    {
        var plot = new PlotModel();
        plot.Annotations.Add(new LineAnnotation
        {
            Type = overTime ? LineAnnotationType.Horizontal : LineAnnotationType.Vertical,
            X = line,
            Y = line,
            Color = OxyColors.Black,
            LineStyle = LineStyle.Dash,
            StrokeThickness = 1.5,
        });
        string title = $"impact ratio (dashed line: {line.ToText()})";

        // Beside a reference group, a ratio may be over 1, and its interval may have no end.
        double reach = Math.Clamp(Reach(rows), Headroom, MostRatio);
        var axis = new LinearAxis { Maximum = reach, MajorStep = reach > 2 ? 0.5 : 0.2, Title = title };
        return Draw(plot, rows, axis, overTime);
    }

    public static string Values(IReadOnlyList<ChartRow> rows, string title, bool overTime) =>
        Draw(new(), rows, new LinearAxis { Maximum = Reach(rows), Title = title }, overTime);

    private static double Reach(IEnumerable<ChartRow> rows)
    {
        IEnumerable<double> ends = rows.SelectMany(row => new[] { row.Figure?.Value ?? 0, row.Figure?.High ?? 0 });
        double highest = ends.Where(double.IsFinite).DefaultIfEmpty().Max();
        return highest > 0 ? highest * Headroom : 1;
    }

    private static string Draw(PlotModel plot, IReadOnlyList<ChartRow> rows, LinearAxis values, bool overTime)
    {
        // A mark at zero would be cut in half by the edge.
        values.Minimum = -0.015 * values.Maximum;
        values.Position = overTime ? AxisPosition.Left : AxisPosition.Bottom;
        values.MajorGridlineStyle = LineStyle.Dot;
        values.MinorTickSize = 0;
        plot.Axes.Add(values);
        plot.Axes.Add(LabelAxis(rows, overTime));
        plot.DefaultFont = Svg.Font;
        plot.PlotAreaBorderThickness = new(1, 0, 0, 1);
        plot.Padding = new(16, 4, 24, 4);
        foreach ((int place, ChartRow row) in rows.Index())
        {
            DataPoint At(double value) =>
                overTime ? new(place, Math.Min(value, values.Maximum)) : new(Math.Min(value, values.Maximum), place);

            if (row.Figure is Interval figure)
            {
                AddMarks(plot, figure, row.IsFlagged, At);
            }
        }

        return Svg.Of(plot, Width, overTime ? TimelineHeight : FrameHeight + (rows.Count * RowHeight));
    }

    private static void AddMarks(PlotModel plot, Interval figure, bool isFlagged, Func<double, DataPoint> at)
    {
        OxyColor colour = isFlagged ? Flagged : Plain;
        plot.Series.Add(new LineSeries
        {
            Color = colour,
            LineStyle = LineStyle.Solid,
            StrokeThickness = 2.5,
            Points = { at(figure.Low), at(figure.High) },
        });
        if (!double.IsNaN(figure.Value))
        {
            plot.Series.Add(new LineSeries
            {
                MarkerType = isFlagged ? MarkerType.Diamond : MarkerType.Circle,
                MarkerSize = isFlagged ? 5.5 : 4,
                MarkerFill = isFlagged ? colour : OxyColors.White,
                MarkerStroke = colour,
                MarkerStrokeThickness = 1.5,
                Points = { at(figure.Value) },
            });
        }
    }

    private static LinearAxis LabelAxis(IReadOnlyList<ChartRow> rows, bool overTime) => new()
    {
        Position = overTime ? AxisPosition.Bottom : AxisPosition.Left,
        StartPosition = overTime ? 0 : 1,
        EndPosition = overTime ? 1 : 0,
        Minimum = -0.6,
        Maximum = rows.Count - 0.4,
        MajorStep = overTime ? Math.Ceiling((double)rows.Count / MostDates) : 1,
        MinorStep = 1,
        LabelFormatter = place => Literal(rows.ElementAtOrDefault((int)Math.Round(place))?.Label ?? ""),
    };

    // OxyPlot reads ^{ and _{ as markup, so an invisible joiner goes before each brace.
    private static string Literal(string label)
    {
        string shortened = Shortened(Printable.Text(label));
        return shortened.Replace("{", "\u2060{");
    }

    // The tables have the whole label.
    private static string Shortened(string label)
    {
        var text = new StringInfo(label);
        bool fits = text.LengthInTextElements <= MaxLabelLength;
        return fits ? label : text.SubstringByTextElements(0, MaxLabelLength - 1) + "…";
    }
}

using DpUnfairnessSql.Cli.Output;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DpUnfairnessSql.Cli.Report;

/// <summary>The report's charts, as SVG that needs no script or font file.</summary>
internal static class Charts
{
    private const int Width = 820;
    private const int MaxLabelLength = 42;

    // Okabe and Ito's colours, which colour-blind readers can tell apart, and then three more.
    private static readonly OxyColor[] Palette =
        [.. new[] { "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#333333", "#888888", "#994F00" }.Select(OxyColor.Parse)];

    public static string Intervals(IReadOnlyList<MeasureResult> rows)
    {
        PlotModel plot = Plot(rows.Select(row => row.Criterion), new() { Minimum = 0, Maximum = rows.Max(row => row.CiHigh) is > 0 and double top ? top * 1.05 : 1 });
        plot.Series.Add(Bars(rows.Select(row => new BarItem(row.Value)), Palette[4]));
        foreach ((int index, MeasureResult row) in rows.Index())
        {
            const double Tick = 0.18;
            var whisker = new LineSeries { Color = OxyColors.Black, StrokeThickness = 1.5 };
            whisker.Points.AddRange(
            [
                new(row.CiLow, index - Tick), new(row.CiLow, index + Tick), new(row.CiLow, index),
                new(row.CiHigh, index), new(row.CiHigh, index - Tick), new(row.CiHigh, index + Tick),
            ]);
            plot.Series.Add(whisker);
        }

        return Draw(plot, rows.Count, 0);
    }

    public static string Rates(OutcomeRates rates)
    {
        PlotModel plot = Plot(rates.Groups.Select(group => group.Label), new() { Minimum = 0, Maximum = 1, LabelFormatter = share => $"{share * 100:0}%" });
        foreach ((int index, string outcome) in rates.Outcomes.Index())
        {
            BarSeries bars = Bars(rates.Groups.Select(group => new BarItem(group.LeastShare(group.Counts[index] ?? 0))), Palette[index]);
            (bars.IsStacked, bars.Title) = (true, Literal(outcome));
            plot.Series.Add(bars);
        }

        if (rates.Groups.Any(group => group.MostHidden > 0))
        {
            BarSeries unknown = Bars(rates.Groups.Select(group => new BarItem(group.LeastShare(group.MostHidden))), OxyColors.Gainsboro);
            (unknown.IsStacked, unknown.Title) = (true, "uncertain: too few to show");
            plot.Series.Add(unknown);
        }

        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendPadding = 2,
        });
        return Draw(plot, rates.Groups.Count, 20 + (20 * (1 + ((30 + rates.Outcomes.Sum(outcome => 8 + Math.Min(outcome.Length, MaxLabelLength))) / 70))));
    }

    public static string Deviations(IReadOnlyList<CellResult> cells, Func<CellResult, string> groupOf)
    {
        double reach = Math.Max(1, cells.Max(cell => Math.Abs(cell.Observed - cell.Expected))) * 1.05;
        PlotModel plot = Plot(
            cells.Select(cell => $"{groupOf(cell)}: {Labels.Show(cell.Outcome)}"),
            new() { Minimum = -reach, Maximum = reach, ExtraGridlines = [0], Title = "rows more or fewer than a fair table would have" });
        plot.Series.Add(Bars(cells.Select(cell => new BarItem(cell.Observed - cell.Expected) { Color = Palette[cell.Observed > cell.Expected ? 2 : 5] }), Palette[2]));
        return Draw(plot, cells.Count, 20);
    }

    private static BarSeries Bars(IEnumerable<BarItem> items, OxyColor colour)
    {
        var bars = new BarSeries { FillColor = colour, StrokeThickness = 0 };
        bars.Items.AddRange(items);
        return bars;
    }

    private static PlotModel Plot(IEnumerable<string> labels, LinearAxis values)
    {
        var categories = new CategoryAxis { Position = AxisPosition.Left, StartPosition = 1, EndPosition = 0, TickStyle = TickStyle.None, GapWidth = 0.4 };
        categories.Labels.AddRange(labels.Select(Literal));
        (values.Position, values.MajorGridlineStyle, values.MinorTickSize, values.IntervalLength) = (AxisPosition.Bottom, LineStyle.Dot, 0, 80);
        return new PlotModel
        {
            DefaultFont = Svg.Font,
            DefaultFontSize = 12,
            PlotAreaBorderThickness = new(1, 0, 0, 1),
            Padding = new(16, 4, 24, 4),
            Axes = { categories, values },
        };
    }

    // OxyPlot reads ^{ and _{ as markup, so an invisible joiner goes before each brace. The tables have the whole label.
    private static string Literal(string label)
    {
        var text = new System.Globalization.StringInfo(Printable.Text(label));
        return (text.LengthInTextElements > MaxLabelLength ? text.SubstringByTextElements(0, MaxLabelLength - 1) + "…" : text.String).Replace("{", "\u2060{");
    }

    private static string Draw(PlotModel plot, int bars, int extraHeight) => Svg.Of(plot, Width, 44 + extraHeight + (26 * bars));
}

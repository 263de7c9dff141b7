using System.Runtime.InteropServices;
using System.Text;
using DpUnfairnessSql.Policies.Report;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DpUnfairnessSql.Experiments;

/// <summary>A Markdown page of tables, with SVG charts beside it.</summary>
internal sealed class ResultsPage(string folder, string file, string pageTitle, string dataCredit)
{
    private static readonly string[] Colours =
        ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"];

    private static readonly string Machine =
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, " +
        RuntimeInformation.FrameworkDescription;

    private readonly StringBuilder _text = new(
        $"# {pageTitle}\n\n" +
        "Written by the command in [evidence.md](../evidence.md#the-papers-experiments), " +
        $"on {Machine}.\n" +
        "The paper's figures are from Vologdin, Tao and Gilad, " +
        $"PVLDB 19(9), 2026. The data is {dataCredit}. " +
        "Values are exact (`'inf'`) unless an epsilon is named.\n" +
        "[The measures](../measures.md) defines tvd (total variation distance) and the others.\n");

    public void Section(string title, string text)
    {
        Console.Error.WriteLine(title);
        Paragraph($"## {title}\n\n{text}");
    }

    public void Paragraph(string text) => _text.Append('\n').Append(text).Append('\n');

    public void Table(string[] headings, IEnumerable<object[]> rows)
    {
        object[] rule = [.. headings.Select(_ => "---")];
        object[][] lines = [headings, rule, .. rows];
        Paragraph(string.Join('\n', lines.Select(TableLine)));
    }

    public void Chart(
        string name,
        string xTitle,
        string yTitle,
        bool logarithmic,
        IEnumerable<Curve> curves,
        bool joined = true)
    {
        var plot = new PlotModel { Background = OxyColors.White, DefaultFont = Svg.Font };
        plot.Axes.Add(AxisAt(AxisPosition.Bottom, xTitle, logarithmic));
        plot.Axes.Add(AxisAt(AxisPosition.Left, yTitle, logarithmic));
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
        });
        foreach (var (index, curve) in curves.Index())
        {
            var colour = OxyColor.Parse(Colours[index % Colours.Length]);
            plot.Series.Add(SeriesOf(curve, colour, joined));
        }

        Write($"{name}.svg", Svg.Of(plot, 720, 340));
        Paragraph($"![{yTitle} against {xTitle}]({name}.svg)");
    }

    public string Save() => Write(file, _text.ToString());

    private static string TableLine(object[] row)
    {
        string cells = string.Join(" | ", row.Select(TableCell));
        return $"| {cells} |";
    }

    private static string TableCell(object value) => value switch
    {
        double number when Math.Abs(number) >= 1000 => $"{number:N0}",
        double number => $"{number:G4}",
        Criterion criterion => $"`{criterion}`".Replace("|", @"\|"),
        _ => $"{value}",
    };

    private static Axis AxisAt(AxisPosition position, string title, bool logarithmic)
    {
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = title;
        axis.MajorGridlineStyle = LineStyle.Dot;
        axis.MinimumPadding = 0.03;
        axis.MaximumPadding = 0.03;
        return axis;
    }

    private static LineSeries SeriesOf(Curve curve, OxyColor colour, bool joined)
    {
        var series = new LineSeries
        {
            Title = curve.Name,
            Color = colour,
            MarkerFill = colour,
            MarkerType = MarkerType.Circle,
            LineStyle = joined ? LineStyle.Solid : LineStyle.None,
        };
        series.Points.AddRange(curve.Points.Select(point => new DataPoint(point.X, point.Y)));
        return series;
    }

    private string Write(string name, string text)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}

using System.Text;
using DpUnfairnessSql.Policies.Report.Charts;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DpUnfairnessSql.Experiments;

/// <summary>A Markdown page, with its SVG charts and its long tables beside it.</summary>
internal sealed class ResultsPage(string folder)
{
    private static readonly string[] Colours =
        ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"];

    private readonly StringBuilder _text = new("# The paper's experiments\n");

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

    /// <summary>Writes a table as a file of its own, and links to it.</summary>
    public void Csv(string name, string[] headings, IEnumerable<object[]> rows)
    {
        object[][] lines = [headings, .. rows];
        Write($"{name}.csv", string.Concat(lines.Select(CsvLine)));
        Paragraph($"Figures: [{name}.csv]({name}.csv)");
    }

    public void Chart(
        string name,
        string xTitle,
        string yTitle,
        bool logarithmic,
        IEnumerable<Curve> curves,
        bool joined = true)
    {
        var plot = new PlotModel { Background = OxyColors.White, DefaultFont = Picture.Font };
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

        Write($"{name}.svg", Picture.Svg(plot, 720, 340));
        Paragraph($"![{yTitle} against {xTitle}]({name}.svg)");
    }

    public string Save() => Write("experiments.md", _text.ToString());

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

    private static string CsvLine(object[] row) => string.Join(',', row.Select(CsvCell)) + '\n';

    private static string CsvCell(object value)
    {
        string text = value switch
        {
            double number when Math.Abs(number) >= 1000 => $"{number:F0}",
            double number => $"{number:G4}",
            _ => $"{value}",
        };
        return text.Contains(',') ? $"\"{text}\"" : text;
    }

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

using System.Runtime.InteropServices;
using System.Text;
using DpUnfairnessSql.Cli.Report;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DpUnfairnessSql.Experiments;

internal sealed record Curve(string Name, IEnumerable<(double X, double Y)> Points);

/// <summary>A Markdown page of tables, with SVG charts beside it.</summary>
internal sealed class ResultsPage(string folder)
{
    private static readonly string[] Colours = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"];

    private readonly StringBuilder _text = new($"""
        # Results of the paper's experiments

        Written by the command in [evidence.md](../evidence.md#the-papers-experiments), on {Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.
        The paper's figures are from Vologdin, Tao and Gilad, PVLDB 19(9), 2026. The data is UCI Adult (Becker and Kohavi),
        ProPublica's Compas scores and the mlinspect example patients. Values are exact (`'inf'`) unless an epsilon is named.

        """);

    public void Section(string title, string text)
    {
        Console.Error.WriteLine(title);
        Paragraph($"## {title}\n\n{text}");
    }

    public void Paragraph(string text) => _text.Append('\n').Append(text).Append('\n');

    public void Table(string[] headings, IEnumerable<object[]> rows)
    {
        static string Cell(object value) => value switch
        {
            double number when Math.Abs(number) >= 1000 => $"{number:N0}",
            double number => $"{number:G4}",
            Criterion criterion => $"`{criterion}`".Replace("|", @"\|"),
            _ => $"{value}",
        };
        Paragraph(string.Join('\n', rows.Prepend([.. headings.Select(_ => "---")]).Prepend(headings).Select(row => $"| {string.Join(" | ", row.Select(Cell))} |")));
    }

    public void Chart(string name, string xTitle, string yTitle, bool logarithmic, IEnumerable<Curve> curves, bool joined = true)
    {
        Axis AxisAt(AxisPosition position, string title)
        {
            Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
            (axis.Position, axis.Title, axis.MajorGridlineStyle, axis.MinimumPadding, axis.MaximumPadding) = (position, title, LineStyle.Dot, 0.03, 0.03);
            return axis;
        }

        var plot = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = Svg.Font,
            Axes = { AxisAt(AxisPosition.Bottom, xTitle), AxisAt(AxisPosition.Left, yTitle) },
            Legends = { new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop } },
        };
        foreach (var (index, curve) in curves.Index())
        {
            var colour = OxyColor.Parse(Colours[index % Colours.Length]);
            var line = new LineSeries { Title = curve.Name, Color = colour, MarkerFill = colour, MarkerType = MarkerType.Circle, LineStyle = joined ? LineStyle.Solid : LineStyle.None };
            line.Points.AddRange(curve.Points.Select(point => new DataPoint(point.X, point.Y)));
            plot.Series.Add(line);
        }

        Write($"{name}.svg", Svg.Of(plot, 720, 340));
        Paragraph($"![{yTitle} against {xTitle}]({name}.svg)");
    }

    public string Save() => Write("README.md", _text.ToString());

    private string Write(string name, string text)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}

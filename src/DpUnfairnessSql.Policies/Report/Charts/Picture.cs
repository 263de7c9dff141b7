using System.Text;
using OxyPlot;

namespace DpUnfairnessSql.Policies.Report.Charts;

/// <summary>A plot as an image, drawn at several widths so that a small screen never shrinks its text.</summary>
internal static class Picture
{
    public const string Font = "Helvetica, Arial, sans-serif";

    private const int FullWidth = 820;

    private static readonly (int Screen, int Width)[] Narrower = [(480, 328), (760, 480)];

    /// <summary>As an image, each chart keeps its own SVG ids, and can run nothing.</summary>
    public static string Of(Func<int, PlotModel> plotOfWidth, int height, string description)
    {
        string Address(int width)
        {
            string svg = Svg(plotOfWidth(width), width, height);
            return $"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}";
        }

        IEnumerable<string> sources = Narrower.Select(
            size => $"""<source media="screen and (max-width: {size.Screen}px)" srcset="{Address(size.Width)}">""");
        string image = $"""<img alt="{Markup.Escaped(description)}" src="{Address(FullWidth)}">""";
        return Markup.Wrap("picture", string.Concat(sources) + image);
    }

    public static string Svg(PlotModel plot, int width, int height) =>
        SvgExporter.ExportToString(plot, width, height, isDocument: false, new RoomyText());

    /// <summary>Measures text without loading a font, and leaves it room for any sans-serif.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White), IRenderContext
    {
        private const double LetterWidthInEms = 0.58;
        private const double LineHeightInEms = 1.25;

        OxySize IRenderContext.MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * LetterWidthInEms * text.Length, fontSize * LineHeightInEms);
    }
}

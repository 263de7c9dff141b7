using OxyPlot;

namespace DpUnfairnessSql.Cli.Report;

/// <summary>Exports a plot without loading a font, leaving its text room for whichever sans-serif the reader has.</summary>
internal static class Svg
{
    public const string Font = "Helvetica, Arial, sans-serif";

    public static string Of(PlotModel plot, int width, int height) => SvgExporter.ExportToString(plot, width, height, isDocument: false, new RoomyText());

    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White), IRenderContext
    {
        // From here up, scripts have characters a full em wide.
        private const char FirstWide = '\u2E80';

        OxySize IRenderContext.MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * text.Sum(letter => letter >= FirstWide ? 1 : char.IsLower(letter) || letter == ' ' ? 0.56 : 0.72), fontSize * 1.25);
    }
}

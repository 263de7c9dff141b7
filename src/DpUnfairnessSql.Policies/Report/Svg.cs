using OxyPlot;

namespace DpUnfairnessSql.Policies.Report;

/// <summary>Exports a plot without loading a font, leaving its text room for any sans-serif.</summary>
internal static class Svg
{
    public const string Font = "Helvetica, Arial, sans-serif";

    public static string Of(PlotModel plot, int width, int height) =>
        SvgExporter.ExportToString(plot, width, height, isDocument: false, new RoomyText());

    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White), IRenderContext
    {
        // From here up, scripts have characters a full em wide.
        private const char FirstWide = '\u2E80';
        private const double LineHeightInEms = 1.25;

        OxySize IRenderContext.MeasureText(
            string text, string? fontFamily, double fontSize, double fontWeight)
        {
            double ems = text.Sum(WidthInEms);
            return new(fontSize * ems, fontSize * LineHeightInEms);
        }

        private static double WidthInEms(char letter)
        {
            if (letter >= FirstWide)
            {
                return 1;
            }

            bool isNarrow = char.IsLower(letter) || letter == ' ';
            return isNarrow ? 0.56 : 0.72;
        }
    }
}

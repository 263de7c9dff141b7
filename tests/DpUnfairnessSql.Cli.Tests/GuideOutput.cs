using System.Globalization;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Compares the output that a page shows with a real one, word by word.</summary>
internal static class GuideOutput
{
    /// <summary>The share by which a noisy figure may differ. The guides' data keeps the noise far under it.</summary>
    public const double Noise = 0.1;

    private const string Cut = "…";
    private const string Timestamp = @"\d{4}-\d\d-\d\d[ T]\d\d:\d\d[\d:.]*";
    private const string TableRule = "-{2,}";
    private const string Date = @"\d{4}-\d\d-\d\d";
    private const string Number = @"-?(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?(?:[Ee][-+]?\d+)?";
    private const string Word = $@"{Date}|{Number}|\w+|\S";

    /// <summary>Spacing and times are free, and "…" stands for any text.</summary>
    public static bool Matches(string shown, string real, double tolerance) =>
        Matches(Words(shown), Words(real), tolerance);

    private static bool Matches(ReadOnlySpan<string> shown, ReadOnlySpan<string> real, double tolerance)
    {
        while (shown is [not Cut, ..] && !real.IsEmpty && Agree(shown[0], real[0], tolerance))
        {
            shown = shown[1..];
            real = real[1..];
        }

        if (shown is not [Cut, ..])
        {
            return shown.IsEmpty && real.IsEmpty;
        }

        for (int skipped = 0; skipped <= real.Length; skipped++)
        {
            if (Matches(shown[1..], real[skipped..], tolerance))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Agree(string shown, string real, double tolerance) =>
        shown == real || Math.Abs(Figure(shown) - Figure(real)) <= tolerance * Math.Abs(Figure(shown));

    private static double Figure(string word)
    {
        const NumberStyles Styles = NumberStyles.Float | NumberStyles.AllowThousands;
        return double.TryParse(word, Styles, CultureInfo.InvariantCulture, out double figure) ? figure : double.NaN;
    }

    private static string[] Words(string output)
    {
        string timeless = Regex.Replace(output, Timestamp, "TIME");
        string evened = Regex.Replace(timeless, TableRule, "--");
        return [.. Regex.Matches(evened, Word).Select(word => word.Value)];
    }
}

using System.Globalization;

namespace DpUnfairnessSql;

/// <summary>Numbers as text, the same in every culture.</summary>
internal static class NumberText
{
    public static string Spell(this double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Spell(this long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Six significant digits, for people. Large values keep all their whole digits.</summary>
    public static string Brief(this double value) =>
        value.ToString(Math.Abs(value) is >= 1e6 and < 1e16 ? "F0" : "G6", CultureInfo.InvariantCulture);

    public static double? ParseOrNull(string text) => text.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        string other => double.TryParse(other, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null,
    };
}

using System.Globalization;

namespace DpUnfairnessSql;

/// <summary>Numbers as text, the same in every culture.</summary>
internal static class NumberText
{
    public static string ToText(this double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string ToText(this long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Six significant digits, for people. Large values keep all their whole digits.</summary>
    public static string Brief(this double value) => value.Beside(double.NaN);

    /// <summary>
    /// At least that many digits, and as many more as show which side of a threshold the value is on.
    /// </summary>
    public static string Beside(this double value, double threshold, int digits = 6)
    {
        const int AllDigits = 17;
        for (; digits < AllDigits; digits++)
        {
            bool isLarge = Math.Abs(value) >= Math.Pow(10, digits) && Math.Abs(value) < 1e16;
            string text = value.ToString(isLarge ? "F0" : $"G{digits}", CultureInfo.InvariantCulture);
            if (ParseOrNull(text)?.CompareTo(threshold) == value.CompareTo(threshold))
            {
                return text;
            }
        }

        return value.ToText();
    }

    public static double? ParseOrNull(string text) => text.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        _ => double.TryParse(text.Trim(), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null,
    };
}

using System.Globalization;

namespace DpUnfairnessSql.Policies.Report;

/// <summary>A figure with its interval. The value is NaN where only the interval can be trusted.</summary>
/// <remarks>As text, the ends are rounded outwards, so that it never claims more than the interval.</remarks>
internal sealed record Interval(double Value, double Low, double High)
{
    public static Interval Exactly(double value) => new(value, value, value);

    public static Interval Of(MeasureResult result) => new(result.Value, result.CiLow, result.CiHigh);

    public Interval Times(double factor) => new(Value * factor, Low * factor, High * factor);

    /// <summary>What it lacks of 1.</summary>
    public Interval Complement() => new(1 - Value, 1 - High, 1 - Low);

    /// <summary>A share under 1% keeps two significant digits, since a rare harm must not read as none.</summary>
    public Entry AsPercent()
    {
        double step = High is > 0 and < 0.01 ? Math.Pow(10, Math.Floor(Math.Log10(High * 100)) - 1) : 1;
        string ends = $"{Down(Low * 100 / step) * step:0.##########} to {Up(High * 100 / step) * step:0.##########}%";
        string value = Value is > 0 and < 0.01 ? WithoutExponent($"{Value * 100:G2}") : $"{Value * 100:0.0}";
        return AsEntry($"{value}%", ends);
    }

    public Entry AsAmount()
    {
        double step = Math.Abs(High) >= 1000 ? 1 : 0.01;
        string ends = $"{Down(Low / step) * step:#,0.##} to {Up(High / step) * step:#,0.##}";
        return AsEntry($"{Math.Round(Value / step) * step:#,0.##}", ends);
    }

    public Entry AsRatio(double line) => InSteps(decimals: 2, line);

    public Entry AsPoints(double line) =>
        new Interval(Points(Value), Points(Low), Points(High)).InSteps(decimals: 1, Points(line));

    /// <summary>Four significant digits, for a measure of any scale.</summary>
    public Entry AsNumber(double line = double.NaN)
    {
        string Text(double figure) => Math.Abs(figure) >= 1000 && double.IsNaN(line)
            ? $"{figure:N0}"
            : WithoutExponent(figure.Beside(line, digits: 4));

        return AsEntry(Text(Value), Between(Text(Low), Text(High)));
    }

    private static string WithoutExponent(string number) =>
        decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal plain) && plain != 0
            ? $"{plain}"
            : number;

    private static double Points(double share) => Math.Round(share * 100, 12);

    private static double Down(double steps) => Math.Floor(Math.Round(steps, 9));

    private static double Up(double steps) => Math.Ceiling(Math.Round(steps, 9));

    private Entry InSteps(int decimals, double line)
    {
        double steps = Math.Pow(10, decimals);

        // A figure that would round onto the line, or across it, gets more digits.
        string Text(double figure, double rounded) => rounded.CompareTo(line) == figure.CompareTo(line)
            ? (rounded + 0.0).ToString($"F{decimals}", provider: null)
            : figure.Beside(line, digits: 3);

        string ends = Between(Text(Low, Down(Low * steps) / steps), Text(High, Up(High * steps) / steps));
        return AsEntry(Text(Value, Math.Round(Value, decimals)), ends);
    }

    private string Between(string low, string high) => (double.IsFinite(Low), double.IsFinite(High)) switch
    {
        (true, true) => $"{low} to {high}",
        (true, false) => $"{low} or more",
        (false, true) => $"{high} or less",
        _ => "unknown",
    };

    private Entry AsEntry(string value, string ends)
    {
        if (!double.IsFinite(Value))
        {
            return ends;
        }

        return Low == High ? value : new Entry(value, ends);
    }
}

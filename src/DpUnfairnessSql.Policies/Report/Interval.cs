namespace DpUnfairnessSql.Policies.Report;

/// <summary>A figure with its interval. The value is NaN where only the interval can be trusted.</summary>
internal sealed record Interval(double Value, double Low, double High)
{
    public string AsPercent() => Text($"{Value * 100:0.0}%", $"{Down(Low):0} to {Up(High):0}%");

    public string AsAmount()
    {
        double step = High >= 1000 ? 1 : 0.01;
        string ends = $"{Math.Floor(Low / step) * step:#,0.##} to {Math.Ceiling(High / step) * step:#,0.##}";
        return Text($"{Math.Round(Value / step) * step:#,0.##}", ends);
    }

    public string AsRatio(double line)
    {
        bool hidesSide = Math.Round(Value, 2) == line && Value != line;
        string value = hidesSide ? Value.Beside(line, digits: 3) : $"{Value:0.00}";
        return Text(value, $"{Down(Low) / 100:0.00} to {Up(High) / 100:0.00}");
    }

    // The ends are rounded outwards, to hundredths, so that the text never claims more than the interval.
    private static double Down(double share) => Math.Floor(Math.Round(share * 100, 9));

    private static double Up(double share) => Math.Ceiling(Math.Round(share * 100, 9));

    private string Text(string value, string ends)
    {
        if (double.IsNaN(Value))
        {
            return ends;
        }

        return Low == High ? value : $"{value} ({ends})";
    }
}

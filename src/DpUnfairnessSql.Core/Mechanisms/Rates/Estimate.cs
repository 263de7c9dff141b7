namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>A figure with its interval.</summary>
internal readonly record struct Estimate(Fraction Value, Fraction Low, Fraction High)
{
    public static Estimate Unknown => default;

    /// <summary>With its ends swapped.</summary>
    public Estimate Reversed => new(Value, High, Low);

    public Estimate Times(Fraction factor) => new(Value * factor, Low * factor, High * factor);

    /// <summary>The larger of two figures, and its range. An unknown one is passed over.</summary>
    public static Estimate Max(Estimate left, Estimate right) => new(
        Fraction.Max(left.Value, right.Value), Fraction.Max(left.Low, right.Low), Fraction.Max(left.High, right.High));

    /// <summary>The smaller of two figures, and its range. An unknown one is passed over.</summary>
    public static Estimate Min(Estimate left, Estimate right) => new(
        Fraction.Min(left.Value, right.Value), Fraction.Min(left.Low, right.Low), Fraction.Min(left.High, right.High));
}

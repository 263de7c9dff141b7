using System.Globalization;
using System.Numerics;

namespace DpUnfairnessSql;

/// <summary>
/// A decimal of any length, so that ten times 0.1 is 1. A double stands for its shortest decimal spelling.
/// </summary>
internal readonly record struct ExactDecimal
{
    // Past the 324 decimals and 309 digits that a double can need.
    private const int MaxExponent = 400;

    private readonly int _decimals;

    public ExactDecimal(BigInteger digits, int decimals)
    {
        for (; decimals < 0; decimals++)
        {
            digits *= 10;
        }

        for (; decimals > 0 && (digits % 10).IsZero; decimals--)
        {
            digits /= 10;
        }

        Numerator = digits;
        _decimals = decimals;
    }

    public static ExactDecimal Zero => default;

    public BigInteger Numerator { get; }

    public BigInteger Denominator => BigInteger.Pow(10, _decimals);

    public static ExactDecimal Of(double finite) => Parse(finite.ToText());

    public static ExactDecimal Parse(string text)
    {
        string[] parts = text.Split(['e', 'E'], 2);
        string mantissa = parts[0];
        int exponent = parts.Length == 2 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        if (exponent is < -MaxExponent or > MaxExponent)
        {
            throw new FormatException($"'{text}' is out of range.");
        }

        int point = mantissa.IndexOf('.');
        string digits = point < 0 ? mantissa : mantissa.Remove(point, 1);
        int decimals = point < 0 ? 0 : digits.Length - point;
        BigInteger numerator =
            BigInteger.Parse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
        return new(numerator, decimals - exponent);
    }

    /// <summary>Whether a number's text is exactly that double's, and does not just round to it.</summary>
    public static bool Spells(string text, double value)
    {
        try
        {
            return Parse(text.Trim()) == Of(value);
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return false;
        }
    }

    public static ExactDecimal operator +(ExactDecimal left, ExactDecimal right)
    {
        int decimals = Math.Max(left._decimals, right._decimals);
        return new(left.DigitsAt(decimals) + right.DigitsAt(decimals), decimals);
    }

    public static ExactDecimal operator -(ExactDecimal left, ExactDecimal right) =>
        left + new ExactDecimal(-right.Numerator, right._decimals);

    public static ExactDecimal operator *(ExactDecimal left, ExactDecimal right) =>
        new(left.Numerator * right.Numerator, left._decimals + right._decimals);

    public static bool operator >(ExactDecimal left, ExactDecimal right) =>
        (left - right).Numerator.Sign > 0;

    public static bool operator <(ExactDecimal left, ExactDecimal right) => right > left;

    public double ToDouble() => double.Parse(ToString(), CultureInfo.InvariantCulture);

    /// <summary>
    /// The nearest double whose spelling is not above this value, so that it can be spent as given.
    /// </summary>
    public double ToDoubleAtMost()
    {
        double nearest = ToDouble();
        return Of(nearest) > this ? Math.BitDecrement(nearest) : nearest;
    }

    public override string ToString()
    {
        string sign = Numerator.Sign < 0 ? "-" : "";
        string digits = BigInteger.Abs(Numerator).ToString(CultureInfo.InvariantCulture);
        string padded = digits.PadLeft(_decimals + 1, '0');
        return sign + padded.Insert(padded.Length - _decimals, ".").TrimEnd('.');
    }

    private BigInteger DigitsAt(int decimals) =>
        Numerator * BigInteger.Pow(10, decimals - _decimals);
}

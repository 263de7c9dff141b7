using System.Numerics;

namespace DpUnfairnessSql;

/// <summary>
/// An exact ratio, so that 60% over 75% is four fifths and not just under. As with doubles, 0/0 is unknown and any
/// other ratio over 0 is infinite.
/// </summary>
internal readonly struct Fraction
{
    private const int SignificandBits = 53;

    private readonly BigInteger _numerator;
    private readonly BigInteger _denominator;

    public Fraction(BigInteger numerator, BigInteger denominator) =>
        (_numerator, _denominator) = denominator.Sign < 0 ? (-numerator, -denominator) : (numerator, denominator);

    public static Fraction Unknown => default;

    public static Fraction Infinity => new(1, 0);

    public bool IsUnknown => _numerator.IsZero && _denominator.IsZero;

    public bool IsZero => _numerator.IsZero && !_denominator.IsZero;

    public static implicit operator Fraction(long whole) => new(whole, 1);

    public static Fraction operator +(Fraction left, Fraction right) => left._denominator == right._denominator
        ? new(left._numerator + right._numerator, left._denominator)
        : new(
            (left._numerator * right._denominator) + (right._numerator * left._denominator),
            left._denominator * right._denominator);

    public static Fraction operator -(Fraction left, Fraction right) =>
        left + new Fraction(-right._numerator, right._denominator);

    public static Fraction operator *(Fraction left, Fraction right) =>
        new(left._numerator * right._numerator, left._denominator * right._denominator);

    public static Fraction operator /(Fraction left, Fraction right) =>
        new(left._numerator * right._denominator, left._denominator * right._numerator);

    /// <summary>False if either is unknown.</summary>
    public static bool operator <(Fraction left, Fraction right) =>
        left._numerator * right._denominator < right._numerator * left._denominator;

    public static bool operator >(Fraction left, Fraction right) => right < left;

    /// <summary>A double stands for its shortest decimal spelling, which is what its caller wrote.</summary>
    public static Fraction Of(double value)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? Unknown : new(Math.Sign(value), 0);
        }

        if (double.IsInteger(value))
        {
            return new(new BigInteger(value), 1);
        }

        var exact = ExactDecimal.Of(value);
        return new(exact.Numerator, exact.Denominator);
    }

    /// <summary>An unknown one is passed over.</summary>
    public static Fraction Max(Fraction left, Fraction right) => left.IsUnknown || left < right ? right : left;

    /// <summary>An unknown one is passed over.</summary>
    public static Fraction Min(Fraction left, Fraction right) => left.IsUnknown || right < left ? right : left;

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        BigInteger size = BigInteger.Abs(_numerator);
        if (_denominator.IsZero || Math.Max(size.GetBitLength(), _denominator.GetBitLength()) <= SignificandBits)
        {
            return (double)_numerator / (double)_denominator;
        }

        // A quotient of 61 or 62 bits, whose last one says if anything was left over, is rounded once and rightly.
        int shift = 61 - (int)(size.GetBitLength() - _denominator.GetBitLength());
        (BigInteger quotient, BigInteger rest) = shift >= 0
            ? BigInteger.DivRem(size << shift, _denominator)
            : BigInteger.DivRem(size, _denominator << -shift);
        long sticky = (long)quotient | (rest.IsZero ? 0L : 1L);
        return _numerator.Sign * Math.ScaleB(sticky, -shift);
    }

    /// <summary>The nearest double that is on the same side of a threshold, or on it only if this is.</summary>
    public double ToDoubleBeside(double threshold)
    {
        double nearest = ToDouble();
        if (nearest != threshold)
        {
            return nearest;
        }

        Fraction exact = Of(threshold);
        return this < exact ? Math.BitDecrement(nearest) : this > exact ? Math.BitIncrement(nearest) : nearest;
    }
}

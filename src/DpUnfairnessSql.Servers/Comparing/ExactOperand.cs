using System.Globalization;
using System.Numerics;

namespace DpUnfairnessSql.Servers.Comparing;

/// <summary>Integers and decimals: whole numbers of steps, each of ten to the minus <paramref name="Scale"/>.</summary>
/// <param name="Sql">The value.</param>
/// <param name="Scale">The digits after the point.</param>
/// <param name="Least">The type's least value, in steps.</param>
/// <param name="Greatest">Its greatest value, in steps.</param>
/// <param name="Write">Makes a constant of a number in plain digits.</param>
internal sealed record ExactOperand(
    string Sql, int Scale, BigInteger Least, BigInteger Greatest, Func<string, string> Write) : OrderedOperand(Sql)
{
    /// <summary>Whether the type also has NaN and the infinities.</summary>
    public bool HasNonFinite { get; init; }

    /// <summary>Makes the constant that <see cref="Operand.Key"/> is compared with.</summary>
    public Func<string, string> WriteKey { get; init; } = Write;

    public static ExactOperand OfInt64(string sql, Func<string, string> write) =>
        new(sql, Scale: 0, long.MinValue, long.MaxValue, write);

    public static ExactOperand OfDecimals(string sql, int precision, int scale, Func<string, string> write)
    {
        BigInteger greatest = BigInteger.Pow(10, precision) - 1;
        return new(sql, scale, -greatest, greatest, write);
    }

    public override bool Fits(string text) => ValueMatch.IsNumber(text);

    public override string? Constant(string text)
    {
        double rough = NumberText.ParseOrNull(text)!.Value;
        if (!double.IsFinite(rough))
        {
            return HasNonFinite ? Write(rough.ToText()) : null;
        }

        (BigInteger steps, bool isExact) = RoundUp(text);
        return isExact && steps >= Least && steps <= Greatest ? WriteKey(Digits(steps)) : null;
    }

    public override string IsAtLeast(string text)
    {
        double rough = NumberText.ParseOrNull(text)!.Value;
        if (!double.IsFinite(rough))
        {
            return rough < 0 ? Always : HasNonFinite ? $"{Sql} >= {Constant(text)}" : Never;
        }

        BigInteger steps = RoundUp(text).Steps;
        return steps < Least ? Always : steps > Greatest ? Never : $"{Sql} >= {Write(Digits(steps))}";
    }

    /// <summary>From the digits themselves, since a double would merge integers above 2^53.</summary>
    private (BigInteger Steps, bool IsExact) RoundUp(string text)
    {
        string[] parts = text.Trim().TrimEnd('\0').Split('e', 'E');
        string fraction = parts[0].Split('.').ElementAtOrDefault(1) ?? "";
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        if (digits.IsZero)
        {
            return (0, true);
        }

        var exponent = BigInteger.Parse(parts.ElementAtOrDefault(1) ?? "0", CultureInfo.InvariantCulture);

        // A shift past all the digits leaves the same result, and a finite double bounds it above.
        int shift = (int)BigInteger.Max(exponent + Scale - fraction.Length, -text.Length);
        if (shift >= 0)
        {
            return (digits * BigInteger.Pow(10, shift), true);
        }

        (BigInteger whole, BigInteger rest) = BigInteger.DivRem(digits, BigInteger.Pow(10, -shift));
        return (rest > 0 ? whole + 1 : whole, rest.IsZero);
    }

    private string Digits(BigInteger steps) => new ExactDecimal(steps, Scale).ToString();
}

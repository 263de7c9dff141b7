using System.Numerics;

namespace DpUnfairnessSql.Noise;

/// <summary>A checked privacy parameter. The noise and the ledger use the same exact decimal.</summary>
internal readonly struct Epsilon
{
    private const double Smallest = 1e-12;

    /// <summary>What the call is charged, before any split. Null for 'inf'.</summary>
    public ExactDecimal? Whole { get; private init; }

    /// <summary>What a result reports as its cost. The noise may be set for less, but never for more.</summary>
    public double Value { get; private init; }

    /// <summary>With <see cref="Denominator"/>, the exact fraction that the noise is set for.</summary>
    private BigInteger Numerator { get; init; }

    private BigInteger Denominator { get; init; }

    /// <summary>That of a call which reads a snapshot. It can release nothing from rows.</summary>
    public static Epsilon Zero { get; } = new() { Whole = ExactDecimal.Zero, Denominator = 1 };

    public bool IsZero => Numerator.IsZero;

    public static Epsilon Of(double? value)
    {
        if (value is null || double.IsNaN(value.Value) || value <= 0)
        {
            string given = value?.ToText() ?? "NULL";
            throw UnfairnessException.InArgument(
                "epsilon", $"must be a positive number or 'inf', not {given}");
        }

        double positive = value.Value;
        if (positive < Smallest)
        {
            throw UnfairnessException.InArgument(
                "epsilon",
                $"{positive.ToText()} is too small to sample useful noise for; the least is 1e-12");
        }

        ExactDecimal? cost = double.IsFinite(positive) ? ExactDecimal.Of(positive) : null;
        return new()
        {
            Whole = cost,
            Value = positive,
            Numerator = cost?.Numerator ?? 1,
            Denominator = cost?.Denominator ?? 0,
        };
    }

    /// <summary>One of that many equal shares.</summary>
    public Epsilon Split(int shares) => Part(1, shares) with { Value = Value / shares };

    /// <summary>A part of this epsilon for one step of a release, which still reports the whole as its cost.</summary>
    public Epsilon Part(int numerator, int denominator) =>
        this with { Numerator = Numerator * numerator, Denominator = Denominator * denominator };

    /// <summary>The same noise, for a charge of at least this much.</summary>
    public Epsilon ChargedAtLeast(double least) =>
        Value >= least ? this : this with { Whole = ExactDecimal.Of(least), Value = least };

    /// <summary>The noise that makes a whole-number statistic of this sensitivity private.</summary>
    public DiscreteLaplace NoiseFor(BigInteger sensitivity) => this switch
    {
        { IsZero: true } => throw new InvalidOperationException("No noise makes rows private for nothing."),
        { Whole: null } => DiscreteLaplace.None,
        _ => new(sensitivity * Denominator, scaleDenominator: Numerator),
    };
}

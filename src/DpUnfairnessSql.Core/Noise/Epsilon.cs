using System.Numerics;

namespace DpUnfairnessSql.Noise;

/// <summary>A checked privacy parameter. The noise and the ledger use the same exact decimal.</summary>
internal readonly struct Epsilon
{
    private const double Smallest = 1e-12;

    private readonly int _shares;

    private Epsilon(ExactDecimal? whole, double value, int shares) => (Whole, Value, _shares) = (whole, value, shares);

    /// <summary>What the call costs, before any split. Null for 'inf'.</summary>
    public ExactDecimal? Whole { get; }

    public double Value { get; }

    public static Epsilon Of(double? value) => value switch
    {
        double.PositiveInfinity => new(null, double.PositiveInfinity, 1),
        >= Smallest and double finite => new(ExactDecimal.Of(finite), finite, 1),
        > 0 and double tiny => throw UnfairnessException.InArgument("epsilon", $"{tiny.Spell()} is too small to sample useful noise for; the least is 1e-12"),
        _ => throw UnfairnessException.InArgument("epsilon", $"must be a positive number or 'inf', not {value?.Spell() ?? "NULL"}"),
    };

    /// <summary>One of that many equal shares.</summary>
    public Epsilon Split(int shares) => new(Whole, Value / shares, _shares * shares);

    /// <summary>The noise that makes a whole-number statistic of this sensitivity private.</summary>
    public DiscreteLaplace NoiseFor(BigInteger sensitivity) =>
        Whole is { } whole ? new(sensitivity * _shares * whole.Denominator, whole.Numerator) : DiscreteLaplace.None;
}

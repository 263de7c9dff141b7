using System.Numerics;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>One protected label in one stratum.</summary>
/// <param name="Stratum">Tells which groups share a stratum. It never decides an order.</param>
/// <param name="Protected">Tells which spellings are one label.</param>
/// <param name="Favored">The people with the favorable outcome.</param>
/// <param name="Others">The people without it.</param>
internal sealed record Group(int Stratum, int Protected, BigInteger Favored, BigInteger Others)
{
    public Label ProtectedLabel { get; init; } = Label.None;

    public Label AdmissibleLabel { get; init; } = Label.None;

    /// <summary>How many noises each count holds: one for each spelling, or snapshot's row, in it.</summary>
    public Draws Draws { get; init; } = Draws.One;

    public BigInteger Total => Favored + Others;

    public Group Plus(Group other) =>
        this with { Favored = Favored + other.Favored, Others = Others + other.Others, Draws = Draws + other.Draws };

    public Group Minus(Group part) =>
        this with { Favored = Favored - part.Favored, Others = Others - part.Others, Draws = Draws - part.Draws };
}

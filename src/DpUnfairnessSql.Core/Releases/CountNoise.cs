using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Releases;

/// <summary>What is publicly known of the noise in some released counts.</summary>
/// <param name="noise">That of one draw.</param>
/// <param name="threshold">The least noisy total that is shown, or null if all are.</param>
internal class CountNoise(DiscreteLaplace noise, BigInteger? threshold)
{
    public DiscreteLaplace Noise => noise;

    public BigInteger? Threshold => threshold;

    /// <summary>For a snapshot's counts: the people in a label that it could have missed. Otherwise null.</summary>
    public double? HiddenInSnapshot { get; private init; }

    public static CountNoise Of(Snapshot snapshot)
    {
        var noise = DiscreteLaplace.OfScale(Snapshot.Unit.ToUnits(snapshot.Noise));
        return new(noise, threshold: null) { HiddenInSnapshot = snapshot.Hidden };
    }
}

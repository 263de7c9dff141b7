using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Releases;

/// <summary>A cell, a group or a segment, with its units. Only a group has a second count.</summary>
internal readonly record struct Bar<TKey>(TKey Key, BigInteger First, BigInteger Second = default)
{
    public BigInteger Total => First + Second;
}

/// <summary>Releases counts of people who each fall under one label, or are shared out among several.</summary>
/// <remarks>
/// Every count takes noise, an empty one too, which covers the bars that both neighbours have. That is all of them if
/// the labels are public. Otherwise a bar that only one has holds one person, and delta covers its reaching the
/// threshold. Where labels are shown, each spelling is a bar of its own, so it must earn its own release.
/// </remarks>
/// <param name="allowance">What it may use up.</param>
/// <param name="people">What a person weighs, and in how many bars.</param>
/// <param name="hasPublicLabels">Whether the bars are all the declared ones, so that each is shown.</param>
/// <param name="counts">How many counts a bar has: 1 or 2.</param>
internal sealed class NoisyHistogram(Allowance allowance, People people, bool hasPublicLabels, int counts = 1)
    : CountNoise(NoiseFor(allowance.Epsilon, people), hasPublicLabels ? null : ThresholdFor(allowance, people, counts))
{
    // A changed person's units leave some counts and enter others.
    public const int Sensitivity = 2;

    public static DiscreteLaplace NoiseFor(Epsilon epsilon, People people) =>
        epsilon.NoiseFor(Sensitivity * people.Units);

    /// <summary>The bars that are shown, with noisy counts, which may be negative.</summary>
    public List<Bar<TKey>> Release<TKey>(IEnumerable<Bar<TKey>> bars) =>
        [.. bars.Select(WithNoise).Where(bar => Threshold is null || bar.Total >= Threshold)];

    private static BigInteger ThresholdFor(Allowance allowance, People people, int counts) =>
        NoiseFor(allowance.Epsilon, people).Threshold(people.Units, allowance.Delta / people.MostCells, counts);

    private Bar<TKey> WithNoise<TKey>(Bar<TKey> bar)
    {
        allowance.Cancellation.ThrowIfCancellationRequested();
        BigInteger first = bar.First + Noise.Sample(allowance.Random);
        return new(bar.Key, first, counts == 1 ? 0 : bar.Second + Noise.Sample(allowance.Random));
    }
}

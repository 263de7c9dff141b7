using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Releases;

/// <summary>The people whom a histogram's shown bars leave out, judged from released figures alone.</summary>
/// <param name="Difference">The released size less the released counts. Noise may make it negative.</param>
/// <param name="Noise">How far noise may have moved that difference, about 95 times in 100.</param>
internal sealed record HiddenPeople(double Difference, double Noise)
{
    private const double Miss = 0.05;

    /// <summary>How far noise may have moved the sum of that many counts.</summary>
    public Func<int, double> NoiseInCounts { get; private init; } = _ => 0;

    /// <summary>Whether more people are missing than noise explains.</summary>
    public bool IsEvident => Difference - Noise >= 1;

    public double Most => Math.Max(0, Difference) + Noise;

    /// <param name="histogram">The release.</param>
    /// <param name="size">That of its table or segment.</param>
    /// <param name="shownUnits">The sum of its shown counts.</param>
    /// <param name="draws">How many noises that sum holds.</param>
    public static HiddenPeople Beside(CountNoise histogram, TableSize size, double shownUnits, int draws)
    {
        People people = size.People;
        double NoiseInCounts(int counts) => people.FromUnits(histogram.Noise.UsualReach(counts));

        double noiseInSize = people.FromUnits(size.Radius?.Invoke(Miss) ?? 0);
        HiddenPeople hidden = histogram.Threshold is null
            ? new(0, 0)
            : new(people.FromUnits(size.Units - shownUnits), double.Hypot(noiseInSize, NoiseInCounts(draws)));
        return hidden with { NoiseInCounts = NoiseInCounts };
    }

    public static HiddenPeople Sum(IReadOnlyList<HiddenPeople> segments) =>
        new(segments.Sum(each => each.Difference), segments.Select(each => each.Noise).Aggregate(0.0, double.Hypot));
}

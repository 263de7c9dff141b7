using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Releases;

/// <summary>A segment whose label and size may leave.</summary>
internal sealed record ShownSegment(Label Label, SegmentPart[] Parts, TableSize Size);

/// <summary>
/// Releases the segments' sizes. Once one spelling of a segment is shown, all its people are measured.
/// </summary>
internal sealed class SegmentRelease(SegmentCells cells, CountPlan plan, Allowance allowance)
{
    // How often noise alone may show an empty segment of undeclared values.
    private const double StrayOthers = 1e-4;

    private readonly NoisyHistogram _sizes = new(allowance, plan.People, plan.HasPublicLabels(plan.Segments));

    public IEnumerable<ShownSegment> Release()
    {
        Bar<SegmentPart>[] parts = [.. cells.Parts().Select(part => new Bar<SegmentPart>(part, cells.UnitsIn(part)))];
        return _sizes.Threshold is BigInteger threshold ? AboveThreshold(parts, threshold) : Declared(parts);
    }

    private IEnumerable<ShownSegment> Declared(Bar<SegmentPart>[] parts)
    {
        // Nobody declared (other), and an empty one would keep every gate from passing.
        BigInteger surelyOccupied = _sizes.Noise.TailStart(StrayOthers);
        return _sizes.Release(parts)
            .Where(noisy => !noisy.Key.Label.HasOther || noisy.Total >= surelyOccupied)
            .Select(noisy => Joined([noisy], [noisy]));
    }

    private IEnumerable<ShownSegment> AboveThreshold(Bar<SegmentPart>[] parts, BigInteger threshold)
    {
        bool isExact = allowance.Epsilon.Whole is null;
        ILookup<int, Bar<SegmentPart>> bySegment = parts.ToLookup(part => part.Key.Number);
        List<ShownSegment> segments = [];
        foreach (var shown in (isExact ? [.. parts] : _sizes.Release(parts)).GroupBy(noisy => noisy.Key.Number))
        {
            IEnumerable<Bar<SegmentPart>> all = bySegment[shown.Key];
            IEnumerable<Bar<SegmentPart>> hidden = all.ExceptBy(shown.Select(noisy => noisy.Key), part => part.Key);
            segments.Add(Joined([.. shown], all, isExact ? null : RareUnits(hidden, threshold)));
        }

        return segments
            .Where(segment => segment.Size.Units >= (double)threshold)
            .OrderBy(segment => segment.Label.Text, StringComparer.Ordinal);
    }

    /// <summary>The noisy units of a shown segment's hidden spellings, or null unless there clearly are some.</summary>
    /// <remarks>
    /// This costs nothing more. Let b be the noise's scale, so that a unit may cost 1/b. The cap is b·ln 20 under the
    /// threshold. A unit that is added to a spelling at or over the cap leaves this sum alone. Under the cap, it
    /// changes the chance of staying hidden, which is at least a half, by at most 1/40b. That costs 1/20b, and leaves
    /// 19/20b.
    /// </remarks>
    private BigInteger? RareUnits(IEnumerable<Bar<SegmentPart>> hidden, BigInteger threshold)
    {
        const int Parts = 20;
        BigInteger cap = BigInteger.Max(0, threshold - _sizes.Noise.Radius(1.0 / Parts) - 1);
        BigInteger units = hidden.Aggregate(BigInteger.Zero, (sum, part) => sum + BigInteger.Min(part.Total, cap));
        DiscreteLaplace noise = NoisyHistogram.NoiseFor(allowance.Epsilon.Part(Parts - 1, Parts), plan.People);
        BigInteger released = units + noise.Sample(allowance.Random);
        return released >= noise.TailStart(StrayOthers) ? released : null;
    }

    /// <summary>Joins spellings that the engine holds equal, which anyone could tell from the spellings.</summary>
    private ShownSegment Joined(Bar<SegmentPart>[] shown, IEnumerable<Bar<SegmentPart>> all, BigInteger? rare = null)
    {
        // The rare spellings count for two draws: their own, and what the cap may have cut.
        int draws = shown.Length + (rare is null ? 0 : 2);
        double Radius(double miss) => draws * (double)_sizes.Noise.LeastRadius(miss / draws);

        Label label = Label.Commonest(shown.Select(noisy => (noisy.Key.Label, (double)noisy.Total)));
        double units = shown.Sum(noisy => (double)noisy.Total) + (double)(rare ?? 0);
        return new(label, [.. all.Select(part => part.Key)], new(units, plan.People, Radius));
    }
}

using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Releases;

/// <summary>A segment whose label and size may leave.</summary>
internal sealed record ShownSegment(string? Label, SegmentPart[] Parts, TableSize Size);

/// <summary>Releases the segments' sizes, and decides from them which segments are shown.</summary>
/// <remarks>
/// A segment that only one neighbour has holds at most one person, and delta covers its reaching the threshold. Each
/// spelling of its name must earn its own release. Once one has, the people of all its spellings are measured.
/// </remarks>
internal sealed class SegmentRelease(SegmentCells cells, CountPlan plan, Allowance allowance)
{
    // A changed person's units leave some segments and enter others.
    private const int Sensitivity = 2;

    // How often noise alone may show an empty segment of undeclared values.
    private const double StrayOthers = 1e-4;

    private readonly DiscreteLaplace _noise = allowance.Epsilon.NoiseFor(Sensitivity * plan.People.Units);

    public IEnumerable<ShownSegment> Release()
    {
        NoisyPart[] parts = [.. cells.Parts().Select(WithNoise)];
        Combinations? declared = plan.CombinationsOf(plan.Segments);
        return declared is null ? AboveThreshold(parts) : Declared(parts, declared);
    }

    private NoisyPart WithNoise(SegmentPart part)
    {
        allowance.Cancellation.ThrowIfCancellationRequested();
        return new(part, cells.UnitsIn(part) + _noise.Sample(allowance.Random));
    }

    private IEnumerable<ShownSegment> Declared(NoisyPart[] parts, Combinations declared)
    {
        // Nobody declared (other), and an empty one would keep every gate from passing.
        BigInteger surelyOccupied = _noise.TailStart(StrayOthers);
        return parts
            .Where(noisy => !declared.HasOther(noisy.Part.Number) || noisy.Units >= surelyOccupied)
            .Select(noisy => Joined([noisy]));
    }

    private IEnumerable<ShownSegment> AboveThreshold(NoisyPart[] parts)
    {
        BigInteger threshold = plan.People.Units + _noise.TailStart(allowance.Delta / plan.People.MostCells);
        bool isExact = allowance.Epsilon.Whole is null;
        List<ShownSegment> shown = [];
        foreach (IGrouping<int, NoisyPart> spellings in parts.GroupBy(noisy => noisy.Part.Number))
        {
            ILookup<bool, NoisyPart> byShown = spellings.ToLookup(noisy => isExact || noisy.Units >= threshold);
            if (byShown.Contains(true))
            {
                BigInteger? rare = isExact ? null : RareUnits(byShown[false], threshold);
                shown.Add(Joined([.. byShown[true]], rare) with { Parts = [.. spellings.Select(noisy => noisy.Part)] });
            }
        }

        return shown
            .Where(segment => segment.Size.Units >= (double)threshold)
            .OrderBy(segment => segment.Label, StringComparer.Ordinal);
    }

    /// <summary>The noisy units of a shown segment's hidden spellings, or null unless there clearly are some.</summary>
    /// <remarks>
    /// This costs nothing more. Let b be the noise's scale, so that a unit may cost 1/b. The cap is b·ln 20 under the
    /// threshold. A unit that is added to a spelling at or over the cap leaves this sum alone. Under the cap, it changes
    /// the chance of staying hidden, which is at least a half, by at most 1/40b. That costs 1/20b, and leaves 19/20b.
    /// </remarks>
    private BigInteger? RareUnits(IEnumerable<NoisyPart> hidden, BigInteger threshold)
    {
        const int Parts = 20;
        BigInteger cap = BigInteger.Max(0, threshold - _noise.Radius(1.0 / Parts) - 1);
        BigInteger units = hidden.Aggregate(BigInteger.Zero, (sum, noisy) => sum + BigInteger.Min(cells.UnitsIn(noisy.Part), cap));
        DiscreteLaplace noise = allowance.Epsilon.Part(Parts - 1, Parts).NoiseFor(Sensitivity * plan.People.Units);
        BigInteger released = units + noise.Sample(allowance.Random);
        return released >= noise.TailStart(StrayOthers) ? released : null;
    }

    /// <summary>Joins spellings that the engine holds equal, which anyone could tell from the spellings.</summary>
    private ShownSegment Joined(NoisyPart[] spellings, BigInteger? rareUnits = null)
    {
        // The rare spellings count for two draws: their own, and what the cap may have cut.
        int draws = spellings.Length + (rareUnits is null ? 0 : 2);
        double Radius(double miss) => draws * (double)_noise.LeastRadius(miss / draws);

        string? label = LabelText.Commonest(spellings.Select(noisy => (noisy.Part.Label, (double)noisy.Units)));
        double units = spellings.Sum(noisy => (double)noisy.Units) + (double)(rareUnits ?? 0);
        var size = new TableSize(units, plan.People, Radius);
        return new(label, [.. spellings.Select(noisy => noisy.Part)], size);
    }

    private sealed record NoisyPart(SegmentPart Part, BigInteger Units);
}

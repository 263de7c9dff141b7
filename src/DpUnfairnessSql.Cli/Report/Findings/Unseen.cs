using DpUnfairnessSql.Cli.Auditing;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Report.Findings;

/// <summary>The people whom the shown counts leave out: the released size, less those counts.</summary>
/// <param name="Difference">That difference, which noise may make negative.</param>
/// <param name="Noise">How far noise may have moved it. It is infinite if no size was released.</param>
internal sealed record Unseen(double Difference, double Noise)
{
    // A sum of noises stays within this many standard deviations about 95 times in 100.
    private const double Deviations = 2;

    // Where the size is private, it takes a fifth of a call's epsilon.
    private const double SizeShare = 0.2;

    /// <summary>Whether more people are missing than noise explains.</summary>
    public bool IsEvident => Difference - Noise >= 1;

    public double Most => Math.Max(0, Difference) + Noise;

    /// <summary>For one segment, or with no segments for the table.</summary>
    public static Unseen In(Audit audit, string? segment, double shown, int counts)
    {
        if (audit.Measures.FirstOrDefault(row => row.Segment == segment) is not MeasureResult measured)
        {
            return new(0, double.PositiveInfinity);
        }

        double inSize = audit.HasPrivateSize ? NoiseAt(audit, audit.Shares!.MeasureEpsilon * SizeShare) : 0;
        return new(measured.RowCount - shown, double.Hypot(inSize, NoiseInCounts(audit, counts)));
    }

    /// <summary>The segments of the measures, and any that only the groups' own release shows.</summary>
    public static IEnumerable<string?> Segments(Audit audit, IEnumerable<string?> ofGroups) =>
        audit.Measures.Select(row => row.Segment).Union(ofGroups).Order(Labels.Order);

    public static double NoiseInCounts(Audit audit, int counts)
    {
        double epsilon = audit.Shares!.CellEpsilon * (audit.HasPrivateSize ? 1 - SizeShare : 1);
        return NoiseAt(audit, epsilon) * Math.Sqrt(counts);
    }

    /// <summary>Says how many people are missing from all the segments, if any may be.</summary>
    public static IEnumerable<string> Sentences(Audit audit, IReadOnlyList<Unseen> segments)
    {
        Unseen[] counted = [.. segments.Where(segment => double.IsFinite(segment.Noise))];
        double noise = Math.Sqrt(counted.Sum(segment => segment.Noise * segment.Noise));
        var all = new Unseen(counted.Sum(segment => segment.Difference), noise);
        string unit = Population.Unit(audit);
        if (all.IsEvident)
        {
            string leeway = noise >= 1 ? $" (give or take {noise:N0})" : "";
            yield return $"About {all.Difference:N0} {unit}{leeway} are not shown, because their counts are too " +
                "small. They could change the picture.";
        }
        else if (all.Most >= 1)
        {
            yield return $"Up to about {all.Most:N0} {unit} may not be shown, and nothing here speaks for them.";
        }

        if (audit.HasSegments && audit.IsPrivate)
        {
            yield return $"A small segment of {Labels.Columns(audit.SegmentColumns)} may be missing altogether, " +
                "and its people cannot be counted.";
        }
    }

    // A count's noise has scale 2/epsilon times the most that a person weighs, and √2 scales is its deviation.
    private static double NoiseAt(Audit audit, double epsilon) =>
        Deviations * Math.Sqrt(2) * 2 * (audit.MaxWeight ?? 1) / epsilon;
}

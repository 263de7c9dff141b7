using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>
/// Each group's share of each outcome in one segment, from released cells. Any of the people not shown may be in
/// any group, so a share is a range: taking a hidden count for zero would give a group one outcome only.
/// </summary>
internal sealed class OutcomeRates
{
    private OutcomeRates(Audit audit, string? segment, CellResult[] cells)
    {
        Segment = segment;
        Cells = cells;
        long everyone = audit.Measures.FirstOrDefault(row => row.Segment == segment)?.RowCount ?? 0;
        NotShown = cells.FirstOrDefault()?.Hidden.Value ?? new(everyone, Noise: 0);
        Outcomes = [.. cells.GroupBy(cell => cell.Outcome).OrderByDescending(Size).Select(outcome => outcome.Key)];
        Groups =
        [
            .. cells.GroupBy(cell => (cell.Admissible, cell.Protected))
                .OrderByDescending(Size)
                .Select(group => group.ToArray()),
        ];
    }

    public string? Segment { get; }

    /// <summary>The ones that deviate most come first.</summary>
    public IReadOnlyList<CellResult> Cells { get; }

    public HiddenPeople NotShown { get; }

    /// <summary>The commonest come first.</summary>
    public IReadOnlyList<string?> Outcomes { get; }

    /// <summary>Each group's cells. The largest come first.</summary>
    public IReadOnlyList<CellResult[]> Groups { get; }

    /// <summary>Whether nothing points to a hidden count, which would move every expected count.</summary>
    public bool LooksComplete => Outcomes.Count > 1
        && Cells.Count == Outcomes.Count * Groups.Count
        && !NotShown.IsEvident;

    public static IEnumerable<OutcomeRates> OfSegments(Audit audit, Criterion criterion)
    {
        ILookup<string?, CellResult> bySegment = audit.Cells![criterion].ToLookup(cell => cell.Segment);
        return audit.Measures.Select(row => row.Segment)
            .Union(bySegment.Select(cells => cells.Key))
            .Order(Labels.Order)
            .Select(segment => new OutcomeRates(audit, segment, [.. bySegment[segment]]));
    }

    public static long Size(IEnumerable<CellResult> cells) => cells.Sum(cell => cell.Observed);

    public Interval Share(CellResult[] group, string? outcome)
    {
        CellResult? cell = Array.Find(group, cell => cell.Outcome == outcome);
        double own = cell?.Observed ?? 0;
        double others = Size(group) - own;
        double noiseInOwn = cell is null ? NotShown.Most : NotShown.NoiseInCounts(1);
        double noiseInOthers = NotShown.NoiseInCounts(cell is null ? group.Length : group.Length - 1);
        double fewest = Math.Max(0, own - noiseInOwn);
        double most = own + noiseInOwn;
        double low = fewest / (fewest + others + noiseInOthers + NotShown.Most);
        double high = most / (most + Math.Max(0, others - noiseInOthers));

        // An empty group, or one with no bound on its hidden counts, may have any share.
        return new(low == high ? low : double.NaN, double.IsNaN(low) ? 0 : low, double.IsNaN(high) ? 1 : high);
    }
}

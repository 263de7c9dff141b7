using DpUnfairnessSql.Cli.Auditing;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Report.Findings;

/// <summary>One criterion's groups, each set against the four-fifths line.</summary>
internal sealed class Comparison
{
    public Comparison(Audit audit, Criterion criterion)
    {
        Audit = audit;
        Criterion = criterion;
        IEnumerable<GroupRateResult> released = audit.Rates![criterion];
        Groups =
        [
            .. released
                .GroupBy(row => (row.Segment, row.Admissible))
                .SelectMany(Rated)
                .Where(group => !IsLeftover(group))
                .OrderBy(group => group.Standing)
                .ThenBy(group => group.HasRatio ? group.Row.Ratio : 0),
        ];
        BySegment = Groups.ToLookup(group => group.Row.Segment);
        Segments = [.. Unseen.Segments(audit, released.Select(row => row.Segment))];
        NotShown = [.. Segments.Select(UnseenIn)];
    }

    public Audit Audit { get; }

    public Criterion Criterion { get; }

    /// <summary>The worst treated come first.</summary>
    public IReadOnlyList<RatedGroup> Groups { get; }

    public ILookup<string?, RatedGroup> BySegment { get; }

    public IReadOnlyList<string?> Segments { get; }

    public IReadOnlyList<Unseen> NotShown { get; }

    /// <summary>The groups' columns that have no declared labels. With none, every group is shown.</summary>
    public IReadOnlyList<string> Undeclared =>
        [.. Criterion.Protected.Concat(Criterion.Admissible).Except(Audit.DeclaredColumns, SqlText.NameComparer)];

    /// <summary>The good outcome in words, as in: hired “yes”.</summary>
    public string Favored => Labels.Named(Criterion.Outcome, string.Join(", ", Audit.Favorable));

    /// <summary>The headings over <see cref="Cells"/>. The first is over words.</summary>
    public string[] Headings
    {
        get
        {
            string segment = Audit.HasSegments ? $"{Labels.Columns(Audit.SegmentColumns)}: " : "";
            string size = Population.Unit(Audit);
            return [segment + Labels.GroupHeading(Criterion), size, "selection rate", "impact ratio", "reading"];
        }
    }

    public string LabelOf(RatedGroup group)
    {
        string label = Labels.Group(Criterion, group.Row.Protected, group.Row.Admissible);
        return Audit.HasSegments ? $"{Labels.Show(group.Row.Segment)}: {label}" : label;
    }

    public string[] Cells(RatedGroup group) =>
    [
        LabelOf(group),
        $"{group.Row.People:N0}",
        group.Row.People == 0 ? "none" : group.Rate.AsPercent(),
        group.HasRatio ? group.Ratio.AsRatio(RatedGroup.FourFifths) : "unknown",
        group.Reading,
    ];

    private static IEnumerable<RatedGroup> Rated(IEnumerable<GroupRateResult> stratum)
    {
        GroupRateResult[] bestTwo = [.. stratum.Where(row => row.Compared).OrderByDescending(row => row.Rate).Take(2)];
        return stratum.Select(row => new RatedGroup(row, Array.Find(bestTwo, best => !ReferenceEquals(best, row))));
    }

    // Declared labels always bring an (other), which is mostly empty. Whoever is in a small one counts as not shown.
    private static bool IsLeftover(RatedGroup group) => group.Standing == Standing.TooSmall
        && $"{group.Row.Protected} {group.Row.Admissible}".Contains("(other)", StringComparison.Ordinal);

    private Unseen UnseenIn(string? segment)
    {
        RatedGroup[] groups = [.. BySegment[segment]];
        if (Undeclared.Count == 0 && groups.Length > 0)
        {
            return new(Difference: 0, Noise: 0);
        }

        return Unseen.In(Audit, segment, groups.Sum(group => group.Row.People), counts: 2 * groups.Length);
    }
}

using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>One criterion's groups, each set against the line of a rule.</summary>
internal sealed class Comparison
{
    public Comparison(Audit audit, Criterion criterion)
    {
        Audit = audit;
        Criterion = criterion;
        Words = new(audit, criterion);
        ILookup<string?, GroupRateResult> released = audit.Rates![criterion].ToLookup(row => row.Segment);
        RateTable? TableOf(string? segment) => released[segment].FirstOrDefault()?.Table.Value;

        GroupReading[] shown =
        [
            .. released
                .SelectMany(rows => rows.Zip(TableOf(rows.Key)!.ForVerdict))
                .Select(pair => new GroupReading(pair.First, pair.Second, Line))
                .Where(group => !IsLeftover(group)),
        ];
        var luck = new Luck(audit, shown);
        Groups =
        [
            .. shown
                .Select(group => group with
                {
                    MayBeLuck = group.Verdict == Verdict.Fail && luck.CouldExplain(group.Rated),
                })
                .OrderBy(group => group.Standing)
                .ThenBy(group => group.MayBeLuck)
                .ThenBy(group => group.HasRatio ? group.Row.Ratio : 0),
        ];
        BySegment = Groups.ToLookup(group => group.Row.Segment);
        Segments = [.. Unseen.Segments(audit, released.Select(rows => rows.Key))];
        NotShown = [.. Segments.Select(segment => TableOf(segment)?.Hidden ?? Unseen.Everyone(audit, segment))];
        Gates = Segments.ToLookup(segment => segment, segment => Judge(TableOf(segment)));
    }

    public Audit Audit { get; }

    public Criterion Criterion { get; }

    public RateWords Words { get; }

    /// <summary>The ratio under which a group is flagged.</summary>
    public double Line => Words.Rule.Threshold;

    /// <summary>The worst treated come first.</summary>
    public IReadOnlyList<GroupReading> Groups { get; }

    public ILookup<string?, GroupReading> BySegment { get; }

    public IReadOnlyList<string?> Segments { get; }

    public IReadOnlyList<HiddenPeople> NotShown { get; }

    /// <summary>What a gate at that line makes of each segment's release.</summary>
    public ILookup<string?, GateResult> Gates { get; }

    public Verdict Verdict => VerdictRule.Overall(Gates.Select(segment => segment.Single().Verdict));

    /// <summary>The groups' columns that have no declared labels. With none, every group is shown.</summary>
    public IReadOnlyList<string> Undeclared =>
        [.. Criterion.Columns.Except([.. Criterion.Outcome, .. Audit.Call.Options.Labels?.Keys ?? []], Names.Comparer)];

    /// <summary>The headings over <see cref="Cells"/>. The first is over words.</summary>
    public string[] Headings
    {
        get
        {
            string segment = Audit.HasSegments ? $"{Labels.Columns(Audit.SegmentColumns)}: " : "";
            string size = Population.Unit(Audit);
            return [segment + Labels.GroupHeading(Criterion), size, Words.Figure, "impact ratio", "reading"];
        }
    }

    public string LabelOf(GroupReading group)
    {
        string label = Labels.Group(Criterion, group.Row.Protected, group.Row.Admissible);
        return Audit.HasSegments ? $"{Labels.Show(group.Row.Segment)}: {label}" : label;
    }

    public string[] Cells(GroupReading group) =>
    [
        LabelOf(group),
        $"{group.Row.People:N0}",
        group.Row.People == 0 ? "none" : FigureOf(group),
        group.HasRatio ? group.Ratio.AsRatio(Line) : "unknown",
        group.Reading,
    ];

    private string FigureOf(GroupReading group) => Words.IsAmount ? group.Rate.AsAmount() : group.Rate.AsPercent();

    private GateResult Judge(RateTable? rates) => rates is null
        ? new() { Value = double.NaN, CiHigh = double.PositiveInfinity }
        : VerdictRule.Judge(rates, RateMeasure.Ratio, Line);

    // Declared labels always bring an (other), which is mostly empty. Whoever is in a small one counts as not shown.
    private static bool IsLeftover(GroupReading group) => group.Standing == Standing.Unknown
        ? group.Row.People < 1
        : group.Rated.IsLeftover && group.Verdict != Verdict.Fail;
}

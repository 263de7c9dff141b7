using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>One criterion's released groups, each set against a line. An audit and a gate both give one.</summary>
internal sealed class Comparison
{
    private Comparison(RateWords words, IReadOnlyList<GateResult> gates, bool isPrivate, bool weighsLuck)
    {
        (Words, Gates, IsPrivate) = (words, gates, isPrivate);
        GroupReading[] shown = [.. gates.SelectMany(ReadingsOf).Where(group => !IsLeftover(group))];
        Luck? luck = weighsLuck ? new(words.Call.Options, shown) : null;

        // Of amounts and weights only the cap is known, and a spread that wide would excuse almost any gap.
        bool knowsSpread = words.Call.Options is { MaxValue: null, MaxWeight: null };
        GroupReading Weighed(GroupReading group) =>
            luck is not null && group.Own.Verdict == Verdict.Fail && luck.CouldExplain(group)
                ? group with { MayBeLuck = knowsSpread, HasUnknownLuck = !knowsSpread }
                : group;
        double Fairness(GroupReading group) => words.IsRatio ? group.Own.Value : -group.Own.Value;

        Groups =
        [
            .. shown
                .Select(Weighed)
                .OrderBy(group => group.Standing)
                .ThenBy(group => group.MayBeLuck)
                .ThenBy(group => group.Rated.IsJudged ? Fairness(group) : 0),
        ];
    }

    public RateWords Words { get; }

    /// <summary>The verdict on each segment's release.</summary>
    public IReadOnlyList<GateResult> Gates { get; }

    public bool IsPrivate { get; }

    /// <summary>Whether no figure has an interval.</summary>
    public bool IsExact => !IsPrivate && Words.Call.Options.Sampling is not true;

    public bool HasSegments => Words.Prose.SegmentColumns.Count > 0;

    /// <summary>The worst treated come first.</summary>
    public IReadOnlyList<GroupReading> Groups { get; }

    /// <summary>The worst treated of those that were set beside another.</summary>
    public GroupReading? Worst => Groups.FirstOrDefault(group => group.Rated is { IsJudged: true, Peer: not null });

    public IReadOnlyList<HiddenPeople> NotShown =>
        [.. Gates.Select(gate => gate.Judgement?.Rates?.Hidden ?? new(gate.RowCount, Noise: 0))];

    public Verdict Verdict =>
        Worst is { MayBeLuck: true } ? Verdict.Inconclusive : VerdictRule.Overall(Gates.Select(gate => gate.Verdict));

    /// <summary>Whether some people were too few, or too alone, to be judged.</summary>
    public bool LeavesPeopleOut => With(Standing.TooSmall, Standing.Alone).Length > 0
        || NotShown.Any(unseen => unseen.IsEvident);

    /// <summary>The groups' columns that have no declared labels. With none, every group is shown.</summary>
    public IReadOnlyList<string> Undeclared =>
    [
        .. Words.Criterion.Columns.Except(
            [.. Words.Criterion.Outcome, .. Words.Call.Options.Labels?.Keys ?? []], Names.Comparer),
    ];

    /// <summary>An audit's comparisons: one for each criterion, and then those of its error rates.</summary>
    public static IEnumerable<Comparison> Of(Audit audit) => audit.Rates is null
        ? []
        : audit.Criteria.Select(criterion => Of(audit, criterion))
            .Concat(audit.ErrorRates.Select(check => Of(check, audit.IsPrivate, weighsLuck: true)));

    /// <summary>The groups that a gate on rates released.</summary>
    public static Comparison Of(AskedCheck check, bool isPrivate, bool weighsLuck)
    {
        IReadOnlyList<GateResult> results = check.Result.Results;
        double line = results.Count > 0 ? results[0].Threshold : check.Call.Rule!.Threshold;
        RateMeasure measure = RateMeasure.Find(check.Call.Options.Measure!)!;
        return new(new(check.Call, check.Call.Criteria[0], measure, line), results, isPrivate, weighsLuck);
    }

    public GroupReading[] With(params Standing[] standings) =>
        [.. Groups.Where(group => standings.Contains(group.Standing))];

    private static Comparison Of(Audit audit, Criterion criterion)
    {
        var words = RateWords.ByUsualRule(audit.Call, criterion);
        GateResult Judged(GroupRateResult any) => VerdictRule.Judge(any.Table.Value!, words.Measure, words.Line) with
        {
            Segment = any.Segment,
            SegmentLabel = any.SegmentLabel,
        };

        // A segment that only the measures show has had nobody judged.
        GateResult Unjudged(MeasureResult row) => new(row, words.Line)
        {
            Measure = words.Measure.Name,
            Value = double.NaN,
            CiLow = 0,
            CiHigh = 1,
        };

        IEnumerable<GateResult> gates = audit.Rates![criterion].DistinctBy(row => row.Segment).Select(Judged)
            .UnionBy(audit.Measures.Select(Unjudged), gate => gate.Segment)
            .OrderBy(gate => gate.Segment, Labels.Order);
        return new(words, [.. gates], audit.IsPrivate, weighsLuck: true);
    }

    private IEnumerable<GroupReading> ReadingsOf(GateResult gate) => gate.Judgement?.Rates is RateTable rates
        ? rates.Groups.Zip(rates.ForVerdict, (group, rated) => new GroupReading(gate, rates.RowOf(group), rated, Words))
        : [];

    // Declared labels always bring an (other), and a group for the unknown. Both are mostly empty, or mostly noise.
    private bool IsLeftover(GroupReading group) => group switch
    {
        { Rated: { IsUnknown: false, IsLeftover: false } } => false,
        _ when !IsPrivate => group.Row.People == 0,
        { Rated.IsUnknown: true } => group.Row.People < 1,
        _ => group.Own.Verdict != Verdict.Fail,
    };
}

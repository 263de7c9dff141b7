using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>What a search for the worst-treated groups found.</summary>
internal sealed class WorstFinding(Audit audit, IReadOnlyList<GroupRateResult> groups)
{
    public const string Nobody =
        "The search names nobody: no group is treated worse than everybody else by more than noise and chance explain.";

    private const string Title = "The worst-treated groups";

    private readonly string[] _columns = WorstSearch.ColumnsOf(audit.Call);

    public RateWords Words { get; } = RateWords.ByUsualRule(audit.Call, audit.Criteria[0]);

    public IReadOnlyList<GroupRateResult> Groups => groups;

    public Finding Finding => groups.Count == 0 ? OfNobody() : Naming(groups[0]);

    public TextTable Table
    {
        get
        {
            Entry[] Row(GroupRateResult group) =>
                [LabelOf(group), $"{group.People:N0}", $"{group.Favored:N0}", RateOf(group), RatioOf(group)];

            string[] headings = ["group", .. GroupTable.CountHeadings(Words), Words.Figure, "ratio to everybody else"];
            return new(headings, [.. groups.Select(Row)], [0]);
        }
    }

    private string Scope
    {
        get
        {
            string[] ignored = [.. audit.Criteria.SelectMany(each => each.Admissible).Distinct()];
            string strata = ignored.Length > 0 ? $", whatever their {Prose.Columns(ignored)}" : "";
            string reach = FindsLabels ? " For privacy, it could judge only large groups." : "";
            return $"The search set groups by {Prose.Columns(_columns)}, alone and combined, " +
                $"beside everybody else{strata}.{reach}";
        }
    }

    // Finding labels with noise can raise the least size that is judged to a thousand people or more.
    private bool FindsLabels => audit is { IsPrivate: true, ReadsSnapshot: false, Snapshot: null }
        && _columns.Except(audit.Call.Options.Labels?.Keys ?? [], Names.Comparer).Any();

    private string Advice =>
        FindsLabels ? "Next: give --labels for each column, so that smaller groups are judged." : "";

    /// <summary>Null unless the audit searched.</summary>
    public static WorstFinding? Of(Audit audit) => audit.Worst is null ? null : new(audit, audit.Worst);

    public static string LabelOf(GroupRateResult group) => Prose.WithoutBrackets(group.Protected!);

    public double RateOfRest(GroupRateResult group) =>
        Words.IsAdverse ? group.Rate - group.Gap : group.Rate + group.Gap;

    private static Entry RateOf(GroupRateResult group) =>
        new Interval(group.Rate, group.RateLow, group.RateHigh).AsPercent();

    private Entry RatioOf(GroupRateResult group) =>
        new Interval(group.Ratio, group.RatioLow, group.RatioHigh).AsRatio(Words.Line);

    private Finding OfNobody() => new(Title, Verdict.Quiet, Nobody)
    {
        Caveats = [$"{Scope} That does not show that all are treated alike: a harm to a small group can be missed."],
        Advice = Advice,
    };

    private Finding Naming(GroupRateResult worst)
    {
        string headline = $"The worst-treated group is “{LabelOf(worst)}”: they get {Words.Less} than everybody else.";
        string selection = "It names only those that are worse off than noise and chance explain, and they may " +
            $"overlap. No group of under {worst.MinPeople:N0} {Words.Unit} was judged.";
        Entry rest = Interval.Exactly(RateOfRest(worst)).AsPercent();
        return new(Title, Verdict.Fail, headline)
        {
            Size = $"Their {Words.Figure} is {RateOf(worst)}, against {(audit.IsPrivate ? "about " : "")}{rest}.",
            Caveats = [$"{Scope} {selection}"],
            Advice = Advice,
            KeyFigure = $"ratio {RatioOf(worst).Text} for {LabelOf(worst)}",
            Leeway = worst.Ratio / Words.Line,
        };
    }
}

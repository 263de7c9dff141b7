using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>What a search for the worst-treated groups found, for the terminal and the page.</summary>
internal sealed class WorstFinding(Audit audit, IReadOnlyList<GroupRateResult> groups)
{
    public const string Nobody =
        "The search names nobody: no group is treated worse than everybody else by more than noise and chance explain.";

    private readonly RateWords _words = new(audit, audit.Criteria[0]);

    public string Headline => groups.Count == 0
        ? Nobody
        : $"The search's worst-treated group is “{groups[0].Protected}”: they get {_words.Less} than everybody else.";

    public string Explanation
    {
        get
        {
            string columns = Labels.Columns(WorstSearch.ColumnsOf(audit.Call));
            string strata = audit.Criteria.Any(each => each.IsConditional) ? ", ignoring the columns after “|”" : "";
            string meaning = groups.Count == 0
                ? "That does not show that all are treated alike: a harm to a small group can be missed."
                : "It names only those that are worse off than noise and chance explain, the surest low ratio " +
                    "first. The intervals hold for all groups at once, and the groups may overlap.";
            return $"It set groups by {columns}, alone and combined, beside everybody else{strata}. {meaning}{Reach}";
        }
    }

    public string[] Headings => ["group", Population.Unit(audit), _words.Figure, "ratio to everybody else"];

    public IReadOnlyList<string[]> Rows => [.. groups.Select(Cells)];

    // Finding labels with noise can raise the least size that is judged to a thousand people or more.
    private string Reach
    {
        get
        {
            string unit = Population.Unit(audit);
            string least = groups.Count == 0 ? "" : $" No group of under {groups[0].MinPeople:N0} {unit} was judged.";
            IEnumerable<string> declared = audit.Call.Options.Labels?.Keys ?? [];
            bool findsLabels = audit is { IsPrivate: true, ReadsSnapshot: false, Snapshot: null }
                && WorstSearch.ColumnsOf(audit.Call).Except(declared, Names.Comparer).Any();
            return findsLabels ? $"{least} Without --labels for each column, it can judge only large groups." : least;
        }
    }

    /// <summary>Null unless the audit searched.</summary>
    public static WorstFinding? Of(Audit audit) => audit.Worst is null ? null : new(audit, audit.Worst);

    private string[] Cells(GroupRateResult group) =>
    [
        group.Protected!,
        $"{group.People:N0}",
        new Interval(group.Rate, group.RateLow, group.RateHigh).AsPercent(),
        new Interval(group.Ratio, group.RatioLow, group.RatioHigh).AsRatio(_words.Rule.Threshold),
    ];
}

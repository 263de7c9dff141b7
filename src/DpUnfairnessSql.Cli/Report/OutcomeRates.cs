namespace DpUnfairnessSql.Cli.Report;

/// <summary>Each group's mix of outcomes, from released cells, cut down to what a chart can show.</summary>
internal sealed class OutcomeRates
{
    private const int MaxGroups = 24;
    private const int MaxOutcomes = 10;

    private readonly HashSet<(string?, string?)> _incomplete;

    public OutcomeRates(CriterionCells released)
    {
        string?[] outcomes = [.. released.Cells.GroupBy(cell => cell.Outcome).OrderByDescending(Size).ThenBy(same => same.Key, StringComparer.Ordinal).Select(same => same.Key)];
        string?[] shown = [.. outcomes.Take(outcomes.Length > MaxOutcomes ? MaxOutcomes - 1 : MaxOutcomes).Order(Labels.Order)];
        Outcomes = [.. shown.Select(Labels.Show), .. shown.Length < outcomes.Length ? ["(all others)"] : Array.Empty<string>()];

        IGrouping<(string? Admissible, string? Protected), CellResult>[] groups = [.. released.Cells.GroupBy(cell => (cell.Admissible, cell.Protected))];
        _incomplete = [.. groups.Where(group => group.Count() < outcomes.Length).Select(group => group.Key)];
        GroupsLeftOut = Math.Max(0, groups.Length - MaxGroups);
        Groups =
        [
            .. groups.OrderByDescending(Size).Take(MaxGroups).OrderBy(group => group.Key.Admissible, Labels.Order).ThenBy(group => group.Key.Protected, Labels.Order)
                .Select(group => new Group(Labels.GroupOf(group.First(), released.Criterion), Mix(group, shown), Math.Max(0, outcomes.Length - group.Count()) * (released.Threshold - 1))),
        ];
    }

    public IReadOnlyList<string> Outcomes { get; }

    public IReadOnlyList<Group> Groups { get; }

    public int GroupsLeftOut { get; }

    public bool HasHiddenOutcome(CellResult cell) => _incomplete.Contains((cell.Admissible, cell.Protected));

    private static long Size(IEnumerable<CellResult> cells) => cells.Sum(cell => cell.Observed);

    private long?[] Mix(IEnumerable<CellResult> group, string?[] shown)
    {
        long?[] counts = new long?[Outcomes.Count];
        foreach (CellResult cell in group)
        {
            int outcome = Array.IndexOf(shown, cell.Outcome) is >= 0 and int found ? found : shown.Length;
            counts[outcome] = (counts[outcome] ?? 0) + cell.Observed;
        }

        return counts;
    }

    /// <summary>
    /// A null count was not released, and may be anything under the threshold. So a group with one has a range for each
    /// rate: taking it for zero would show a small group as having one outcome only.
    /// </summary>
    public sealed record Group(string Label, IReadOnlyList<long?> Counts, double MostHidden)
    {
        public long Size => Counts.Sum() ?? 0;

        public double LeastShare(double count) => count / (Size + MostHidden);

        public string RateText(long? count) => (count, MostHidden) switch
        {
            (null, _) => "hidden",
            (long shown, 0) => $"{100.0 * shown / Size:0.0}%",
            (long shown, _) => $"{100 * LeastShare(shown):0} to {100.0 * shown / Size:0}%",
        };
    }
}

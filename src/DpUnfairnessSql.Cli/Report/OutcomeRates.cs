namespace DpUnfairnessSql.Cli.Report;

/// <summary>Each group's mix of outcomes, from released cells, cut down to what a chart can show.</summary>
internal sealed class OutcomeRates
{
    private const int MaxGroups = 24;
    private const int MaxOutcomes = 10;

    public OutcomeRates(CriterionCells released)
    {
        string?[] outcomes = [.. released.Cells.GroupBy(cell => cell.Outcome).OrderByDescending(Size).ThenBy(same => same.Key, StringComparer.Ordinal).Select(same => same.Key)];
        string?[] shown = [.. outcomes.Take(outcomes.Length > MaxOutcomes ? MaxOutcomes - 1 : MaxOutcomes).Order(Labels.Order)];
        Outcomes = [.. shown.Select(Labels.Show), .. shown.Length < outcomes.Length ? ["(all others)"] : Array.Empty<string>()];

        IGrouping<(string? Admissible, string? Protected), CellResult>[] groups = [.. released.Cells.GroupBy(cell => (cell.Admissible, cell.Protected))];
        GroupsLeftOut = Math.Max(0, groups.Length - MaxGroups);
        Groups =
        [
            .. groups.OrderByDescending(Size).Take(MaxGroups).OrderBy(group => group.Key.Admissible, Labels.Order).ThenBy(group => group.Key.Protected, Labels.Order)
                .Select(group => new Group(Labels.GroupOf(group.First(), released.Criterion), Size(group), Mix(group, shown))),
        ];
    }

    public IReadOnlyList<string> Outcomes { get; }

    public IReadOnlyList<Group> Groups { get; }

    public int GroupsLeftOut { get; }

    private static long Size(IEnumerable<CellResult> cells) => cells.Sum(cell => cell.Observed);

    private double?[] Mix(IEnumerable<CellResult> group, string?[] shown)
    {
        double?[] rates = new double?[Outcomes.Count];
        foreach (CellResult cell in group)
        {
            int outcome = Array.IndexOf(shown, cell.Outcome) is >= 0 and int found ? found : shown.Length;
            rates[outcome] = (rates[outcome] ?? 0) + cell.OutcomeRate;
        }

        return rates;
    }

    /// <summary>A null rate is a cell that was not released.</summary>
    public sealed record Group(string Label, long Size, IReadOnlyList<double?> Rates);
}

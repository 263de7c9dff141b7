using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Mechanisms.Reweighing;

/// <summary>One stratum's weights, after Kamiran and Calders: a cell's expected count over its observed one.</summary>
/// <param name="clear">Its released cells that noise cannot have made. The rest add nothing to a total.</param>
internal sealed class StratumWeights(IReadOnlyList<Cell> clear)
{
    private readonly HashSet<Cell> _clear = [.. clear];
    private readonly Dictionary<int, Total> _groups = Totals(clear, cell => cell.Protected);
    private readonly Dictionary<int, Total> _outcomes = Totals(clear, cell => cell.Outcome);
    private readonly double _units = clear.Sum(cell => (double)cell.Count);

    /// <summary>NaN where it is unknown.</summary>
    public double Of(Cell cell)
    {
        // With one group or one outcome every weight would be 1, as if the stratum were known to be fair.
        if (!_clear.Contains(cell) || _groups.Count < 2 || _outcomes.Count < 2)
        {
            return double.NaN;
        }

        // No weights even out a group that may lack an outcome, and its size is not known either.
        Total group = _groups[cell.Protected];
        double expected = group.Units * _outcomes[cell.Outcome].Units / _units;
        return group.Cells == _outcomes.Count ? expected / cell.Count : double.NaN;
    }

    private static Dictionary<int, Total> Totals(IEnumerable<Cell> cells, Func<Cell, int> label) => cells
        .AggregateBy(label, default(Total), (total, cell) => new(total.Cells + 1, total.Units + cell.Count))
        .ToDictionary();

    private readonly record struct Total(int Cells, double Units);
}

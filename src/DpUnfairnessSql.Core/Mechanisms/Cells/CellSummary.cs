using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Cells;

/// <summary>
/// Turns released cells into rows, and sees nothing else. Label numbers serve only to tell which released spellings
/// are equal, which anyone could tell from the spellings; they never decide an order.
/// </summary>
internal sealed class CellSummary
{
    // A rate is withheld if hidden counts could move it by more than this.
    private const double MostMove = 0.05;

    // No table comes near this, but the noise of many cells at a tiny epsilon could overflow a total.
    private const long MostTotal = long.MaxValue / 2;

    private readonly IReadOnlyList<LabelledCell> _released;
    private readonly HiddenPeople _hidden;
    private readonly Dictionary<(int Stratum, int Protected), int> _outcomesShown;
    private readonly double _mostInHiddenCell;
    private readonly int? _publicOutcomes;
    private readonly TableSize _size;
    private readonly Dictionary<int, Label> _protectedLabels;
    private readonly Dictionary<int, Label> _outcomeLabels;
    private readonly Dictionary<int, Label> _stratumLabels;
    private readonly Dictionary<int, long> _stratumTotals;
    private readonly Dictionary<(int Stratum, int Protected), long> _groupTotals;
    private readonly Dictionary<(int Stratum, int Outcome), long> _outcomeTotals;

    public CellSummary(
        IReadOnlyList<LabelledCell> released, TableSize size, NoisyHistogram histogram, int? publicOutcomes)
    {
        _hidden =
            HiddenPeople.Beside(histogram, size, released.Sum(labelled => (double)labelled.Cell.Count), released.Count);
        _mostInHiddenCell = size.People.FromUnits((double)(histogram.Threshold - 1 ?? 0));
        _publicOutcomes = publicOutcomes;
        _released = released;
        _size = size;
        _protectedLabels = Labels(cell => cell.Protected, labelled => labelled.Protected);
        _outcomeLabels = Labels(cell => cell.Outcome, labelled => labelled.Outcome);
        _stratumLabels = Labels(cell => cell.Stratum, labelled => labelled.Admissible);
        _stratumTotals = Totals(cell => cell.Stratum);
        _groupTotals = Totals(cell => (cell.Stratum, cell.Protected));
        _outcomeTotals = Totals(cell => (cell.Stratum, cell.Outcome));
        _outcomesShown = released
            .Select(labelled => labelled.Cell with { Count = 0 })
            .Distinct()
            .CountBy(cell => (cell.Stratum, cell.Protected))
            .ToDictionary();
    }

    public IEnumerable<CellResult> MostDeviantFirst()
    {
        Dictionary<Cell, long> acrossSpellings = Totals(cell => cell with { Count = 0 });
        return acrossSpellings
            .Select(merged => Row(merged.Key, merged.Value))
            .OrderByDescending(row => Math.Abs(row.Contribution))
            .ThenBy(row => row.Admissible, StringComparer.Ordinal)
            .ThenBy(row => row.Protected, StringComparer.Ordinal)
            .ThenBy(row => row.Outcome, StringComparer.Ordinal)
            .ThenBy(row => (row.Observed, row.Expected, row.OutcomeRate));
    }

    private static Label CommonestSpelling(IEnumerable<LabelledCell> cells, Func<LabelledCell, Label> spelling) =>
        Label.Commonest(cells.Select(labelled => (spelling(labelled), (double)labelled.Cell.Count)));

    private CellResult Row(Cell cell, long observed)
    {
        // A declared stratum may be empty, and then so are its cells.
        long inStratum = Math.Max(1, _stratumTotals[cell.Stratum]);
        long inGroup = _groupTotals[(cell.Stratum, cell.Protected)];
        long withOutcome = _outcomeTotals[(cell.Stratum, cell.Outcome)];
        Int128 scaledExpected = Math.BigMul(inGroup, withOutcome);
        Int128 scaledResidual = Math.BigMul(observed, inStratum) - scaledExpected;
        return new CellResult
        {
            Protected = _protectedLabels[cell.Protected].Text,
            Outcome = _outcomeLabels[cell.Outcome].Text,
            OutcomeLabel = new(_outcomeLabels[cell.Outcome]),
            Hidden = new(_hidden),
            Admissible = _stratumLabels[cell.Stratum].Text,
            Observed = long.CreateSaturating(Math.Round(_size.People.FromUnits(observed))),
            Expected = _size.People.FromUnits((double)scaledExpected / inStratum),
            OutcomeRate = RateIfSure(cell, observed, inGroup),
            Contribution = (double)scaledResidual / inStratum / _size.Divisor,
        };
    }

    private double RateIfSure(Cell cell, long observed, long inGroup)
    {
        double hidden = _size.People.ToUnits(HiddenInGroupShowing(_outcomesShown[(cell.Stratum, cell.Protected)]));
        double rate = (double)observed / inGroup;
        double leastRate = observed / (inGroup + hidden);
        return rate - leastRate > MostMove ? double.NaN : rate;
    }

    /// <summary>The most people that a group may have in its hidden cells, if it has this many released ones.</summary>
    private double HiddenInGroupShowing(int cells)
    {
        double inTable = Math.Max(0, _hidden.Difference + _hidden.Noise);
        int outcomes = _publicOutcomes ?? _outcomeLabels.Count;
        int missing = Math.Max(0, outcomes - cells);
        if (missing > 0 || _publicOutcomes is not null)
        {
            return Math.Min(inTable, missing * _mostInHiddenCell);
        }

        // With one outcome released, nothing says how many others there are. With more, allow for one unseen.
        return outcomes == 1 ? inTable : Math.Clamp(_hidden.Difference - _hidden.Noise, 0, _mostInHiddenCell);
    }

    private Dictionary<int, Label> Labels(Func<Cell, int> number, Func<LabelledCell, Label> spelling) => _released
        .GroupBy(labelled => number(labelled.Cell))
        .ToDictionary(same => same.Key, same => CommonestSpelling(same, spelling));

    private Dictionary<TKey, long> Totals<TKey>(Func<Cell, TKey> key)
        where TKey : notnull => _released
        .Select(labelled => labelled.Cell)
        .AggregateBy(key, 0L, (sum, cell) => Math.Min(sum + cell.Count, MostTotal))
        .ToDictionary();
}

namespace DpUnfairnessSql.Counts;

/// <summary>A plan's tallies, counted and checked. Only a mechanism may look at them.</summary>
internal sealed class PrivateCounts
{
    private readonly Dictionary<Tally, CellList> _cells;
    private readonly Dictionary<Tally, CountTable> _tables = [];
    private readonly TableSize? _size;

    public PrivateCounts(CountPlan plan, IReadOnlyList<CellList> tallies, SourceName source, int? maxCells = null)
    {
        Plan = plan;
        TrueUnits = CheckedTotal(plan, tallies, source, maxCells ?? plan.MaxCells);
        _cells = plan.Tallies.Zip(tallies).ToDictionary();
        _size = plan.HasPrivateSize ? null : new(TrueUnits, plan.People);
    }

    /// <summary>One segment's counts, once its size has been released.</summary>
    public PrivateCounts(CountPlan plan, IEnumerable<CellList> tallies, TableSize released)
    {
        Plan = plan;
        _cells = plan.Tallies.Zip(tallies).ToDictionary();
        _size = released;
    }

    public CountPlan Plan { get; }

    /// <summary>If the counts come from a snapshot: its sums. They are public, and take no more noise.</summary>
    public SnapshotSums? Sums { get; init; }

    /// <summary>The whole table's exact size, which may be private. A result uses <see cref="Size"/>.</summary>
    public long TrueUnits { get; }

    public TableSize Size => _size ?? throw new InvalidOperationException("A private size must be released first.");

    /// <summary>A public bound on the size, for ranges and allowances for rounding.</summary>
    public long MostUnits => Plan.HasPrivateSize ? Plan.People.MostUnitsOfPrivateSize : TrueUnits;

    public int MostCells => _cells.Values.Max(tally => tally.Cells.Count);

    public CellList CellsOf(Tally tally) => _cells[tally];

    public CountTable TableOf(Tally tally)
    {
        if (!_tables.TryGetValue(tally, out CountTable? table))
        {
            table = new CountTable(_cells[tally]);
            _tables[tally] = table;
        }

        return table;
    }

    private static long CheckedTotal(CountPlan plan, IReadOnlyList<CellList> tallies, SourceName source, int maxCells)
    {
        long[] totals = [.. tallies.Select(tally => tally.CheckedTotal(maxCells, plan.People))];
        if (totals.Any(total => total != totals[0]))
        {
            throw UnfairnessException.InArgument(
                "source", $"'{source.Text}' changed between two reads; copy it to a table first");
        }

        if (plan.HasPrivateSize)
        {
            return totals[0] <= plan.People.MostUnitsOfPrivateSize ? totals[0] : throw CellList.TooManyForPrivateSize();
        }

        return totals[0] > 0 ? totals[0] : throw CellList.EmptySource(source.Text);
    }
}

namespace DpUnfairnessSql.Counts;

/// <summary>The sum of some of a snapshot's rows. Its count may be negative, and holds a noise from each.</summary>
internal readonly record struct SummedCell(Cell Cell, int Draws);

/// <summary>A plan's tallies for one segment, summed from a snapshot.</summary>
internal sealed class SnapshotSums(Snapshot snapshot, IReadOnlyDictionary<Tally, SummedCell[]> tallies)
{
    public Snapshot Snapshot => snapshot;

    public IReadOnlyList<SummedCell> Of(Tally tally) => tallies[tally];

    /// <summary>The cells that a measure sees. Raising one to 0 only brings it nearer to the truth.</summary>
    public CellList Clamped(Tally tally)
    {
        var clamped = new CellList();
        clamped.Cells.AddRange(Of(tally).Select(sum => sum.Cell).Where(cell => cell.Count > 0));
        return clamped;
    }
}

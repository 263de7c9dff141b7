using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Core.Tests;

public class OccupiedCellTests
{
    [Theory]
    [InlineData(7_000_000, 0, 0)]
    [InlineData(0, 7_000_000, 0)]
    [InlineData(0, 0, 7_000_000)]
    public void A_table_takes_no_memory_for_the_labels_that_nobody_has(int stratum, int group, int outcome)
    {
        var cells = new CellList();
        cells.Cells.AddRange([new(stratum, group, outcome, 1), new(1, 1, 1, 5)]);
        long before = GC.GetAllocatedBytesForCurrentThread();

        var table = new CountTable(cells);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000);
        Assert.Equal((6, 2), (table.RowCount, table.OccupiedStrata));
    }
}

using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Guarded;

/// <summary>Drops the cells whose rows were all left out, which an engine sends so that its time is even.</summary>
internal static class OccupiedCells
{
    public static CellList Of(CellList all, CountPlan plan)
    {
        if (!plan.DropsRows)
        {
            return all;
        }

        var occupied = new CellList();
        foreach ((int place, Cell cell) in all.Cells.Index().Where(each => each.Item.Count != 0))
        {
            occupied.Cells.Add(cell);
            if (plan.NeedsSpellings)
            {
                occupied.Spellings.Add(all.Spellings[place]);
            }
        }

        return occupied;
    }
}

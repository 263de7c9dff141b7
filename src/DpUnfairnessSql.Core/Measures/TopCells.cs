using System.Numerics;
using System.Runtime.InteropServices;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Measures;

/// <summary>The sum of the k largest |R|/n over cells, the empty ones included.</summary>
internal sealed class TopCells() : Measure("topk", "cells")
{
    public override MeasureOption Options => MeasureOption.K;

    public override BigInteger Statistic(CountTable counts, long k, Deadline deadline)
    {
        var largest = LargestSum.OfResiduals(counts, k, byRow: false);
        foreach (Stratum stratum in counts)
        {
            if (stratum.HasEmptyCells && largest.MightKeep(LargestProduct(stratum), stratum.Total))
            {
                deadline.Cancellation.ThrowIfCancellationRequested();
                OfferEmptyCells(stratum, largest);
            }
        }

        return largest.Total();
    }

    // With the empty cells in, this is a norm of R, so it moves by at most that norm of ΔR: at most
    // ‖ΔR‖₁, and at most k cells moving by 1. Each of the k terms is rounded up by under a step.
    public override BigInteger Sensitivity(PublicFacts facts)
    {
        int totalMove = facts.IsConditional ? 8 : 6;
        long move = Math.Min(facts.K, totalMove);
        return Grid.Rows(move) + facts.K;
    }

    // An added row moves R by under 4 in all, and by under 1 in any cell.
    public override BigInteger? SensitivityToAdding(long rows, PublicFacts facts)
    {
        BigInteger move = Grid.Rows(Math.Min(facts.K, 4)) + facts.K;
        return 2 * rows * move;
    }

    public override double Maximum(PublicFacts facts) => Math.Min(facts.K / 4.0, 2);

    /// <summary>
    /// An empty cell has |R| = r·s/m. This walks the pairs of distinct totals from the largest
    /// product down, and takes the occupied cells off each. There are under 2m such pairs, however
    /// large the product of the labels is.
    /// </summary>
    private static void OfferEmptyCells(Stratum stratum, LargestSum largest)
    {
        Dictionary<UInt128, long> occupied = OccupiedByProduct(stratum, largest);
        List<(long Total, long Labels)> rows = new DistinctTotals().Descending(stratum.RowTotals);
        List<(long Total, long Labels)> columns = new DistinctTotals().Descending(stratum.ColumnTotals);
        var frontier = new PriorityQueue<(int Row, int Column), UInt128>();
        void Visit(int row, int column)
        {
            if (row < rows.Count && column < columns.Count)
            {
                // The queue gives its least first, and the complement reverses the order.
                UInt128 product = Product(rows[row].Total, columns[column].Total);
                frontier.Enqueue((row, column), ~product);
            }
        }

        Visit(0, 0);
        while (frontier.TryDequeue(out (int Row, int Column) pair, out UInt128 complement))
        {
            UInt128 product = ~complement;
            if (!largest.MightKeep(product, stratum.Total))
            {
                return;
            }

            long cells = rows[pair.Row].Labels * columns[pair.Column].Labels;
            long taken = Math.Min(cells, occupied.GetValueOrDefault(product));
            if (taken > 0)
            {
                occupied[product] -= taken;
            }

            largest.Offer(product, stratum.Total, cells - taken);
            Visit(pair.Row, pair.Column + 1);
            if (pair.Column == 0)
            {
                Visit(pair.Row + 1, 0);
            }
        }
    }

    /// <summary>How many occupied cells have each r·s, among those that might be kept.</summary>
    private static Dictionary<UInt128, long> OccupiedByProduct(Stratum stratum, LargestSum largest)
    {
        var occupied = new Dictionary<UInt128, long>();
        foreach (Entry entry in stratum.Entries)
        {
            var product = (UInt128)stratum.ScaledExpected(entry);
            if (largest.MightKeep(product, stratum.Total))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(occupied, product, out _)++;
            }
        }

        return occupied;
    }

    private static UInt128 LargestProduct(Stratum stratum) =>
        Product(Largest(stratum.RowTotals), Largest(stratum.ColumnTotals));

    private static long Largest(ReadOnlySpan<long> totals)
    {
        long largest = 0;
        foreach (long total in totals)
        {
            largest = Math.Max(largest, total);
        }

        return largest;
    }

    private static UInt128 Product(long left, long right) => (UInt128)Math.BigMul(left, right);
}

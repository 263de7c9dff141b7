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
        var largest = new LargestSum(k);
        foreach (Stratum stratum in counts)
        {
            foreach (Entry entry in stratum.Entries)
            {
                largest.Offer((UInt128)Int128.Abs(stratum.ScaledResidual(entry)), stratum.Total, 1);
            }
        }

        foreach (Stratum stratum in counts)
        {
            if (stratum.HasEmptyCells && largest.MightKeep(Product(Largest(stratum.RowTotals), Largest(stratum.ColumnTotals)), stratum.Total))
            {
                deadline.Cancellation.ThrowIfCancellationRequested();
                OfferEmptyCells(stratum, largest);
            }
        }

        return largest.Total();
    }

    // With the empty cells in, this is a norm of R, so it moves by at most that norm of ΔR: at most ‖ΔR‖₁, and at
    // most k cells moving by 1. Each of the k terms is rounded up by under a step.
    public override BigInteger Sensitivity(PublicFacts facts) => Grid.Rows(Math.Min(facts.K, facts.IsConditional ? 8 : 6)) + facts.K;

    public override double Maximum(PublicFacts facts) => Math.Min(facts.K / 4.0, 2);

    /// <summary>
    /// An empty cell has |R| = r·s/m. This walks the pairs of distinct totals from the largest product down, and takes
    /// the occupied cells off each. There are under 2m such pairs, however large the product of the labels is.
    /// </summary>
    private static void OfferEmptyCells(Stratum stratum, LargestSum largest)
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

        List<(long Total, long Labels)> rows = Descending(stratum.RowTotals);
        List<(long Total, long Labels)> columns = Descending(stratum.ColumnTotals);
        var frontier = new PriorityQueue<(int Row, int Column), UInt128>();
        void Visit(int row, int column)
        {
            if (row < rows.Count && column < columns.Count)
            {
                frontier.Enqueue((row, column), ~Product(rows[row].Total, columns[column].Total));
            }
        }

        Visit(0, 0);
        while (frontier.TryDequeue(out (int Row, int Column) pair, out UInt128 inverted) && largest.MightKeep(~inverted, stratum.Total))
        {
            long cells = rows[pair.Row].Labels * columns[pair.Column].Labels;
            long taken = Math.Min(cells, occupied.GetValueOrDefault(~inverted));
            if (taken > 0)
            {
                occupied[~inverted] -= taken;
            }

            largest.Offer(~inverted, stratum.Total, cells - taken);
            Visit(pair.Row, pair.Column + 1);
            if (pair.Column == 0)
            {
                Visit(pair.Row + 1, 0);
            }
        }
    }

    private static List<(long Total, long Labels)> Descending(ReadOnlySpan<long> totals)
    {
        long[] sorted = [.. totals];
        Array.Sort(sorted);
        List<(long Total, long Labels)> runs = [];
        for (int end = sorted.Length; end > 0;)
        {
            int start = sorted.AsSpan(0, end).LastIndexOfAnyExcept(sorted[end - 1]) + 1;
            runs.Add((sorted[start], end - start));
            end = start;
        }

        return runs;
    }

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

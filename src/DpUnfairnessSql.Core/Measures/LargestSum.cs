using System.Numerics;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Measures;

/// <summary>
/// The sum of the k largest fractions offered, each rounded up to the grid. Equal ones can come as
/// a batch.
/// </summary>
internal sealed class LargestSum(long k)
{
    private readonly PriorityQueue<long, UInt128> _copiesByValue = new();
    private long _held;
    private double _belowSmallest;

    /// <summary>Starts from each occupied cell's |R|, taken once, or once for each of its rows.</summary>
    public static LargestSum OfResiduals(CountTable counts, long k, bool byRow)
    {
        var largest = new LargestSum(k);
        foreach (Stratum stratum in counts)
        {
            foreach (Entry entry in stratum.Entries)
            {
                var residual = (UInt128)Int128.Abs(stratum.ScaledResidual(entry));
                largest.Offer(residual, stratum.Total, copies: byRow ? entry.Count : 1);
            }
        }

        return largest;
    }

    /// <summary>False only for a fraction that cannot change the sum. It spares most cells an exact division.</summary>
    public bool MightKeep(UInt128 numerator, long denominator) =>
        (double)numerator > _belowSmallest * denominator;

    public void Offer(UInt128 numerator, long denominator, long copies)
    {
        if (copies == 0 || !MightKeep(numerator, denominator))
        {
            return;
        }

        UInt128 value = Grid.Ceiling(numerator, denominator);
        if (IsFull(out UInt128 least) && value <= least)
        {
            return;
        }

        copies = Math.Min(copies, k);
        _copiesByValue.Enqueue(copies, value);
        _held += copies;
        while (_held - _copiesByValue.Peek() >= k)
        {
            _held -= _copiesByValue.Dequeue();
        }

        if (IsFull(out UInt128 smallest))
        {
            _belowSmallest = Math.ScaleB((double)smallest, -Grid.Bits) * (1 - 1e-12);
        }
    }

    public BigInteger Total()
    {
        BigInteger sum = 0;
        foreach ((long copies, UInt128 value) in _copiesByValue.UnorderedItems)
        {
            sum += (BigInteger)value * copies;
        }

        if (IsFull(out UInt128 smallest))
        {
            // The batch of the smallest value may reach past the k-th place.
            long surplus = _held - k;
            sum -= (BigInteger)smallest * surplus;
        }

        return sum;
    }

    private bool IsFull(out UInt128 smallest)
    {
        smallest = 0;
        return _held >= k && _copiesByValue.TryPeek(out _, out smallest);
    }
}

using System.Numerics;
using DpUnfairnessSql.Measures;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

/// <summary>Two neighbours: a table with one more row, in either of two cells.</summary>
internal sealed record Neighbours(long[,,] Common, (int A, int P, int O) First, (int A, int P, int O) Second)
{
    public long[,,] Left => With(First);

    public long[,,] Right => With(Second);

    /// <summary>How far the statistic moves, and how far the measure says it can.</summary>
    public (BigInteger Move, BigInteger Bound) Under(Measure measure, long k)
    {
        Counts.CountTable left = new(Cells(Left)), right = new(Cells(Right));
        return (BigInteger.Abs(measure.Statistic(left, k, NoDeadline) - measure.Statistic(right, k, NoDeadline)), measure.Sensitivity(new(left.RowCount, Common.GetLength(0) > 1, k)));
    }

    public double ShareOfBound(Measure measure, long k) => Under(measure, k) is var (move, bound) ? (double)move / (double)bound : 0;

    private long[,,] With((int A, int P, int O) cell)
    {
        var table = (long[,,])Common.Clone();
        table[cell.A, cell.P, cell.O]++;
        return table;
    }
}

/// <summary>Climbs toward the neighbours that move a statistic most.</summary>
internal static class NeighbourSearch
{
    public static Neighbours Worst(Measure measure, int strata, long k, long most, int restarts, int seed) =>
        Enumerable.Range(0, restarts).Select(restart => Climb(measure, strata, k, most, new Random((1000 * seed) + restart))).MaxBy(found => found.ShareOfBound(measure, k));

    private static Neighbours Climb(Measure measure, int strata, long k, long most, Random random)
    {
        var start = new long[strata, random.Next(2, 5), random.Next(2, 5)];
        var places = Places(start).ToArray();
        (int A, int P, int O) Anywhere() => places[random.Next(places.Length)];
        long AnyCount() => random.Next(3) == 0 ? 0 : (long)Math.Pow(most, random.NextDouble());
        foreach (var (a, p, o) in places)
        {
            start[a, p, o] = AnyCount();
        }

        var best = new Neighbours(start, Anywhere(), Anywhere());
        double bestShare = best.ShareOfBound(measure, k);
        for (int step = 0; step < 500; step++)
        {
            var (table, (a, p, o)) = ((long[,,])best.Common.Clone(), Anywhere());
            table[a, p, o] = Math.Clamp(random.Next(4) switch { 0 => AnyCount(), 1 => table[a, p, o] * 2, 2 => table[a, p, o] / 2, _ => table[a, p, o] + random.Next(-1, 2) }, 0, most);
            var next = random.Next(8) switch { 0 => best with { First = Anywhere() }, 1 => best with { Second = Anywhere() }, _ => best with { Common = table } };
            double share = next.ShareOfBound(measure, k);
            (best, bestShare) = share >= bestShare ? (next, share) : (best, bestShare);
        }

        return best;
    }
}

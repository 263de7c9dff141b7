using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Releases;

/// <summary>Releases cells with their labels, under (epsilon, delta).</summary>
internal static class CellRelease
{
    // A replaced row leaves one cell and enters another.
    private const int Sensitivity = 2;

    /// <summary>The least noisy count that is shown. A cell of one person, absent from a neighbour, reaches it with chance at most delta.</summary>
    public static long Threshold(Epsilon epsilon, double delta) => 1 + epsilon.NoiseFor(Sensitivity).TailStart(delta);

    public static IReadOnlyList<CellResult> Release(Request request, CellList counts, long rowCount, RandomBits random, CancellationToken cancellation)
    {
        DiscreteLaplace noise = request.Epsilon.NoiseFor(Sensitivity);
        long threshold = Threshold(request.Epsilon, request.Delta);
        List<SpeltCell> released = [];

        // Each spelling of a label is a cell of its own here, so it must earn its own release.
        foreach ((Cell cell, string?[] spelling) in counts.Cells.Zip(counts.Spellings))
        {
            cancellation.ThrowIfCancellationRequested();
            BigInteger noisy = cell.Count + noise.Sample(random);
            if (noisy >= threshold)
            {
                released.Add(new(cell with { Count = (long)BigInteger.Min(noisy, rowCount) }, spelling));
            }
        }

        return CellSummary.Summarise(request, released, rowCount);
    }
}

using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Measures.Fitting;

/// <summary>
/// Finds the lines that a template line can help: those occupied where over half of its weight
/// lies. Going through the template's own positions keeps a sparse table with many templates from
/// costing the square of its size.
/// </summary>
internal sealed class LineOverlaps
{
    private readonly List<int> _found = [];
    private long[] _shared = [];

    /// <summary>The result is good until the next call.</summary>
    public ReadOnlySpan<int> SharingMostOf(int template, Lines lines, Lines across)
    {
        Buffers.Reserve(ref _shared, lines.Totals.Length);
        ReadOnlySpan<int> positions = lines.PositionsOf(template);
        ReadOnlySpan<long> weights = lines.CountsOf(template);
        Span<long> shared = _shared.AsSpan(0, lines.Totals.Length);
        long visits = 0;
        for (int cell = 0; cell < positions.Length; cell++)
        {
            ReadOnlySpan<int> crossing = across.PositionsOf(positions[cell]);
            AddTo(shared, crossing, weights[cell]);
            visits += crossing.Length;
        }

        _found.Clear();
        shared[template] = 0;
        long half = lines.Totals[template] / 2;
        if (visits * 4 > shared.Length)
        {
            // One vectorised sweep is cheaper here than going back over each visit.
            FindBySweeping(shared, half);
        }
        else
        {
            FindByRevisiting(shared, half, positions, across);
        }

        return CollectionsMarshal.AsSpan(_found);
    }

    /// <summary>Finds the lines that share over half, and leaves every share zero.</summary>
    private void FindBySweeping(Span<long> shared, long half)
    {
        int line = 0;
        while (shared[line..].IndexOfAnyExceptInRange(0, half) is >= 0 and int skipped)
        {
            _found.Add(line + skipped);
            line += skipped + 1;
        }

        shared.Clear();
    }

    /// <summary>The same, looking only at the lines that cross these positions.</summary>
    private void FindByRevisiting(
        Span<long> shared, long half, ReadOnlySpan<int> positions, Lines across)
    {
        foreach (int position in positions)
        {
            foreach (int line in across.PositionsOf(position))
            {
                if (shared[line] > half)
                {
                    _found.Add(line);
                }

                shared[line] = 0;
            }
        }
    }

    // No sum can pass the template's total.
    private static void AddTo(Span<long> shared, ReadOnlySpan<int> lines, long weight)
    {
        foreach (int line in lines)
        {
            shared[line] = unchecked(shared[line] + weight);
        }
    }
}

using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Measures.Fitting;

/// <summary>
/// Finds the lines that a template line can help: those occupied where over half of its weight lies. Going through
/// the template's own positions keeps a sparse table with many templates from costing the square of its size.
/// </summary>
internal sealed class LineOverlaps
{
    private readonly List<int> _found = [];
    private long[] _shared = [];
    private int[] _touched = [];

    /// <summary>The result is good until the next call.</summary>
    public ReadOnlySpan<int> SharingMostOf(int template, Lines lines, Lines across)
    {
        Buffers.Reserve(ref _shared, lines.Totals.Length);
        Buffers.Reserve(ref _touched, lines.Totals.Length + 1);
        (long[] shared, int[] touched, int touchedCount) = (_shared, _touched, 0);
        foreach (LineCell weight in lines[template])
        {
            foreach (LineCell other in across[weight.Position])
            {
                touched[touchedCount] = other.Position;
                touchedCount += shared[other.Position] == 0 ? 1 : 0;
                shared[other.Position] += weight.Count;
            }
        }

        _found.Clear();
        long half = lines.Totals[template] / 2;
        foreach (int line in touched.AsSpan(0, touchedCount))
        {
            if (shared[line] > half && line != template)
            {
                _found.Add(line);
            }

            shared[line] = 0;
        }

        return CollectionsMarshal.AsSpan(_found);
    }
}

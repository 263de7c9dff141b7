using DpUnfairnessSql.Measures.Fitting;

namespace DpUnfairnessSql.Measures;

/// <summary>Groups equal totals, in buffers that the next stratum uses again.</summary>
internal sealed class DistinctTotals
{
    private readonly List<(long Total, long Labels)> _runs = [];
    private long[] _sorted = [];

    /// <summary>Each total with the number of labels that have it. The list is good until the next call.</summary>
    public List<(long Total, long Labels)> Descending(ReadOnlySpan<long> totals)
    {
        Buffers.Reserve(ref _sorted, totals.Length);
        Span<long> rest = _sorted.AsSpan(0, totals.Length);
        totals.CopyTo(rest);
        rest.Sort();
        _runs.Clear();
        while (rest is [.., long largest])
        {
            int smaller = rest.LastIndexOfAnyExcept(largest) + 1;
            _runs.Add((largest, rest.Length - smaller));
            rest = rest[..smaller];
        }

        return _runs;
    }
}

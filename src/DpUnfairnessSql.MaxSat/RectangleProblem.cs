using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.MaxSat;

/// <summary>
/// One stratum's formula. The hard clauses allow only a set of rows times a set of columns, so the
/// cost is the stratum's size less the largest gain of such a rectangle. Identical rows are
/// merged, and so are the copy numbers between two consecutive counts: some optimum treats them
/// alike, and the problem then does not grow with n.
/// </summary>
internal sealed class RectangleProblem
{
    private const long MaxGains = 30_000_000;

    private readonly long[] _gains;

    public RectangleProblem(Stratum stratum, bool numbersCopies)
    {
        KeyValuePair<Entry[], int>[] rows = DistinctRows(stratum);
        long[][] levels = Levels(stratum, numbersCopies);
        Rows = rows.Length;
        FirstColumns = new int[levels.Length + 1];
        for (int outcome = 0; outcome < levels.Length; outcome++)
        {
            FirstColumns[outcome + 1] = FirstColumns[outcome] + levels[outcome].Length;
        }

        if ((long)Rows * Columns > MaxGains)
        {
            throw TooLarge();
        }

        _gains = new long[Rows * Columns];
        long[] counts = new long[levels.Length];
        for (int row = 0; row < Rows; row++)
        {
            (Entry[] cells, int copies) = rows[row];
            Array.Clear(counts);
            foreach (Entry cell in cells)
            {
                counts[cell.Column] = cell.Count;
            }

            Span<long> gains = _gains.AsSpan(row * Columns, Columns);
            FillGains(gains, counts, copies, levels, numbersCopies);
        }
    }

    public int Rows { get; }

    public int Columns => FirstColumns[^1];

    /// <summary>
    /// Where each outcome's columns start, by rising copy number, and then where the last one's end.
    /// </summary>
    public int[] FirstColumns { get; }

    public static UnfairnessException TooLarge() => UnfairnessException.Of(
        ProblemCode.LimitExceeded,
        "method",
        column: null,
        "a stratum has too many labels for an exact MaxSAT formula",
        $"Set {new Mention("chunk_size")}, use bins, or use {new Mention("method", "'proportional'")}");

    public ReadOnlySpan<long> GainsOf(int row) => _gains.AsSpan(row * Columns, Columns);

    /// <summary>What each column gains from identical rows with these counts by outcome.</summary>
    private static void FillGains(
        Span<long> gains, long[] counts, int identicalRows, long[][] levels, bool numbersCopies)
    {
        int column = 0;
        for (int outcome = 0; outcome < levels.Length; outcome++)
        {
            long below = 0;
            foreach (long level in levels[outcome])
            {
                // Keeping tuples that are there saves their deletion; each one that is not there
                // must be added.
                long tuples = level - below;
                long kept = numbersCopies ? tuples : counts[outcome];
                long gain = counts[outcome] >= level ? kept : -tuples;
                gains[column++] = identicalRows * gain;
                below = level;
            }
        }
    }

    /// <summary>For each outcome, the copy numbers at which its columns end.</summary>
    private static long[][] Levels(Stratum stratum, bool numbersCopies)
    {
        SortedSet<long>[] levels = [.. stratum.ColumnTotals.ToArray().Select(_ => new SortedSet<long>())];
        foreach (Entry entry in stratum.Entries)
        {
            levels[entry.Column].Add(numbersCopies ? entry.Count : 1);
        }

        return [.. levels.Select(distinct => distinct.ToArray())];
    }

    private static KeyValuePair<Entry[], int>[] DistinctRows(Stratum stratum)
    {
        var sameCells = EqualityComparer<Entry[]>.Create(
            (left, right) => left.AsSpan().SequenceEqual(right),
            cells => cells.Aggregate(0, (hash, cell) => HashCode.Combine(hash, cell)));
        IEnumerable<Entry[]> rows = stratum.Entries.ToArray()
            .GroupBy(entry => entry.Row, entry => entry with { Row = 0 })
            .Select(cells => cells.OrderBy(cell => cell.Column).ToArray());
        return [.. rows.CountBy(cells => cells, sameCells)];
    }
}

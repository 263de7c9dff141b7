using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Counts;

/// <summary>
/// A tally's cells by stratum, with their totals, in time and memory linear in the occupied cells.
/// </summary>
internal sealed class CountTable
{
    private readonly Entry[] _entries;
    private readonly int[] _firstEntry;
    private readonly long[] _totals;
    private readonly Margin _rows;
    private readonly Margin _columns;

    public CountTable(CellList list)
    {
        ReadOnlySpan<Cell> cells = CollectionsMarshal.AsSpan(list.Cells);
        (int strata, int rowLabels, int columnLabels) = CountsOfNumbers(cells);

        // The arrays below reach to the highest number. With declared labels or in a segment, that can be far past the
        // occupied cells, and its time would tell which label one person has.
        if (Math.Max(strata, Math.Max(rowLabels, columnLabels)) > cells.Length + 1)
        {
            cells = Renumbered(list.Cells);
            (strata, rowLabels, columnLabels) = CountsOfNumbers(cells);
        }

        _entries = GC.AllocateUninitializedArray<Entry>(cells.Length);
        _firstEntry = SortByStratum(cells, strata, _entries);
        _totals = new long[strata];
        _rows = new Margin(strata, rowLabels);
        _columns = new Margin(strata, columnLabels);
        for (int stratum = 0; stratum < strata; stratum++)
        {
            long total = 0;
            foreach (ref Entry entry in EntriesOf(stratum))
            {
                int row = _rows.Add(stratum, entry.Row, entry.Count);
                int column = _columns.Add(stratum, entry.Column, entry.Count);
                entry = new(row, column, entry.Count);
                total += entry.Count;
            }

            _rows.Close(stratum);
            _columns.Close(stratum);
            _totals[stratum] = total;
            RowCount += total;
        }
    }

    public long RowCount { get; }

    /// <summary>The strata that hold a row, those with one protected label too.</summary>
    public int OccupiedStrata => _totals.Length - _totals.AsSpan().Count(0);

    public Enumerator GetEnumerator() => new(this);

    private static (int Strata, int RowLabels, int ColumnLabels) CountsOfNumbers(ReadOnlySpan<Cell> cells)
    {
        int strata = 0;
        int rowLabels = 0;
        int columnLabels = 0;
        foreach (Cell cell in cells)
        {
            strata = Math.Max(strata, cell.Stratum + 1);
            rowLabels = Math.Max(rowLabels, cell.Protected + 1);
            columnLabels = Math.Max(columnLabels, cell.Outcome + 1);
        }

        return (strata, rowLabels, columnLabels);
    }

    private static Cell[] Renumbered(List<Cell> cells)
    {
        Numbering<int> strata = new();
        Numbering<int> groups = new();
        Numbering<int> outcomes = new();
        Cell Afresh(Cell cell) =>
            new(strata.Of(cell.Stratum), groups.Of(cell.Protected), outcomes.Of(cell.Outcome), cell.Count);

        return [.. cells.Select(Afresh)];
    }

    /// <summary>A counting sort. Returns where each stratum starts.</summary>
    private static int[] SortByStratum(ReadOnlySpan<Cell> cells, int strata, Entry[] sorted)
    {
        // Sizes go two places on, so that first[stratum + 1] is the stratum's next free slot while
        // it fills, and the start of the next stratum once it is full.
        int[] first = new int[strata + 2];
        foreach (Cell cell in cells)
        {
            first[cell.Stratum + 2]++;
        }

        for (int stratum = 2; stratum < first.Length; stratum++)
        {
            first[stratum] += first[stratum - 1];
        }

        foreach (Cell cell in cells)
        {
            int slot = first[cell.Stratum + 1]++;
            sorted[slot] = new(cell.Protected, cell.Outcome, cell.Count);
        }

        return first;
    }

    private Span<Entry> EntriesOf(int stratum) =>
        _entries.AsSpan(_firstEntry[stratum].._firstEntry[stratum + 1]);

    /// <summary>Visits the strata that can be unfair: those with two protected labels or more.</summary>
    public ref struct Enumerator(CountTable table)
    {
        private int _next;

        public Stratum Current { get; private set; }

        public bool MoveNext()
        {
            while (_next < table._totals.Length)
            {
                int index = _next++;
                ReadOnlySpan<Entry> entries = table.EntriesOf(index);
                ReadOnlySpan<long> rowTotals = table._rows.TotalsOf(index);
                ReadOnlySpan<long> columnTotals = table._columns.TotalsOf(index);
                Current = new(entries, rowTotals, columnTotals, table._totals[index]);
                if (rowTotals.Length > 1)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Numbers one role's labels afresh in each stratum, and totals them.</summary>
    private sealed class Margin(int strata, int labels)
    {
        private readonly List<long> _totals = [];
        private readonly int[] _first = new int[strata + 1];
        private readonly int[] _slotAfter = new int[labels];

        public int Add(int stratum, int label, long count)
        {
            int first = _first[stratum];
            if (_slotAfter[label] <= first)
            {
                _totals.Add(0);
                _slotAfter[label] = _totals.Count;
            }

            int slot = _slotAfter[label] - 1;
            CollectionsMarshal.AsSpan(_totals)[slot] += count;
            return slot - first;
        }

        public void Close(int stratum) => _first[stratum + 1] = _totals.Count;

        public ReadOnlySpan<long> TotalsOf(int stratum) =>
            CollectionsMarshal.AsSpan(_totals)[_first[stratum].._first[stratum + 1]];
    }
}

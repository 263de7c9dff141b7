using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Counts;

/// <summary>The rows whose <c>per</c> columns have one spelling.</summary>
/// <param name="Label">That spelling.</param>
/// <param name="Number">The same for all the spellings that the engine holds equal.</param>
/// <param name="Places">For each tally, where their cells are in its list.</param>
internal sealed record SegmentPart(Label Label, int Number, List<int>[] Places);

/// <summary>Splits a plan's cells by segment. Without <c>per</c>, the whole table is the one segment.</summary>
internal sealed class SegmentCells(PrivateCounts counts)
{
    private readonly CountPlan _plan = counts.Plan;

    // Kept from one segment to the next, since there may be thousands.
    private readonly Dictionary<(Cell, string?), int> _placeInOwn = [];

    /// <summary>With public labels, every combination in order. Otherwise the spellings that occur.</summary>
    public IReadOnlyList<SegmentPart> Parts() =>
        _plan.CombinationsOf(_plan.Segments) is Combinations declared ? ByNumber(declared) : BySpelling();

    public long UnitsIn(SegmentPart part)
    {
        List<Cell> cells = counts.CellsOf(_plan.Tallies[0]).Cells;
        return part.Places[0].Sum(place => cells[place].Count);
    }

    /// <summary>The counts of these parts together, as if they were the whole table.</summary>
    public PrivateCounts CountsOf(IReadOnlyList<SegmentPart> parts, TableSize size)
    {
        CellList TallyOf(Tally tally, int index) => _plan.Segments.Count == 0
            ? counts.CellsOf(tally)
            : Extract(tally, [.. parts.SelectMany(part => part.Places[index])], mayRepeat: parts.Count > 1);

        return new(_plan, _plan.Tallies.Select(TallyOf), size);
    }

    private SegmentPart NewPart(Label label, int number) =>
        new(label, number, [.. _plan.Tallies.Select(_ => new List<int>())]);

    private SegmentPart[] ByNumber(Combinations declared)
    {
        SegmentPart[] parts = [.. Enumerable.Range(0, declared.Count).Select(at => NewPart(declared.LabelOf(at), at))];
        foreach ((int index, Tally tally) in _plan.Tallies.Index())
        {
            foreach ((int place, Cell cell) in counts.CellsOf(tally).Cells.Index())
            {
                parts[cell.Segment].Places[index].Add(place);
            }
        }

        return parts;
    }

    // Each tally numbers its segments afresh, so only the text finds a segment in all of them.
    private SegmentPart[] BySpelling()
    {
        var parts = new Dictionary<ValueTuple<string?>, SegmentPart>();
        foreach ((int index, Tally tally) in _plan.Tallies.Index())
        {
            CellList cells = counts.CellsOf(tally);
            foreach ((int place, Cell cell) in cells.Cells.Index())
            {
                string?[] keys = _plan.NeedsLabels
                    ? cells.Spellings[place][^_plan.Segments.Count..]
                    : cells.Spellings[place];
                var spelling = new ValueTuple<string?>(Label.Join(keys));
                ref SegmentPart? part = ref CollectionsMarshal.GetValueRefOrAddDefault(parts, spelling, out _);
                part ??= NewPart(LabelOf(keys), cell.Segment);
                part.Places[index].Add(place);
            }
        }

        return [.. parts.Values];
    }

    private Label LabelOf(string?[] keys) =>
        new([.. _plan.Segments.Zip(keys, (column, key) => _plan.RecodingOf(column).TextOf(key))]);

    private CellList Extract(Tally tally, int[] places, bool mayRepeat)
    {
        CellList all = counts.CellsOf(tally);
        int spelledColumns = _plan.NeedsLabels ? tally.Criterion.Columns.Count : 0;
        var own = new CellList(places.Length);
        _placeInOwn.Clear();
        foreach (int place in places)
        {
            Cell cell = all.Cells[place];
            Cell empty = cell with { Count = 0, Segment = 0 };
            string?[] spelling = _plan.NeedsLabels ? all.Spellings[place][..spelledColumns] : [];

            // Two spellings of the segment may each have this cell.
            if (!mayRepeat || _placeInOwn.TryAdd((empty, Label.Join(spelling)), own.Cells.Count))
            {
                own.Cells.Add(empty with { Count = cell.Count });
                own.Spellings.Add(spelling);
                continue;
            }

            int ownPlace = _placeInOwn[(empty, Label.Join(spelling))];
            own.Cells[ownPlace] = empty with { Count = own.Cells[ownPlace].Count + cell.Count };
        }

        return own;
    }
}

using System.Globalization;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Servers;

/// <summary>Numbers the labels of lines that hold a cell's keys, its segment's, and then its people.</summary>
internal sealed class ClickHouseCells(CountPlan plan, Tally tally)
{
    private readonly Role _strata = new(plan.CombinationsOf(tally.Criterion.Admissible));
    private readonly Role _groups = new(plan.CombinationsOf(tally.Criterion.Protected));
    private readonly Role _outcomes = new(plan.CombinationsOf(tally.Criterion.Outcome));
    private readonly Role _segments = new(plan.CombinationsOf(plan.Segments));
    private readonly int[] _spelledPlaces = SpelledPlaces(plan, tally);
    private readonly Dictionary<Cell, int> _positions = [];
    private long _lines;

    public CellList Cells { get; } = new();

    public void Add(string[] fields)
    {
        // The server's LIMIT counts lines, before any are merged below.
        if (++_lines > plan.MaxCells)
        {
            throw CellList.TooManyCells(plan.MaxCells);
        }

        Action<string[], long> add = plan.People.HasAmounts ? AddBothOutcomes : AddCell;
        add(fields[..^1], long.Parse(fields[^1], CultureInfo.InvariantCulture));
    }

    private static int[] SpelledPlaces(CountPlan plan, Tally tally)
    {
        List<string> columns = [.. tally.Criterion.Columns, .. plan.Segments];
        return [.. plan.SpelledColumns(tally).Select(column => columns.IndexOf(column))];
    }

    /// <summary>An amount's line has the favored units in place of the outcome's key.</summary>
    private void AddBothOutcomes(string[] keys, long people)
    {
        int outcome = tally.Criterion.Protected.Count;
        bool isSound = people is >= 0 and <= CellList.MaxRows;
        long favored = isSound ? long.Parse(keys[outcome], CultureInfo.InvariantCulture) : 0;
        long[] unitsByKey = [people - favored, favored];
        foreach ((int key, long units) in unitsByKey.Index().Where(each => each.Item != 0))
        {
            keys[outcome] = $"{key}";
            AddCell(keys, units);
        }
    }

    private void AddCell(string[] keys, long people)
    {
        Criterion criterion = tally.Criterion;
        int firstOutcome = criterion.Protected.Count;
        int firstAdmissible = firstOutcome + criterion.Outcome.Count;
        int firstSegment = firstAdmissible + criterion.Admissible.Count;
        var cell = new Cell(
            Stratum: _strata.Number(keys[firstAdmissible..firstSegment]),
            Protected: _groups.Number(keys[..firstOutcome]),
            Outcome: _outcomes.Number(keys[firstOutcome..firstAdmissible]),
            Count: 0)
        {
            Segment = _segments.Number(keys[firstSegment..]),
        };

        // Values outside their type's range, such as far dates, can share one text.
        if (_positions.TryGetValue(cell, out int position))
        {
            long earlier = Cells.Cells[position].Count;
            bool hasBadWeight = earlier < 0 || people < 0;
            Cells.Cells[position] = cell with { Count = hasBadWeight ? -1 : earlier + people };
            return;
        }

        _positions[cell] = Cells.Cells.Count;
        Cells.Cells.Add(cell with { Count = people });
        if (plan.NeedsSpellings)
        {
            Cells.Spellings.Add([.. _spelledPlaces.Select(place => ClickHouseText.Decode(keys[place]))]);
        }
    }

    /// <summary>Numbers public labels as every engine does, and others as they come.</summary>
    private sealed class Role(Combinations? combinations)
    {
        private readonly Dictionary<string, int> _numbers = [];

        public int Number(string[] keys)
        {
            if (combinations is not null)
            {
                IEnumerable<int> places = keys.Select(key => int.Parse(key, CultureInfo.InvariantCulture));
                return places.Zip(combinations.Strides, (place, stride) => place * stride).Sum();
            }

            string tuple = string.Join('\t', keys);
            _numbers.TryAdd(tuple, _numbers.Count);
            return _numbers[tuple];
        }
    }
}

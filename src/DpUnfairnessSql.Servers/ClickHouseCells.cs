using System.Globalization;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Servers;

/// <summary>Reads cells up to the empty line before the totals. That line shows that the answer is whole.</summary>
internal sealed class ClickHouseCells(Criterion criterion, bool needsLabels, int maxCells)
{
    private readonly CellList _cells = new();
    private readonly Dictionary<string, int>[] _numbers = [[], [], []];
    private readonly Dictionary<Cell, int> _positions = [];
    private readonly int _keyCount = criterion.Columns.Count;
    private bool _ended;
    private long _lines;

    public void Add(string[] fields)
    {
        _ended |= fields is [""];
        if (_ended)
        {
            return;
        }

        if (fields.Length != _keyCount + 1 || !long.TryParse(fields[^1], CultureInfo.InvariantCulture, out long people))
        {
            throw new InvalidDataException($"ClickHouse broke off its answer: {string.Join(' ', fields)}");
        }

        // The server's LIMIT counts lines, before any are merged below.
        if (++_lines > maxCells)
        {
            throw CellList.TooManyCells(maxCells);
        }

        (int groups, int outcomes) = (criterion.Protected.Count, criterion.Outcome.Count);
        var cell = new Cell(Number(0, fields[(groups + outcomes)..^1]), Number(1, fields[..groups]), Number(2, fields[groups..(groups + outcomes)]), 0);
        if (_positions.TryAdd(cell, _cells.Cells.Count))
        {
            _cells.Cells.Add(cell with { Count = people });
            if (needsLabels)
            {
                _cells.Spellings.Add([.. fields[..^1].Select(ClickHouseText.Decode)]);
            }

            return;
        }

        // NaNs with different bits are different groups with one text.
        long earlier = _cells.Cells[_positions[cell]].Count;
        _cells.Cells[_positions[cell]] = cell with { Count = Math.Min(earlier, people) < 0 ? -1 : earlier + people };
    }

    public CellList Finish() => _ended || _cells.Cells.Count == 0 ? _cells : throw new IOException("ClickHouse's answer ended early.");

    private int Number(int role, string[] fields)
    {
        string tuple = string.Join('\t', fields);
        _numbers[role].TryAdd(tuple, _numbers[role].Count);
        return _numbers[role][tuple];
    }
}

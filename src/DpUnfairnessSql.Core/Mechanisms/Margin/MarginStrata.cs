using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Mechanisms.Margin;

/// <summary>The groups of one stratum of one segment.</summary>
/// <param name="Groups">Without the unknown. All that match the reference are one group.</param>
/// <param name="Labels">Its labels in the columns whose listed labels must be judged.</param>
internal sealed record MarginStratum(MarginGroup[] Groups, IReadOnlyList<(string Column, string? Label)> Labels);

/// <summary>Sorts private cells into strata. A cell's place depends on its own labels alone.</summary>
internal sealed class MarginStrata(RateSettings settings, bool isStrict, CountPlan plan)
{
    private const int ReferenceNumber = -1;

    private readonly Criterion _criterion = settings.Criterion;

    /// <summary>The labels that must each be judged somewhere.</summary>
    public IReadOnlyList<(string Column, string? Label)> Listed =>
    [
        .. plan.Segments.SelectMany(column => (plan.RecodingOf(column).Labels ?? []).Select(label => (column, label))),
        .. StrictColumns.SelectMany(column => RateGate.RequiredLabels(plan, column).Select(label => (column, label))),
    ];

    private IReadOnlyList<string> StrictColumns => isStrict ? _criterion.Admissible : [];

    public IReadOnlyList<MarginStratum> Of(CellList cells)
    {
        Func<int, Label> protectedOf = Reader(cells, _criterion.Protected, cell => cell.Protected);
        Func<int, Label> admissibleOf = Reader(cells, StrictColumns, cell => cell.Stratum);
        Func<int, Label> segmentOf = Reader(cells, plan.Segments, cell => cell.Segment);
        bool setsApart = settings.Apart is { Reference: not null } or { Unknown: not null };
        int? GroupNumber(int place) =>
            setsApart ? NumberOf(cells.Cells[place], protectedOf(place)) : cells.Cells[place].Protected;

        MarginGroup GroupOf(IGrouping<int?, int> places) => new(
            places.Sum(place => cells.Cells[place].Outcome == Recoding.FavorableKey ? cells.Cells[place].Count : 0),
            places.Sum(place => cells.Cells[place].Count),
            IsReference: places.Key == ReferenceNumber);

        IEnumerable<MarginStratum> strata =
            from place in Enumerable.Range(0, cells.Cells.Count)
            group place by (cells.Cells[place].Segment, cells.Cells[place].Stratum) into places
            let groups = places.GroupBy(GroupNumber).Where(each => each.Key is not null).Select(GroupOf)
            let ofSegment = plan.Segments.Zip(segmentOf(places.First()).Parts)
            let ofStratum = StrictColumns.Zip(admissibleOf(places.First()).Parts)
            select new MarginStratum([.. groups], [.. ofSegment, .. ofStratum]);
        return [.. strata];
    }

    private int? NumberOf(Cell cell, Label group)
    {
        if (settings.Apart.IsUnknown(group))
        {
            return null;
        }

        return settings.Apart.IsReference(group) ? ReferenceNumber : cell.Protected;
    }

    /// <summary>Reads a cell's label in some columns: from its number if they are public, or else its texts.</summary>
    private Func<int, Label> Reader(CellList cells, IReadOnlyList<string> columns, Func<Cell, int> number)
    {
        if (plan.CombinationsOf(columns) is Combinations declared)
        {
            return place => columns.Count == 0 ? Label.None : declared.LabelOf(number(cells.Cells[place]));
        }

        List<string> spelled = [.. plan.SpelledColumns(plan.Tallies[0])];
        string? Text(int place, string column) =>
            plan.RecodingOf(column).TextOf(cells.Spellings[place][spelled.IndexOf(column)]);

        return place => new([.. columns.Select(column => Text(place, column))]);
    }
}

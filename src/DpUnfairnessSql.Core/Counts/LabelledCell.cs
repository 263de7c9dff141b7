namespace DpUnfairnessSql.Counts;

/// <summary>A cell with one text for each role.</summary>
internal sealed record LabelledCell(Cell Cell, Label Protected, Label Outcome, Label Admissible)
{
    public static LabelledCell Of(Cell cell, string?[] spelling, Criterion criterion, CountPlan plan)
    {
        string?[] labels = [.. criterion.Columns.Zip(spelling, (column, key) => plan.RecodingOf(column).TextOf(key))];
        int firstOutcome = criterion.Protected.Count;
        int firstAdmissible = firstOutcome + criterion.Outcome.Count;
        return new(
            cell,
            Protected: new(labels[..firstOutcome]),
            Outcome: new(labels[firstOutcome..firstAdmissible]),
            Admissible: new(labels[firstAdmissible..]));
    }
}
